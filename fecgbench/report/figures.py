"""The `figures` experiment: the paper's illustrations, drawn again."""

from collections.abc import Sequence
from pathlib import Path

from fecgbench.analysis.morphology import fidelity
from fecgbench.datasets.cinc2013 import Cinc2013
from fecgbench.datasets.semireal import SemiReal
from fecgbench.datasets.subjects import SIMULATED_RECORDS
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.errors import InputError
from fecgbench.report.plots import strips
from fecgbench.report.plots.algorithm import draw_combinations, draw_steps
from fecgbench.report.plots.style import FETAL_COLOUR, save_png_and_pdf, styled
from fecgbench.report.plots.waveforms import page_figure, ratio_label
from fecgbench.report.tables.labels import method_label
from fecgbench.report.variants import MethodOption, Variant
from fecgbench.values import Case

_RECORDED = {"a06": (1, 4), "a59": (2, 3)}
_RECORDED_SPAN_S = (10.0, 15.0)
_STRIP_S = 5.0
_ROW_HEIGHT_IN = 1.15


def write(
    folder: Path,
    methods: Sequence[MethodOption],
    simulated: Sequence[dict[str, float]],
    data_dir: str | None = None,
    sinus_methods: Sequence[MethodOption] = (),
) -> None:
    """Draw the method's steps, two records of set A, and simulated arrhythmic fetuses.

    Args:
        folder: where the figures go.
        methods: those to show.
        simulated: each arrhythmic example's `fetus` (a record of mitdb), `ratio` and `snr_db`.
        data_dir: where the databases lie.
        sinus_methods: those to show instead on set A, whose fetuses are in sinus rhythm.
    """
    variants, sinus_variants = ([*map(Variant.of, given)] for given in (methods, sinus_methods or methods))
    set_a = Cinc2013(data_dir)
    if missing := sorted(set(_RECORDED) - set(set_a.names())):
        raise InputError(f"The figures need {' and '.join(missing)}: run `fecgbench data download cinc2013`.")
    cases = {name: set_a.load(name) for name in _RECORDED}
    draw_combinations(cases["a59"], folder)
    draw_steps(cases["a59"], folder)
    for name, channels in _RECORDED.items():
        _draw_recorded(cases[name], channels, sinus_variants, folder)
    for example in simulated:
        dataset = SemiReal(example["ratio"], example["snr_db"], "arrhythmic", data_dir=data_dir)
        _draw_simulated(dataset, str(example["fetus"]), variants, folder)


@styled()
def _draw_recorded(case: Case, channels: tuple[int, int], methods: Sequence[Variant], folder: Path) -> None:
    assert case.fetal_beats is not None
    note = f"Record {case.name}, channels {channels[0]} and {channels[1]}, as each method combines them."
    if case.name in SIMULATED_RECORDS:
        note += (
            " The paper shows it as a real recording, but we infer that it is one of set A's simulated ones."
        )
    figure = page_figure(0.8 + 2 * _ROW_HEIGHT_IN * len(methods), note)
    panels = figure.subplots(2 * len(methods), sharex=True)
    for method, top, bottom in zip(methods, panels[::2], panels[1::2], strict=True):
        separated = strips.separated_by(method, strips.resampled_leads(case, channels))
        strips.draw_mother(top, separated, _RECORDED_SPAN_S)
        strips.draw_fetus(bottom, separated, _RECORDED_SPAN_S)
        strips.draw_beats(bottom, case.fetal_beats, _RECORDED_SPAN_S, "black", "Reference fetal beat")
        top.set_title(method_label(method.label), loc="left")
    strips.label_stack(panels, case)
    save_png_and_pdf(figure, folder / case.name)


@styled()
def _draw_simulated(dataset: SemiReal, fetus: str, methods: Sequence[Variant], folder: Path) -> None:
    name = next((name for name in dataset.names() if name.endswith(f"-{fetus}")), None)
    if name is None:
        raise InputError(f"No simulated case has the fetus {fetus}. Is mitdb complete?")
    case = dataset.load(name)
    assert case.fetal_ecg is not None and case.fetal_beats is not None
    span = strips.most_irregular([case.fetal_beats], len(case.fetal_ecg[0]), _STRIP_S)
    figure = page_figure(
        1.0 + _ROW_HEIGHT_IN * (1 + len(methods)),
        f"An arrhythmic fetus, simulated from record {fetus} of mitdb, in one channel: ratio "
        f"{ratio_label(dataset.ratio)}, SNR {dataset.snr_db:g} dB, at its most irregular. SER is the whole "
        "record's signal-to-error ratio.",
    )
    panels = figure.subplots(1 + len(methods), sharex=True)
    for axes in panels[2:]:
        axes.sharey(panels[1])
    for method, axes in zip(methods, panels[1:], strict=True):
        separated = strips.separated_by(method, strips.resampled_leads(case, [1]))
        estimate = separated.found.fetal_ecg / separated.found.weights[0]
        if method is methods[0]:
            strips.draw_mother(panels[0], separated, span)
        strips.trace(axes, case.fetal_ecg[0], span, "black", "True fetal ECG", 0.9)
        strips.trace(axes, estimate, span, FETAL_COLOUR, "Estimated fetal ECG", 0.9)
        ser_db = fidelity(case.fetal_ecg[0], estimate, WORKING_FS)["ser_db"]
        axes.set_title(f"{method_label(method.label)}: SER {ser_db:.1f} dB", loc="left")
    panels[0].set_title(f"The lead, and the mother by {method_label(methods[0].label)}", loc="left")
    strips.label_stack(panels, case)
    save_png_and_pdf(figure, folder / f"simulated_{fetus}")
