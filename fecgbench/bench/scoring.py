"""One extraction's scores under a protocol."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fecgbench.analysis.cancellation import score_cancellation
from fecgbench.analysis.measures import MEASURES, SCORER_ERROR
from fecgbench.analysis.rate_agreement import paired_rates, rate_errors
from fecgbench.analysis.rhythm import MIN_CONFIDENCE, BeatSeries, beat_series
from fecgbench.analysis.scores import (
    STANDARD_WINDOW_MS,
    CaseBeats,
    event_4,
    event_5,
    invented_beats,
    score_beats,
    score_events,
    variability_errors,
)
from fecgbench.analysis.waveform_scores import score_waveform
from fecgbench.bench.columns import BEAT_SCORES, RESERVED_COLUMNS, TRUSTED_COUNTS, Row
from fecgbench.bench.plan import Channels, Scoring
from fecgbench.bench.plugins import describe
from fecgbench.errors import InputError
from fecgbench.values import Case, Extraction, Floats, Indices, Mask


@dataclass
class Scores:
    rows: list[Row] = field(default_factory=list)
    beats: list[Row] = field(default_factory=list)
    """For each window, columns with a value for each scored beat."""
    marks: list[Row] = field(default_factory=list)
    """For each window, the times of the correct, the false and the missed beats, and both heart rates."""


_allowing_equal_beats = np.errstate(divide="ignore", invalid="ignore")  # Labels may hold a beat twice.


@_allowing_equal_beats
def score_extraction(
    case: Case, channels: Channels, found: Extraction, trim_s: float, scoring: Scoring
) -> Scores:
    """Score all of a method's beats, and apart from that the beats which the method itself trusts.

    Args:
        case: the recording with its reference beats.
        channels: the rows of it that the method was given.
        found: what the method returned.
        trim_s: the seconds at each end that are not scored.
        scoring: the matching windows, and any further scorers.
    """
    common: Row = {"fetal_detected": bool(found.fetal_detected), "own_verdict": has_verdict(found)}
    common |= score_waveform(case, channels, found) | score_cancellation(case, channels, found)
    common |= _extra_scores(case, channels, found, scoring)
    if case.fetal_beats is None:
        return Scores([{"oracle": False, "window_ms": window, **common} for window in scoring.windows_ms])
    fs, (labels, twin_labels) = case.recording.fs, _in_order_found(case, found)
    reference, twin = _series(labels, case, trim_s), _series(twin_labels, case, trim_s).samples
    detected = _series(found.fetal_beats, case, trim_s)
    detected_twin = _series(found.twin_beats, case, trim_s)
    trusted_beats, trusted_twin = (beats[_is_scored(beats, case, trim_s)] for beats in _trusted(found))
    alternatives = [beats[_is_scored(beats, case, trim_s)] for beats in found.alternative_beats]
    true_bpm, found_bpm = paired_rates(reference, detected)
    rates = variability_errors(reference, detected) | rate_errors(true_bpm, found_bpm)
    rates |= _challenge_scores(case, labels, found.fetal_beats)
    scores = Scores()
    for window_ms in scoring.windows_ms:
        scored = CaseBeats(reference, detected, case.maternal_beats, window_ms)
        window = scored.window
        own, *others = (
            _beat_scores(reference.samples, beats, fs, window_ms)
            for beats in (detected.samples, *alternatives)
        )
        events = _events(reference, twin, detected.samples, detected_twin.samples, window)
        events |= _as_trusted(_events(reference, twin, trusted_beats, trusted_twin, window))
        events |= _declared_scores(scored)
        if len(twin_labels):
            events["twin_f1"] = score_beats(twin, detected_twin.samples, fs, window_ms).f1
        scores.rows.append({"oracle": False, **own, **events, **rates, **common})
        if others:
            best = max([own, *others], key=lambda row: row["f1"])
            scores.rows.append({"oracle": True, **best, "fetal_detected": bool(found.fetal_detected)})

        matched, correct = scored.pairs
        missed_s, is_correct = np.delete(reference.times_s, matched), np.zeros(len(detected.samples), bool)
        is_correct[correct] = True
        marks = {"correct_s": detected.times_s[is_correct], "false_s": detected.times_s[~is_correct]}
        marks |= {"missed_s": missed_s, "true_bpm": true_bpm, "found_bpm": found_bpm}
        scores.marks.append({"window_ms": window_ms} | {k: v.astype(np.float32) for k, v in marks.items()})
        if scoring.keep_beats:
            confidence = found.confidence[_is_scored(found.fetal_beats, case, trim_s)]
            columns = {"window_ms": window_ms, "time_s": detected.times_s, "confidence": confidence}
            columns |= {"correct": is_correct, "missed": _missed_beside(detected.times_s, missed_s)}
            scores.beats.append({**columns, "fetal_detected": found.fetal_detected})
    return scores


@_allowing_equal_beats
def count_reference(case: Case, trim_s: float) -> Row | None:
    """Return the scores of a method that fails on the case, for `failure`. None if there are no labels."""
    if case.fetal_beats is None:
        return None
    labels = np.sort(case.fetal_beats)
    reference, nothing = _series(labels, case, trim_s), labels[:0]
    lost: Row = {"fn": len(reference.samples), **score_events(reference, nothing, nothing, 0)}
    detected = _series(nothing, case, trim_s)
    lost |= _as_trusted(lost) | variability_errors(reference, detected)
    lost |= rate_errors(*paired_rates(reference, detected))
    lost |= _declared_scores(CaseBeats(reference, detected, case.maternal_beats, STANDARD_WINDOW_MS), True)
    return lost if case.twin_beats is None or not len(case.twin_beats) else lost | {"twin_f1": 0.0}


def failure(error: str, reference: Row | None, scoring: Scoring) -> Scores:
    """Return the rows of a failed case, in which every beat and event counts as missed.

    `reference` comes from `count_reference`. It is empty if the labels could not be read.
    """
    row: Row = {"oracle": False, "fetal_detected": False, "own_verdict": False, "error": error}
    if reference is not None:
        row |= {"tp": 0, "fp": 0, **{key: MEASURES[key].on_failure for key in BEAT_SCORES if key in MEASURES}}
        row |= reference
    return Scores([{**row, "window_ms": window} for window in scoring.windows_ms])


def _declared_scores(beats: CaseBeats, has_failed: bool = False) -> Row:
    """Return the columns of every measure that is declared with a function to compute it."""
    row: Row = {}
    for measure in MEASURES.values():
        if measure.compute is None:
            continue
        # A ratio is computed even for a failed case, because what was lost counts in its denominator.
        value = measure.on_failure if has_failed and not measure.denominator else measure.compute(beats)
        row |= value if isinstance(value, Mapping) else {measure.key: float(value)}
    return row


def _in_order_found(case: Case, found: Extraction) -> tuple[Indices, Indices]:
    """Return the labels of the fetus and of its twin. The fetus is the one that fits `fetal_beats` best."""
    assert case.fetal_beats is not None
    first, fs = np.sort(case.fetal_beats), case.recording.fs
    if case.twin_beats is None or not len(case.twin_beats):
        return first, first[:0]
    orders = itertools.permutations((first, np.sort(case.twin_beats)), 2)
    return max(orders, key=lambda pair: score_beats(pair[0], found.fetal_beats, fs, STANDARD_WINDOW_MS).f1)


def has_verdict(found: Extraction) -> bool:
    """Return whether the method gave a confidence or a verdict of its own, beside its beats."""
    withdraws_beats = len(found.fetal_beats) > 0 and not found.fetal_detected
    return withdraws_beats or bool(np.isfinite([*found.confidence, found.fetal_probability]).any())


def _trusted(found: Extraction) -> tuple[Indices, Indices]:
    """Return the beats of the fetus and of its twin, without those that the method doubts or withdraws."""
    if not found.fetal_detected:
        return found.fetal_beats[:0], found.twin_beats[:0]
    return (
        np.delete(found.fetal_beats, np.flatnonzero(found.confidence < MIN_CONFIDENCE)),
        np.delete(found.twin_beats, np.flatnonzero(found.twin_confidence < MIN_CONFIDENCE)),
    )


def _series(beats: Indices, case: Case, trim_s: float) -> BeatSeries:
    """Return the beats that are scored, with a break at each stretch that has no labels."""
    fs, scored = case.recording.fs, beats[_is_scored(beats, case, trim_s)]
    breaks = np.sort([round((start_s + end_s) / 2 * fs) for start_s, end_s in case.unlabelled_s])
    return beat_series(scored, fs, np.ones(len(scored)), breaks)


def _events(
    reference: BeatSeries, twin: Indices, reported: Indices, reported_twin: Indices, window: float
) -> Row:
    events = score_events(reference, reported, twin, window)
    events["invented"] += len(invented_beats(np.append(reference.samples, twin), reported_twin, window))
    return events


def _as_trusted(events: Row) -> Row:
    return {name: events[name.removeprefix("trusted_")] for name in TRUSTED_COUNTS}


def _challenge_scores(case: Case, labels: Indices, detected: Indices) -> Row:
    """Score the whole record, as the Challenge did. A record with unlabelled stretches gets no scores."""
    times_s = labels / case.recording.fs, detected / case.recording.fs
    return {} if case.unlabelled_s else {"event_4": event_4(*times_s), "event_5": event_5(*times_s)}


def _is_scored(beats: Indices, case: Case, trim_s: float) -> Mask:
    fs, length = case.recording.fs, case.recording.signals.shape[1]
    scored: Mask = (beats >= trim_s * fs) & (beats <= length - trim_s * fs)
    for start_s, end_s in case.unlabelled_s:
        scored &= (beats <= start_s * fs) | (beats >= end_s * fs)
    return scored


def _beat_scores(reference: Indices, detected: Indices, fs: float, window_ms: float) -> Row:
    result = score_beats(reference, detected, fs, window_ms)
    return {"window_ms": window_ms, **{name: getattr(result, name) for name in BEAT_SCORES}}


def _missed_beside(detected_s: Floats, missed_s: Floats) -> Indices:
    """Count, for each detection, the missed beats to which it is the nearest."""
    nearest = np.searchsorted((detected_s[:-1] + detected_s[1:]) / 2, missed_s)
    return np.bincount(nearest, minlength=len(detected_s))[: len(detected_s)]


def _extra_scores(case: Case, channels: Channels, found: Extraction, scoring: Scoring) -> dict[str, Any]:
    """Return the scorers' columns. If a scorer fails, the row gets its error and keeps the beat scores."""
    columns: dict[str, Any] = {}
    for scorer in scoring.scorers if len(found.fetal_ecg) else ():
        try:
            values = {name: float(value) for name, value in scorer.load()(case, channels, found).items()}
            if taken := sorted(values.keys() & {*RESERVED_COLUMNS, *scoring.settings, *columns}):
                raise InputError(f"the table already has the columns {', '.join(taken)}.")
            columns |= values
        except Exception as error:
            columns["error"] = f"{SCORER_ERROR}{scorer.name}: {describe(error)}"
    return columns
