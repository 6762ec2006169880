"""Scorers that delineate an estimated fetal ECG, and compare its waves and intervals with the true ones."""

import math

import numpy as np

from fecgbench.analysis.complexes import MEASURES
from fecgbench.analysis.delineation import Waves, delineate_beats
from fecgbench.analysis.intervals import average_intervals
from fecgbench.analysis.lead_average import lead_average
from fecgbench.analysis.measurement import Measure, measure
from fecgbench.analysis.scores import STANDARD_WINDOW_MS, match_beats
from fecgbench.analysis.waveform_scores import EDGE_S, fidelity, score_against_truth, true_wave
from fecgbench.errors import InputError
from fecgbench.values import Case, Extraction, Floats, Indices

PEAKS = {"p": "p_peak", "r": "r_peak", "t": "t_peak"}
PAPER_INTERVALS = {"pr": ("p_peak", "r_peak"), "qt": ("q_peak", "t_peak"), "st": ("s_peak", "t_peak")}
"""The paper measures from peak to peak, unlike the clinical intervals of `intervals`."""


def score(case: Case, channels: tuple[int, ...], extraction: Extraction) -> dict[str, float]:
    """Score the waveform of a simulated case: `score_fidelity`, and the paper's scores for each wave.

    Args:
        case: a case with a true fetal ECG.
        channels: the leads that the method was given, counted from 0.
        extraction: what it returned. Its wave is compared with `weights @` those leads' true fetal ECG.

    Returns:
        Columns for the table of scores; docs/waveform.md defines them.
    """
    truth, true_beats = _truth(case, channels, extraction)
    estimate, beats, fs = extraction.fetal_ecg, extraction.fetal_beats, case.recording.fs
    waves = score_morphology(truth, true_beats, estimate, beats, fs)
    return waves | score_against_truth(case, truth, estimate)


def score_fidelity(case: Case, channels: tuple[int, ...], extraction: Extraction) -> dict[str, float]:
    """Score the whole waveform, and its QRS complexes under the mother's and clear of them.

    It takes the arguments of `score`. Every run gives these scores by itself where the true wave is known.
    As a scorer, this also makes it an error if the true wave is not known.
    """
    return score_against_truth(case, _truth(case, channels, extraction)[0], extraction.fetal_ecg)


def score_intervals(case: Case, channels: tuple[int, ...], extraction: Extraction) -> dict[str, float]:
    """Score the measures that `fecgbench extract` gives: each with its range and its true value.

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
    """Delineate both signals alike, each at its own beats, and compare them. NaN is a score with no beat."""
    span = (EDGE_S * fs, len(truth) - EDGE_S * fs)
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


def wave_scores(true: Waves, found: Waves, pairs: tuple[Indices, Indices]) -> dict[str, float]:
    """Return the paper's scores. `pairs` are the indices of the true and the found beats that match.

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
    truth = true_wave(case.fetal_ecg[list(channels)], extraction.weights)
    if truth is None:
        raise InputError(
            f"The Extraction has {extraction.weights.size} weights for {len(channels)} leads. "
            "Give one for each lead, to say which combination of them fetal_ecg belongs to."
        )
    return truth, case.fetal_beats


def _relative_errors(true: Floats, found: Floats) -> Floats:
    known = np.isfinite(true) & np.isfinite(found) & (true != 0)
    return np.asarray(np.abs(found[known] / true[known] - 1))


def _counts(name: str, true_values: Floats, measured: int) -> dict[str, float]:
    present = np.isfinite(true_values).sum()
    return {f"{name}_beats": present, f"{name}_unmeasured": present - measured}


def _mean(values: Floats) -> float:
    return float(values.mean()) if len(values) else math.nan
