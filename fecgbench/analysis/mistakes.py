"""Why a method's beats are wrong: each mistake's likely cause, and two faults of a whole case.

All times are in seconds, and sorted.
"""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from fecgbench.analysis.scores import OVERLAP_MS
from fecgbench.values import Floats, Mask

_NEAR_S = 0.1  # Beyond the tolerance, a quarter of a fetal RR interval. Further off, it is another beat.
_STRETCH_BEATS = 9  # About 4 s. A track at another rate finds a quarter of them by chance.
_LEAST_DELAY_S = 0.015  # Detectors and annotators mark different peaks of one QRS, which lie this close.
_DELAY_JITTER_S, _MATERNAL_JITTER_S = 0.01, 0.025  # The mother's QRS is over twice as wide.
_MOST = 0.7  # The share of detections that makes a delay constant. Chance gives under 0.2.
_FEWEST_BEATS = 10

ON_MOTHER, LATE, EARLY = "On the mother's QRS", "Late", "Early"
WRONG_TRACK, SILENT, OTHER = "Wrong track", "No detections", "Other"
CAUSES = (ON_MOTHER, LATE, EARLY, WRONG_TRACK, SILENT, OTHER)
CAUSES_NOTE = (
    "Each false detection and each missed beat is counted once. In a stretch where most of "
    f"{_STRETCH_BEATS} successive beats are missed, the method is on a wrong track, or else gives no "
    f"detections. Elsewhere, a mistake within {OVERLAP_MS} ms of a maternal beat is on the mother's QRS, "
    "and a false detection just beside a missed beat is late or early, as is that beat. Where a method has a "
    "constant delay, or a stretch of its detections lies on the mother's beats, that comes first."
)


@dataclass(frozen=True)
class Mistakes:
    """What went wrong in one case."""

    causes: Counter[str]
    """How many false detections and missed beats each of `CAUSES` explains."""
    delay_ms: float | None
    """How far the detections trail the reference beats, if they do so by a constant time."""
    follows_mother: bool
    knows_mother: bool
    """If false, no mistake could be put down to the mother."""


def explain_mistakes(
    found_s: Floats, missed_s: Floats, correct_s: Floats, false_s: Floats, maternal_s: Floats, window_s: float
) -> Mistakes:
    """Put each mistake down to a cause, and say whether the method is delayed or follows the mother.

    Args:
        found_s: the reference beats that have a detection.
        missed_s: those that have none.
        correct_s: the detections that have a reference beat.
        false_s: those that have none.
        maternal_s: the mother's beats, or none if they are not known.
        window_s: how far a correct detection may lie from its beat.
    """
    reference, detected = np.sort(np.r_[found_s, missed_s]), np.sort(np.r_[correct_s, false_s])
    if _is_near(maternal_s, reference, _MATERNAL_JITTER_S).sum() > _MOST * len(maternal_s):
        maternal_s = maternal_s[:0]  # Whatever found these beats was following the fetus.
    delay_s, count = _usual_offset(detected, reference, _DELAY_JITTER_S)
    is_delayed = count >= max(_FEWEST_BEATS, _MOST * len(detected)) and abs(delay_s) >= _LEAST_DELAY_S

    times = np.r_[false_s, missed_s]
    is_false = np.arange(len(times)) < len(false_s)
    # From each missed beat to the nearest false detection, whichever of the two the mistake is.
    gap_s = np.r_[offsets(false_s, missed_s), -offsets(missed_s, false_s)]
    is_shifted = np.r_[
        _is_near(false_s - delay_s, missed_s, window_s), _is_near(missed_s + delay_s, false_s, window_s)
    ]
    is_on_mother = _is_near(times, maternal_s, OVERLAP_MS / 1000)
    is_lost = _is_in_stretch(times, reference, np.isin(reference, missed_s))
    is_detected = _is_near(maternal_s, false_s, OVERLAP_MS / 1000)
    # A method that has lost the fetus may take only every second or third of her beats.
    takes_some = is_lost & _is_in_stretch(times, false_s, is_on_mother[is_false])
    is_hers = is_false & is_on_mother & (_is_in_stretch(times, maternal_s, is_detected) | takes_some)
    follows_mother = not is_delayed and (
        _follows(false_s, maternal_s, reference)
        or bool(is_hers.sum() >= max(_FEWEST_BEATS, len(false_s) / 2))
    )
    is_beside = np.abs(gap_s) <= window_s + _NEAR_S
    rules = [
        (is_delayed & is_shifted, LATE if delay_s > 0 else EARLY),
        (is_hers | (follows_mother & is_false & is_on_mother), ON_MOTHER),
        (is_lost & ~_is_near(times, false_s, 1.0), SILENT),
        (is_lost, WRONG_TRACK),
        (is_on_mother, ON_MOTHER),
        (is_beside & (gap_s > 0), LATE),
        (is_beside, EARLY),
    ]
    causes = np.select([holds for holds, _ in rules], [cause for _, cause in rules], OTHER)
    delay_ms = 1000 * delay_s if is_delayed else None
    return Mistakes(Counter(causes.tolist()), delay_ms, follows_mother, len(maternal_s) > 0)


def offsets(times: Floats, beats: Floats) -> Floats:
    """Return how long after the nearest beat each time is, or infinity if there is no beat."""
    if not len(beats):
        return np.full(len(times), np.inf)
    gaps: Floats = times - beats[np.searchsorted((beats[:-1] + beats[1:]) / 2, times)]
    return gaps


def _is_near(times: Floats, beats: Floats, reach_s: float) -> Mask:
    return np.abs(offsets(times, beats)) <= reach_s


def _usual_offset(times: Floats, beats: Floats, jitter_s: float) -> tuple[float, int]:
    """Return the commonest offset of the times from a neighbouring beat, and how many of them have it."""
    if not len(times) or len(beats) < 2:
        return 0.0, 0
    after = np.searchsorted(beats, times).clip(1, len(beats) - 1)
    gaps = np.sort(np.r_[times - beats[after - 1], times - beats[after]])
    starts, stops = np.searchsorted(gaps, gaps - jitter_s), np.searchsorted(gaps, gaps + jitter_s, "right")
    counts = stops - starts
    # In a steady rhythm, late for one beat is just as often early for the next. The shorter offset is taken.
    likely = np.flatnonzero(counts >= 0.9 * counts.max())
    best = likely[np.abs(gaps[likely]).argmin()]
    return float(np.median(gaps[starts[best] : stops[best]])), int(counts[best])


def _follows(false_s: Floats, maternal_s: Floats, reference: Floats) -> bool:
    """Whether most false detections keep time with the mother, and most of her beats have one."""
    count = _usual_offset(false_s, maternal_s, _MATERNAL_JITTER_S)[1]
    scored = _is_near(maternal_s, reference, 1.0).sum() if len(reference) else len(maternal_s)
    return bool(count >= max(_FEWEST_BEATS, _MOST * len(false_s), scored / 2))


def _is_in_stretch(times: Floats, beats: Floats, is_marked: Mask) -> Mask:
    """Whether most of the beats around each time are marked."""
    if len(beats) < _STRETCH_BEATS:
        return np.zeros(len(times), bool)
    totals = np.r_[0, np.cumsum(is_marked)]
    first = (np.searchsorted(beats, times) - _STRETCH_BEATS // 2).clip(0, len(beats) - _STRETCH_BEATS)
    is_inside: Mask = totals[first + _STRETCH_BEATS] - totals[first] > _STRETCH_BEATS / 2
    return is_inside
