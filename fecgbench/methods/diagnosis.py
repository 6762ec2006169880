"""Name the likely mistake when a user's method returns beats that no heart could make."""

import numpy as np

from fecgbench.values import Extraction, Floats, Indices

_POSSIBLE_BPM = (30, 400)  # From complete heart block to beyond any fetal tachycardia.
_LEAST_COVER = 0.6  # Indices at half the rate cover 0.5 of a record.
_FEWEST_BEATS = 3
_AXES = "Signals are channels × samples, so the first lead is signals[0], and filters need axis=-1."
_GAPS = (
    "The signals hold NaN for missing samples, which a filter spreads over the rest of the lead. "
    "Fill them first, as with np.nan_to_num."
)


def diagnose(
    found: Extraction, signals: Floats, fs: float, reference: Indices | None, is_python: bool = True
) -> str | None:
    """Return what is amiss with the beats, or None. For a method in Python, add the likely cause.

    The words are the same for every case, so that a run can count them.
    """
    amiss = _symptom_and_cause(found, signals, fs, reference)
    return amiss and (" ".join(amiss) if is_python else amiss[0])


def _symptom_and_cause(
    found: Extraction, signals: Floats, fs: float, reference: Indices | None
) -> tuple[str, str] | None:
    beats = found.fetal_beats
    has_no_fetus = reference is not None and len(reference) < _FEWEST_BEATS
    if has_no_fetus or (len(beats) and not found.fetal_detected):
        return None
    has_gaps = bool(np.isnan(signals).any())
    if len(beats) < _FEWEST_BEATS:
        cause = _GAPS if has_gaps else f"Check its threshold and its axes. {_AXES}"
        return "gave almost no beats.", cause
    bpm = 60 * fs / max(float(np.median(np.diff(beats))), 1)
    is_possible = _POSSIBLE_BPM[0] <= bpm <= _POSSIBLE_BPM[1]
    if beats[-1] < _LEAST_COVER * signals.shape[1]:
        start = "gave beats only in the first part of the record."
        if has_gaps and np.isnan(signals[:, : beats[-1] + round(fs)]).any() and is_possible:
            return start, _GAPS
        return start, "If it resamples, scale the indices back: np.rint(beats * fs / new_fs)."
    if beats[-1] - beats[0] < _LEAST_COVER * signals.shape[1]:
        return (
            "gave beats only in a part of the record.",
            "If it works in pieces, join the beats of them all.",
        )
    if bpm > _POSSIBLE_BPM[1]:
        return (
            f"gave beats at over {_POSSIBLE_BPM[1]} bpm.",
            "Keep one peak for each complex, as with find_peaks(..., distance=0.25 * fs): "
            "the distance is in samples.",
        )
    if is_possible:
        return None
    return f"gave beats at under {_POSSIBLE_BPM[0]} bpm.", "Its threshold may be too high."
