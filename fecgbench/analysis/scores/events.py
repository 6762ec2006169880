"""What a mean F1 hides: whether the rare beats are kept, and whether any is made up."""

import math

import numpy as np

from fecgbench.analysis.rhythm.heart_rate import BeatSeries, variability
from fecgbench.analysis.rhythm.marks import Mark, mark_beats
from fecgbench.analysis.scores.beats import match_beats
from fecgbench.values import Indices, Mask

OVERLAP_MS = 50  # Half of an adult's QRS complex.


def invented_beats(true: Indices, reported: Indices, window: float) -> Indices:
    return np.sort(np.delete(reported, match_beats(true, reported, window)[1]))


def score_events(reference: BeatSeries, reported: Indices, twin: Indices, window: float) -> dict[str, int]:
    """Counts of events. `twin` holds the true beats of a second fetus, and `window` is in samples.

    A pause is kept if the beats at both its ends are reported and none is invented between them.
    So a method that reports nothing keeps nothing.
    """
    found, _ = match_beats(reference.samples, reported, window)
    invented = invented_beats(np.append(reference.samples, twin), reported, window)
    kept = np.isin(np.arange(len(reference.samples)), found)
    empty_before = np.diff(np.searchsorted(invented, reference.samples), prepend=0) == 0
    marks = mark_beats(reference)
    early, pause = marks == Mark.EARLY, marks == Mark.AFTER_PAUSE
    return {
        "early_beats": int(early.sum()),
        "early_kept": int((early & kept).sum()),
        "pauses": int(pause.sum()),
        "pauses_kept": int((pause & kept & np.roll(kept, 1) & empty_before).sum()),
        "invented": len(invented),
    }


def under_maternal_qrs(fetal: Indices, maternal: Indices, fs: float) -> Mask:
    """Return which fetal beats lie within `OVERLAP_MS` of one of the mother's."""
    reach, hers = OVERLAP_MS * fs / 1000, np.sort(maternal)
    return np.searchsorted(hers, fetal + reach, side="right") > np.searchsorted(hers, fetal - reach)


def score_overlap(
    reference: BeatSeries, maternal: Indices, reported: Indices, window: float
) -> dict[str, int]:
    """Count the reference beats that lie under one of the mother's QRS complexes, and those of them found."""
    overlapped = under_maternal_qrs(reference.samples, maternal, reference.fs)
    found, _ = match_beats(reference.samples, reported, window)
    return {"overlapped_beats": int(overlapped.sum()), "overlapped_found": int(overlapped[found].sum())}


def variability_errors(reference: BeatSeries, detected: BeatSeries) -> dict[str, float]:
    """Negative where the method makes the rhythm more even than it is. NaN with too few beats."""
    true, found = variability(reference), variability(detected)
    return {
        f"{name}_error_ms": found[f"{name}_ms"] - true[f"{name}_ms"] if true and found else math.nan
        for name in ("rmssd", "stv")
    }
