"""The `figures` experiment: the paper's illustrations, drawn again."""

import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fecgbench.analysis.waveform_scores import fidelity
from fecgbench.datasets.cinc2013 import Cinc2013
from fecgbench.datasets.facts import reads
from fecgbench.datasets.semireal import SemiReal
from fecgbench.datasets.subjects import SIMULATED_RECORDS
from fecgbench.dsp.cycles import cut_whole, cycle_span
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.errors import InputError
from fecgbench.methods.paper import proposed
from fecgbench.methods.paper.pipeline import preprocess
from fecgbench.methods.paper.shrinkage import noise_level, shrink
from fecgbench.report import strips
from fecgbench.report.entries import method_label
from fecgbench.report.sheet import Sheet, Show, show_nothing
from fecgbench.report.strips import (
    ROUGH_COLOUR,
    ROUGH_LABEL,
    MethodOption,
    Variant,
    draw_beats,
    resampled_leads,
    shared_legend,
    trace,
    unit,
)
from fecgbench.report.style import (
    FETAL_COLOUR,
    INPUT_COLOUR,
    MATERNAL_COLOUR,
    page_figure,
    ratio_label,
    save_figure,
    save_png_and_pdf,
    styled,
)
from fecgbench.values import Case, Floats

_CHANNELS = (2, 3)  # The paper illustrates its method with these channels of a59.
_SPAN_S = (10.0, 13.0)
_CANCELLING_DEG = 315  # The paper's 7π/4.
_ANGLES_DEG = (0, 90, 45, 330, _CANCELLING_DEG, 300)  # Each channel, their sum, and around that.
_CYCLES_SHOWN = 5


def _combinations(case: Case) -> Figure:
    """Show that one combination of two leads nearly cancels the mother."""
    assert case.fetal_beats is not None
    first, second = _CHANNELS
    leads = preprocess(resampled_leads(case, _CHANNELS), proposed.Params()).for_waves
    figure = page_figure(
        4.6,
        f"Record {case.name}: cos φ × lead {first} + sin φ × lead {second}. The fetus stands out only "
        "where the mother nearly cancels, in orange. Each panel has its own vertical scale.",
    )
    columns = figure.add_gridspec(1, 2, width_ratios=(1, 2.6))
    left, right = figure.add_subfigure(columns[0]), figure.add_subfigure(columns[1])
    circle, panels = left.subplots(), right.subplots(len(_ANGLES_DEG), sharex=True)
    around = np.linspace(0, 2 * np.pi, 200)
    circle.plot(np.cos(around), np.sin(around), color=ROUGH_COLOUR)
    for letter, axes, degrees in zip("abcdef", panels, _ANGLES_DEG, strict=True):
        weights = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
        colour = FETAL_COLOUR if degrees == _CANCELLING_DEG else INPUT_COLOUR
        circle.plot([0, weights[0]], [0, weights[1]], "-o", color=colour, markersize=3, markevery=[1])
        circle.text(1.18 * weights[0], 1.18 * weights[1], letter, ha="center", va="center")
        trace(axes, weights @ leads, _SPAN_S, colour)
        draw_beats(axes, case.fetal_beats, _SPAN_S, "black", "Reference fetal beat")
        axes.set_title(f"({letter}) φ = {degrees}°", loc="left", fontsize="medium", pad=2)
        axes.set_ylabel(unit(case))
    circle.set(aspect="equal", xlim=(-1.35, 1.35), ylim=(-1.35, 1.35), xticks=[-1, 0, 1], yticks=[-1, 0, 1])
    circle.set(xlabel=f"Weight of lead {first}", ylabel=f"Weight of lead {second}")
    panels[-1].set_xlabel("Time (s)")
    right.align_ylabels()
    shared_legend(panels)
    return figure


def _steps(case: Case) -> Figure:
    """Show what each step of `proposed` makes of one recording."""
    params = proposed.Params()
    leads = resampled_leads(case, _CHANNELS)
    found = Variant.of("proposed").extract(leads, WORKING_FS)
    lead = found.weights @ preprocess(leads, params).for_waves
    before, after = cycle_span(found.maternal_beats)
    cycles = cut_whole(lead, found.maternal_beats, before, after)
    first_mother = proposed.pipeline(params).estimate_mother(lead, found.maternal_beats)

    figure = page_figure(
        6.2,
        f"The steps of Su et al. on record {case.name}, leads {_CHANNELS[0]} and {_CHANNELS[1]}.",
    )
    panels = figure.subplot_mosaic("aa;bc;de;fg")
    for left, right in ("bc", "de", "fg"):
        panels[right].sharey(panels[left])
    trace(panels["a"], lead, (_SPAN_S[0], _SPAN_S[1] + 4), INPUT_COLOUR, "Abdominal lead")
    draw_beats(
        panels["a"], found.maternal_beats, (_SPAN_S[0], _SPAN_S[1] + 4), MATERNAL_COLOUR, "Maternal beat"
    )
    shown = slice(_CYCLES_SHOWN, 2 * _CYCLES_SHOWN)
    _stack(panels["b"], cycles[shown], before, INPUT_COLOUR)
    _stack(
        panels["c"], shrink(cycles, params.noise_factor * noise_level(cycles))[shown], before, MATERNAL_COLOUR
    )
    for key, mother in (("d", first_mother), ("e", found.maternal_ecg)):
        trace(panels[key], lead, _SPAN_S, INPUT_COLOUR)
        trace(panels[key], mother, _SPAN_S, MATERNAL_COLOUR, "Estimated maternal ECG")
    trace(panels["f"], lead - first_mother, _SPAN_S, ROUGH_COLOUR)
    trace(panels["g"], lead - found.maternal_ecg, _SPAN_S, ROUGH_COLOUR, ROUGH_LABEL)
    trace(panels["g"], found.fetal_ecg, _SPAN_S, FETAL_COLOUR, "Estimated fetal ECG", 0.9)
    titles = (
        "The chosen combination and its maternal beats", f"{_CYCLES_SHOWN} of the maternal cycles",
        "The same after optimal shrinkage", "The cycles stitched",
        "Second pass, with the fetus taken out first",
        "What is left after the first pass", "What is left after the second, and its shrinkage",
    )  # fmt: skip
    for (key, axes), title in zip(panels.items(), titles, strict=True):
        axes.set_title(f"({key}) {title}", loc="left", fontsize="medium")
        axes.set(xlabel="Time from the R peak (ms)" if key in "bc" else "Time (s)", ylabel=unit(case))
    figure.align_ylabels()
    shared_legend(list(panels.values()))
    return figure


