"""An estimated fetal ECG scored against the true one."""

import math

import numpy as np

from fecgbench.analysis.delineation import Waves, delineate_beats
from fecgbench.analysis.intervals import MEASURES, average_intervals
from fecgbench.analysis.scores.beats import STANDARD_WINDOW_MS, match_beats
from fecgbench.analysis.waves.lead_average import lead_average
from fecgbench.analysis.waves.measurement import measure
from fecgbench.analysis.waves.ranges import Measure
from fecgbench.dsp.filters import high_pass
from fecgbench.errors import InputError
from fecgbench.values import Case, Extraction, Floats, Indices

PEAKS = {"p": "p_peak", "r": "r_peak", "t": "t_peak"}
PAPER_INTERVALS = {"pr": ("p_peak", "r_peak"), "qt": ("q_peak", "t_peak"), "st": ("s_peak", "t_peak")}
"""The paper measures from peak to peak, unlike the clinical intervals of `intervals`."""

_EDGE_S = 2  # As in the paper's protocol; filters settle within it.
_DRIFT_HZ = 1.0  # Below this, a method cannot tell the fetus from the baseline, and is not asked to.


def score(case: Case, channels: tuple[int, ...], extraction: Extraction) -> dict[str, float]:
    """A scorer for experiments on simulated cases: every score of this module."""
    truth, true_beats = _truth(case, channels, extraction)
    return score_morphology(
        truth, true_beats, extraction.fetal_ecg, extraction.fetal_beats, case.recording.fs
    )


def score_fidelity(case: Case, channels: tuple[int, ...], extraction: Extraction) -> dict[str, float]:
    """A quicker scorer, without delineation."""
    return fidelity(_truth(case, channels, extraction)[0], extraction.fetal_ecg, case.recording.fs)


def score_intervals(case: Case, channels: tuple[int, ...], extraction: Extraction) -> dict[str, float]:
    """A scorer: the measures that `fecgbench extract` gives, their ranges, the truth, and `fidelity`.

    The true intervals are read in the lead where the fetus is largest. Heights differ from lead to lead,
    so theirs are read in the combination that was measured.
    """
    scores, (_, true_beats) = score_fidelity(case, channels, extraction), _truth(case, channels, extraction)
    assert case.fetal_ecg is not None
    fs, leads = case.recording.fs, case.fetal_ecg[list(channels)]
    truth = average_intervals(leads[np.ptp(leads, axis=1).argmax()], fs, true_beats)
    measures: dict[str, Measure | None] = {}
    if average := lead_average(case.recording.signals[list(channels)], fs, extraction):
        found = measure(average)
        measures, in_view = (
            found.measures,
            average_intervals(found.views["qrs"].weights @ leads, fs, true_beats),
        )
        truth |= {name: in_view[name] for name in ("st_level", "t_qrs")}
    for name in MEASURES:
        value, low, high = measures.get(name) or [math.nan] * 3
        scores |= {name: value, f"{name}_low": low, f"{name}_high": high, f"{name}_true": truth[name]}
    return scores


def score_morphology(
    truth: Floats, true_beats: Indices, estimate: Floats, beats: Indices, fs: float
) -> dict[str, float]:
    """Both signals are delineated alike, each at its own beats. NaN is a score with no beat."""
    span = (_EDGE_S * fs, len(truth) - _EDGE_S * fs)
    true_beats, beats = (marks[(marks > span[0]) & (marks < span[1])] for marks in (true_beats, beats))
    true_average, average = average_intervals(truth, fs, true_beats), average_intervals(estimate, fs, beats)
    pairs = match_beats(true_beats, beats, STANDARD_WINDOW_MS * fs / 1000)
    true_waves = delineate_beats(truth, fs, true_beats)
    # Where R and S are about as large, the least error would otherwise compare the one with the other.
    r_sign = int(np.sign(np.nansum(np.sign(true_waves.amplitude["r_peak"]))))
    waves = delineate_beats(estimate, fs, beats, r_sign)
    return {
        **fidelity(truth, estimate, fs),
        "true_qt_ms": true_average["qt_ms"],
        "qt_error_ms": abs(average["qt_ms"] - true_average["qt_ms"]),
        "true_t_qrs": true_average["t_qrs"],
        "t_qrs_error": abs(average["t_qrs"] - true_average["t_qrs"]),
        **wave_scores(true_waves, waves, pairs),
    }


