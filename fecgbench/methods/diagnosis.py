"""Name the likely mistake when a user's beats fit no heart, or a user's canceller leaves the mother in."""

from collections.abc import Callable
from typing import Any

import numpy as np

from fecgbench.errors import warn
from fecgbench.values import Extraction, Floats, Indices

_POSSIBLE_BPM = (30, 400)  # From complete heart block to beyond any fetal tachycardia.
_LEAST_COVER = 0.6  # Indices at half the rate cover 0.5 of a record.
_FEWEST_BEATS = 3
_HALF_QRS_S = 0.05
_MOST_LEFT = 0.5  # Of the energy of her median QRS complex. A canceller that works leaves next to none.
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


def watched_canceller(cancel: Callable[..., Any], lead: Floats, fs: float, maternal_beats: Indices) -> Any:
    """Call a user's canceller, and warn if the mother's QRS complex is still in what it returns."""
    half = round(_HALF_QRS_S * fs)
    windows = (maternal_beats[:, None] + np.arange(-half, half)).clip(0, len(lead) - 1)
    before = lead[windows]  # A copy, since the canceller may change the lead.
    residual = cancel(lead, fs, maternal_beats)
    is_wave = isinstance(residual, np.ndarray) and residual.shape == lead.shape and residual.dtype.kind == "f"
    if is_wave and len(windows) >= _FEWEST_BEATS:  # The pipeline refuses any other result.
        given, left = (np.linalg.norm(np.median(one, axis=0)) for one in (before, residual[windows]))
        if left > np.sqrt(_MOST_LEFT) * given:
            warn(
                "The canceller left most of the mother's QRS complex in a lead. It must return the lead "
                "minus its estimate of her ECG, and not that estimate."
            )
    return residual
