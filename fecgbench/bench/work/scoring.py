"""One extraction's scores under a protocol."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fecgbench.analysis.scores.beats import match_beats, score_beats
from fecgbench.bench.columns import BEAT_SCORES, COLUMNS, Row
from fecgbench.bench.plugins import describe
from fecgbench.bench.work.channels import Channels
from fecgbench.bench.work.plan import Scoring
from fecgbench.errors import InputError
from fecgbench.values import Case, Extraction, Indices, Mask


@dataclass
class Scores:
    rows: list[Row] = field(default_factory=list)
    beats: list[Row] = field(default_factory=list)
    """For each window, columns with a value for each scored beat."""


def score(case: Case, channels: Channels, found: Extraction, trim_s: float, scoring: Scoring) -> Scores:
    common = {"fetal_detected": bool(found.fetal_detected), **_extra_scores(case, channels, found, scoring)}
    if case.fetal_beats is None:
        return Scores([{"oracle": False, "window_ms": window, **common} for window in scoring.windows_ms])
    fs = case.recording.fs
    reference, detected, *alternatives = (
        beats[_is_scored(beats, case, trim_s)]
        for beats in (case.fetal_beats, found.fetal_beats, *found.alternative_beats)
    )
    scores = Scores()
    for window_ms in scoring.windows_ms:
        own, *others = (_beat_scores(reference, beats, fs, window_ms) for beats in (detected, *alternatives))
        scores.rows.append({"oracle": False, **own, **common})
        if others:
            best = max([own, *others], key=lambda row: row["f1"])
            scores.rows.append({"oracle": True, **best, "fetal_detected": common["fetal_detected"]})
        if scoring.keep_beats:
            confidence = found.confidence[_is_scored(found.fetal_beats, case, trim_s)]
            columns = {"window_ms": window_ms, "time_s": detected / fs, "confidence": confidence}
            columns |= _beat_by_beat(reference, detected, window_ms * fs / 1000)
            scores.beats.append({**columns, "fetal_detected": found.fetal_detected})
    return scores


def count_reference(case: Case, trim_s: float) -> int | None:
    return None if case.fetal_beats is None else int(_is_scored(case.fetal_beats, case, trim_s).sum())


def failure(error: str, reference_count: float | None, scoring: Scoring) -> Scores:
    """Every beat counts as missed. The count is None if there are no labels, and NaN if it is unknown."""
    row: Row = {"oracle": False, "fetal_detected": False, "error": error}
    if reference_count is not None:
        row |= {"tp": 0, "fp": 0, "fn": reference_count, "f1": 0.0, "sensitivity": 0.0, "ppv": 0.0}
    return Scores([{**row, "window_ms": window} for window in scoring.windows_ms])


def _is_scored(beats: Indices, case: Case, trim_s: float) -> Mask:
    fs, length = case.recording.fs, case.recording.signals.shape[1]
    scored: Mask = (beats >= trim_s * fs) & (beats <= length - trim_s * fs)
    for start_s, end_s in case.unlabelled_s:
        scored &= (beats <= start_s * fs) | (beats >= end_s * fs)
    return scored


def _beat_scores(reference: Indices, detected: Indices, fs: float, window_ms: float) -> Row:
    result = score_beats(reference, detected, fs, window_ms)
    return {"window_ms": window_ms, **{name: getattr(result, name) for name in BEAT_SCORES}}


def _beat_by_beat(reference: Indices, detected: Indices, window: float) -> Row:
    """Whether each detection is correct, and how many missed reference beats lie nearest to it."""
    matched, correct = match_beats(reference, detected, window)
    nearest = np.searchsorted((detected[:-1] + detected[1:]) / 2, np.delete(reference, matched))
    return {
        "correct": np.isin(np.arange(len(detected)), correct),
        "missed": np.bincount(nearest, minlength=len(detected))[: len(detected)],
    }


def _extra_scores(case: Case, channels: Channels, found: Extraction, scoring: Scoring) -> dict[str, Any]:
    """A scorer that fails leaves its columns empty and its error, but takes nothing from the beat scores."""
    columns: dict[str, Any] = {}
    for scorer in scoring.scorers if len(found.fetal_ecg) else ():
        try:
            values = {name: float(value) for name, value in scorer.load()(case, channels, found).items()}
            if taken := sorted(values.keys() & {*COLUMNS, *columns}):
                raise InputError(f"the table already has the columns {', '.join(taken)}.")
            columns |= values
        except Exception as error:
            columns["error"] = f"Scorer {scorer.name}: {describe(error)}"
    return columns