def fidelity(truth: Floats, estimate: Floats, fs: float) -> dict[str, float]:
    """The signal-to-error ratio and the correlation, without drift and without the ends."""
    edge = round(_EDGE_S * fs)
    true, found = (high_pass(np.asarray(ecg, float), _DRIFT_HZ, fs)[edge:-edge] for ecg in (truth, estimate))
    power, error = true @ true, (true - found) @ (true - found)
    if power == 0:
        return {"ser_db": math.nan, "correlation": math.nan}
    return {
        "ser_db": 10 * math.log10(power / error) if error else math.inf,
        "correlation": float(np.corrcoef(true, found)[0, 1]) if found.any() else 0.0,
    }


def wave_scores(true: Waves, found: Waves, pairs: tuple[Indices, Indices]) -> dict[str, float]:
    """The paper's scores. `pairs` are the indices of the true and the found beats that match.

    `*_beats` counts the true beats that have a wave or interval, and `*_unmeasured` those of them that
    enter no error because the beat was missed, or the wave was missed or misplaced.
    """
    rows, columns = pairs
    scores: dict[str, float] = {}
    for wave, mark in PEAKS.items():
        true_ms, found_ms = true.time_ms[mark], found.time_ms[mark]
        errors_ms = np.abs(found_ms[columns] - true_ms[rows])
        hit = errors_ms <= STANDARD_WINDOW_MS
        # As in the paper, P and T are judged only in the beats that were found.
        judged = (true_ms, found_ms) if wave == "r" else (true_ms[rows], found_ms[columns])
        marks = sum(np.isfinite(times).sum() for times in judged)
        scores[f"{wave}_f1"] = 200 * hit.sum() / marks if marks else math.nan if len(rows) else 0.0
        scores[f"{wave}_mae_ms"] = _mean(errors_ms[hit])
        amplitudes = true.amplitude[mark][rows[hit]], found.amplitude[mark][columns[hit]]
        scores[f"{wave}_nmae"] = _mean(_relative_errors(*amplitudes))
        scores |= _counts(wave, true_ms, hit.sum())
    for interval, (start, end) in PAPER_INTERVALS.items():
        true_ms, found_ms = (waves.time_ms[end] - waves.time_ms[start] for waves in (true, found))
        errors = _relative_errors(true_ms[rows], found_ms[columns])
        scores[f"{interval}_nmde"] = _mean(errors)
        scores |= _counts(interval, true_ms, len(errors))
    return {name: float(value) for name, value in scores.items()}


def _truth(case: Case, channels: tuple[int, ...], extraction: Extraction) -> tuple[Floats, Indices]:
    if case.fetal_ecg is None or case.fetal_beats is None:
        raise InputError(
            f"{case.name} has no true fetal ECG to score a waveform against. "
            "Use dataset=transplant, dataset=semireal or dataset=synthetic."
        )
    return extraction.weights @ case.fetal_ecg[list(channels)], case.fetal_beats


def _relative_errors(true: Floats, found: Floats) -> Floats:
    known = np.isfinite(true) & np.isfinite(found) & (true != 0)
    return np.asarray(np.abs(found[known] / true[known] - 1))


def _counts(name: str, true_values: Floats, measured: int) -> dict[str, float]:
    present = np.isfinite(true_values).sum()
    return {f"{name}_beats": present, f"{name}_unmeasured": present - measured}


def _mean(values: Floats) -> float:
    return float(values.mean()) if len(values) else math.nan
