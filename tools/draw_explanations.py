"""Draw the figures of docs/shrinkage.md and docs/matched.md: python tools/draw_explanations.py

Each figure shows one step on a record of set A, computed by the method's own functions.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter
from scipy import signal
from scipy.special import expit

import fecgbench
from fecgbench.analysis.scores import match_beats
from fecgbench.dsp.cycles import cut_whole, cycle_span
from fecgbench.dsp.decimation import decimate
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.methods.matched import coefficients, hearts, primitives, templates, verdict
from fecgbench.methods.matched.params import Params as MatchedParams
from fecgbench.methods.matched.whitening import whiten
from fecgbench.methods.paper import beats, pipeline, proposed, shrinkage
from fecgbench.methods.preparation import prepare
from fecgbench.report.style import FETAL_COLOUR, INPUT_COLOUR, MATERNAL_COLOUR, styled
from fecgbench.values import Floats

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
SHOWN_S = (20.0, 24.0)
FAINT = "#B5B5B5"
TRAIT_LABELS = {
    "total_margin": "A heart fits better than random spikes",
    "certainty": "The tracker's certainty",
    "clarity": "Evidence for one beat",
    "total_clarity": "Evidence for all beats",
    "sharpness_hz": "Sharpness of the complex",
    "tilt": "Its spectrum beside the mother's",
    "high_band": "Its power at high frequencies",
    "size_ratio": "Its size beside the mother's",
    "spill": "Quiet between the beats",
    "top_bpm": "Heart rate",
    "variability": "Variability of the intervals",
    "locking": "Keeping step with the mother",
    "mother_locking": "Her keeping step with the track",
    "clock": "Regularity of a clock",
}


@contextmanager
def figure(
    name: str, rows: int = 1, columns: int = 1, height_in: float | None = None, **options: object
) -> Iterator[list[Axes]]:
    """Yield the panels of a figure, and then save it."""
    height_in = height_in or 0.9 + 1.25 * rows + 0.5 * (columns > 1)
    drawing = Figure(figsize=(7.5, height_in), layout="constrained")
    yield list(np.ravel(drawing.subplots(rows, columns, **options)))
    drawing.savefig(IMAGES / f"{name}.png", dpi=120, metadata={"Software": None})


def strip(axes: Axes, lead: Floats, fs: float, colour: str = INPUT_COLOUR, label: str | None = None) -> None:
    shown = np.arange(*(round(seconds * fs) for seconds in SHOWN_S))
    axes.plot(shown / fs, lead[shown], color=colour, linewidth=0.8, label=label)
    axes.set_xlim(SHOWN_S)


def marks(
    axes: Axes, times_s: Floats, colour: str, label: str, height: float = 0.95, marker: str = "v"
) -> None:
    level = np.full(len(times_s), height)
    axes.plot(times_s, level, marker, color=colour, label=label, transform=axes.get_xaxis_transform(), ms=4)


def finish(panels: list[Axes], titles: list[str], unit: str = "µV") -> None:
    for axes, title in zip(panels, titles, strict=True):
        axes.set_title(title, loc="left")
        axes.set_ylabel(unit)
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="lower right", bbox_to_anchor=(1, 0.97), ncols=4, frameon=False)
    panels[-1].set_xlabel("Time (s)")


def two_leads(record: str, rows: list[int]) -> tuple[Floats, Floats]:
    """Return the leads in microvolts at the working rate, and the times of the reference beats."""
    [case] = fecgbench.cases("cinc2013", records=[record])
    signals = np.nan_to_num(case.recording.signals[rows])
    leads = prepare(signals, case.recording.fs).leads
    return leads * signals.std() / leads.std(), case.fetal_beats / case.recording.fs


def draw_shrinkage() -> None:
    (signals, reference_s), fs, params = two_leads("a59", [1, 2]), WORKING_FS, proposed.Params()
    method, leads = proposed.pipeline(params), pipeline.preprocess(signals, params)
    maternal, best = method.first_pass(leads.for_beats)
    lead = pipeline.combine(best.weights, leads.for_beats)

    with figure("shrinkage_clean", 2, sharex=True) as panels:
        for axes, recorded, clean in zip(panels, signals, leads.for_beats, strict=True):
            strip(axes, recorded, fs, FAINT, "As recorded")
            strip(axes, clean, fs, label="Cleaned")
        finish(panels, ["Lead 2", "Lead 3"])

    with figure("shrinkage_mother", 2) as (above, below):
        rates_hz = beats.rate_grid(*np.divide(params.maternal_bpm, 60))
        coarse = decimate(lead, fs // beats.DESHAPE_FS)
        strengths = beats.deshape(np.log1p(np.abs(coarse) / np.median(np.abs(coarse))), 5.0, rates_hz)
        times_s = np.arange(len(strengths)) * beats.HOP / beats.DESHAPE_FS
        above.pcolormesh(times_s, 60 * rates_hz, strengths.T, cmap="Greys", shading="nearest")
        ridge_bpm = 60 * rates_hz[beats.ridge(strengths, params.curve_penalty)]
        above.plot(times_s, ridge_bpm, color=FETAL_COLOUR, linewidth=0.8, label="Its ridge")
        strip(below, lead, fs)
        marks(below, maternal / fs, MATERNAL_COLOUR, "Maternal beats")
        finish([above, below], ["The de-shape transform of the whole minute", "One combination of the leads"])
        above.set_ylabel("Rate (bpm)")

    before, after = cycle_span(maternal)
    cycles = cut_whole(lead, maternal, before, after)
    noise_sd = params.noise_factor * shrinkage.noise_level(cycles)
    with figure("shrinkage_cycles", 1, 3) as (left, middle, right):
        times_ms, aspect = np.arange(-before, after), min(cycles.shape) / max(cycles.shape)
        for axes, matrix, colour in (
            (left, cycles, INPUT_COLOUR),
            (right, shrinkage.shrink(cycles, noise_sd), MATERNAL_COLOUR),
        ):
            axes.plot(times_ms, matrix.T, color=colour, linewidth=0.4, alpha=0.3)
            axes.set(xlabel="Time from the R peak (ms)", ylabel="µV", ylim=left.get_ylim())
        values = np.linalg.svd(cycles, compute_uv=False)[:20] / (noise_sd * np.sqrt(max(cycles.shape)))
        ranks, shrunk = np.arange(1, 21), shrinkage.shrinker(values, aspect)
        middle.semilogy(ranks, values, "o", color=INPUT_COLOUR, ms=3, label="Measured")
        middle.semilogy(ranks[shrunk > 0], shrunk[shrunk > 0], "x", color=MATERNAL_COLOUR, label="Kept")
        middle.axhline(1 + np.sqrt(aspect), color=FAINT, label="Edge of the noise")
        middle.set(xlabel="Component", xticks=[1, 5, 10, 15, 20])
        middle.yaxis.set(major_formatter="{x:g}", minor_formatter=NullFormatter())
        middle.legend(frameon=False)
        for axes, title in zip(
            (left, middle, right),
            (f"The {len(cycles)} cycles", "Their singular values", "After shrinkage"),
            strict=True,
        ):
            axes.set_title(title, loc="left")

    with figure("shrinkage_cancel", 2, sharex=True) as panels:
        strip(panels[0], lead, fs, label="Lead")
        strip(panels[0], lead - best.rough, fs, MATERNAL_COLOUR, "Maternal estimate")
        strip(panels[1], best.rough, fs)
        finish(panels, ["The stitched cycles", "The residual"])

    with figure("shrinkage_select", 2, sharex=True) as panels:
        worst = min(method.candidates(leads.for_beats, maternal), key=lambda candidate: candidate.quality)
        for axes, candidate in zip(panels, (best, worst), strict=True):
            strip(axes, candidate.rough, fs)
            marks(axes, candidate.fetal_beats / fs, FETAL_COLOUR, "Tracked")
            marks(axes, reference_s, "black", "Reference", 0.05, "^")
        finish(
            panels, [f"The best combination: bSQI {best.quality:.2f}", f"The worst: bSQI {worst.quality:.2f}"]
        )

    with figure("shrinkage_waves", 2, sharex=True) as panels:
        found = method.separate(signals)
        strip(panels[0], found.maternal_ecg, fs, MATERNAL_COLOUR)
        strip(panels[1], found.weights @ leads.for_waves - found.maternal_ecg, fs, FAINT, "Residual")
        strip(panels[1], found.fetal_ecg, fs, FETAL_COLOUR, "After shrinkage")
        finish(panels, ["The maternal ECG", "The fetal ECG"])


def draw_matched() -> None:
    (signals, reference_s), fs = two_leads("a34", [0, 3]), primitives.SEARCH_FS
    leads, params = primitives.condition(signals), MatchedParams()
    state, found = hearts.tell_apart(leads, params), hearts.find_hearts(leads, params)
    white, fetus = whiten(state.residual, state.residual, state.mother.beats), found.fetus

    with figure("matched_condition", 2, sharex=True) as panels:
        for axes, lead in zip(panels, leads, strict=True):
            strip(axes, lead, fs)
        finish(panels, ["Lead 1", "Lead 4"], "Scaled")

    with figure("matched_cancel", 2, sharex=True) as panels:
        strip(panels[0], leads[1], fs, label="Lead 4")
        strip(panels[0], leads[1] - state.residual[1], fs, MATERNAL_COLOUR, "Maternal estimate")
        strip(panels[1], state.residual[1], fs)
        marks(panels[1], reference_s, "black", "Reference fetal beats", 0.05, "^")
        finish(panels, ["The mother", "The residual"], "Scaled")

    with figure("matched_whiten", 1, 2, width_ratios=[1, 2]) as (left, right):
        for lead, colour, label in (
            (state.residual[1], FAINT, "Residual"),
            (white.leads[1], INPUT_COLOUR, "Whitened"),
        ):
            frequencies_hz, power = signal.welch(lead / lead.std(), fs)
            left.plot(frequencies_hz, 10 * np.log10(power), color=colour, label=label)
        left.set(xlabel="Frequency (Hz)", ylabel="Relative power (dB)")
        left.set_title("The spectrum", loc="left")
        left.legend(frameon=False)
        strip(right, np.sqrt(len(leads) / white.quietness), fs)
        marks(right, found.maternal / fs, MATERNAL_COLOUR, "Maternal beats")
        finish([right], ["The noise's strength"], "Standard deviation")

    shape = templates.learn_shape(white, fetus.positions, fetus.probability)
    peaks = templates.find_candidates(white, shape)
    with figure("matched_filter", 1, 2, width_ratios=[1, 3]) as (left, right):
        times_ms = (np.arange(templates.LENGTH) - templates.BEFORE) * 1000 / fs
        for wave, colour, label in zip(shape, (FAINT, FETAL_COLOUR), ("Lead 1", "Lead 4"), strict=True):
            left.plot(times_ms, wave, color=colour, linewidth=1, label=label)
        left.set(xlabel="Time (ms)", ylabel="Whitened")
        left.legend(loc="lower right", handlelength=0.8, borderaxespad=0)
        left.set_title("The template", loc="left")
        shown = (peaks.positions > SHOWN_S[0] * fs) & (peaks.positions < SHOWN_S[1] * fs)
        right.vlines(peaks.positions[shown] / fs, 0, peaks.log_ratios[shown], INPUT_COLOUR, linewidth=0.8)
        marks(right, reference_s, "black", "Reference", 0.05, "^")
        right.set_xlim(SHOWN_S)
        finish([right], ["The candidates"], "Log ratio (nats)")

    with figure("matched_track", 2, sharex=True) as (above, below):
        times_s = fetus.positions / fs
        is_right = np.isin(np.arange(len(times_s)), match_beats(reference_s, times_s, 0.05)[1])
        above.plot(reference_s[1:], 1000 * np.diff(reference_s), color=FAINT, label="Reference")
        above.plot(times_s[1:], 1000 * np.diff(times_s), ".", color=FETAL_COLOUR, ms=3, label="Tracked")
        for chosen, marker, colour, label in (
            (is_right, ".", FETAL_COLOUR, "Right"),
            (~is_right, "x", "black", "False"),
        ):
            below.plot(
                times_s[chosen], found.verdict.confidence[chosen], marker, color=colour, ms=4, label=label
            )
        finish([above, below], ["The beat intervals", "Each beat's confidence"], "ms")
        below.set(ylabel="Confidence", ylim=(0, 1.05))

    with figure("matched_verdict", height_in=3.6) as (axes,):
        terms = verdict.contributions(found.tracks[0].traits)
        log_odds = coefficients.INTERCEPT + sum(terms.values())
        axes.barh("The constant term", coefficients.INTERCEPT, color=FAINT)
        axes.barh([TRAIT_LABELS[name] for name in terms], list(terms.values()), color=FETAL_COLOUR)
        axes.barh(f"Their sum, for which P = {expit(log_odds):.2f}", log_odds, color=INPUT_COLOUR)
        axes.axvline(0, color=INPUT_COLOUR, linewidth=0.8)
        axes.invert_yaxis()
        axes.set_xlabel("Log odds of a fetus (nats)")

    with figure("matched_waves", 2, sharex=True) as panels:
        waves = hearts.with_waveforms(signals, found)
        strip(panels[0], waves.maternal_ecg, WORKING_FS, MATERNAL_COLOUR)
        strip(panels[1], waves.fetal_ecg, WORKING_FS, FETAL_COLOUR)
        finish(panels, ["The maternal ECG", "The fetal ECG"])


if __name__ == "__main__":
    with styled():
        draw_shrinkage()
        draw_matched()