def _stack(axes: Axes, cycles: Floats, before: int, colour: str) -> None:
    axes.plot(np.arange(cycles.shape[1]) - before, cycles.T, color=colour, linewidth=0.6, alpha=0.8)
    axes.margins(x=0)


_RECORDED = {"a06": (1, 4), "a59": (2, 3)}
_RECORDED_SPAN_S = (10.0, 15.0)
_STRIP_S = 5.0
_ROW_HEIGHT_IN = 1.15
_OTHER_FIGURES = Sheet(
    "The paper's other figures need further databases. These commands draw them:",
    ["Figure", "Shows", "Command"],
    [
        ["3", "Simulated arrhythmic fetuses", "fecgbench run experiment=figures"],
        ["5", "Recorded arrhythmias", "fecgbench run experiment=arrhythmia"],
        ["6 to 8", "Boxplots of the waves' errors", "fecgbench run experiment=morphology"],
    ],
    stubs=3,
)


@reads("cinc2013")
def write_paper_figures(folder: Path, data_dir: str | None = None, show: Show = show_nothing) -> None:
    """Draw the paper's Figures 1, 2 and 4, which need only set A, and name the commands for the others.

    Args:
        folder: where the figures go.
        data_dir: where the databases lie.
        show: given by a run, which prints what it is handed.
    """
    try:
        cases = _shown_cases(data_dir)
    except InputError as error:  # The tables, which took minutes, should not be lost with the figures.
        warnings.warn(f"Figures 1, 2 and 4 are left out. {error}", stacklevel=1)
    else:
        save_figure(folder / "figure_1", _combinations, cases["a59"])
        save_figure(folder / "figure_2", _steps, cases["a59"])
        for name, channels in _RECORDED.items():
            save_figure(
                folder / f"figure_4_{name}", _recorded, cases[name], channels, [Variant.of("proposed")]
            )
    show(_OTHER_FIGURES)


def _shown_cases(data_dir: str | None) -> dict[str, Case]:
    set_a = Cinc2013(data_dir)
    if missing := sorted(set(_RECORDED) - set(set_a.names())):
        raise InputError(f"The figures need {' and '.join(missing)}: run `fecgbench data download cinc2013`.")
    return {name: set_a.load(name) for name in _RECORDED}


@reads("cinc2013", "ptbdb", "mitdb")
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
    cases = _shown_cases(data_dir)
    save_figure(folder / "combinations", _combinations, cases["a59"])
    save_figure(folder / "steps", _steps, cases["a59"])
    for name, channels in _RECORDED.items():
        with styled():  # The figure cache would not follow the code of a method that is chosen by name.
            save_png_and_pdf(_recorded(cases[name], channels, sinus_variants), folder / name)
    for example in simulated:
        dataset = SemiReal(example["ratio"], example["snr_db"], "arrhythmic", data_dir=data_dir)
        _draw_simulated(dataset, str(example["fetus"]), variants, folder)


def _recorded(case: Case, channels: tuple[int, int], methods: Sequence[Variant]) -> Figure:
    assert case.fetal_beats is not None
    note = f"Record {case.name}, leads {channels[0]} and {channels[1]}, as each method combines them."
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
    return figure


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
        f"An arrhythmic fetus, simulated from record {fetus} of the MIT-BIH Arrhythmia Database, at its "
        f"most irregular. The fetal/maternal ratio is {ratio_label(dataset.ratio)}, and the SNR "
        f"{dataset.snr_db:g} dB. SER is the whole record's signal-to-error ratio, on this one lead.",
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
    panels[0].set_title(f"The lead, and the maternal ECG of {method_label(methods[0].label)}", loc="left")
    strips.label_stack(panels, case)
    save_png_and_pdf(figure, folder / f"simulated_{fetus}")
