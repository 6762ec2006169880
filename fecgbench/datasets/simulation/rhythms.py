"""Fetal rhythms, healthy and not, as the times of the atria's and the ventricles' beats."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from fecgbench.values import Floats, Indices, Mask

_USUAL_RR_MS = (385, 480)  # 125 to 156 bpm.
_SWINGS = ((0.9, 0.004), (0.1, 0.012), (0.035, 0.02))  # (Hz, share): breathing, blood pressure, activity.
_JITTER_MS = 2.5
_MARGIN_MS = 4000  # The heart beats before the recording starts, and after it ends.
_BEATS_BETWEEN_EVENTS = (7, 14)
_EARLY_BY = (0.2, 0.4)  # A premature beat comes this share of the interval too soon.
_RUN_BPM, _RUN_MS = (220, 260), 8000  # Re-entrant tachycardia.
_ESCAPE_BPM = (50, 75)  # The ventricles' own rate, when no atrial beat reaches them.
_DECELERATION_DEPTH, _DECELERATION_MS = (0.3, 0.45), 24_000  # The rate falls by some 40 to 65 bpm.


@dataclass(frozen=True, eq=False)
class BeatTimes:
    """Times are in ms, and reach beyond both ends of the recording."""

    beats: Floats
    atrial: Floats
    """When each atrial beat would reach the ventricles. Its P wave comes before that."""
    ventricular: Mask
    """For each beat, whether it starts in the ventricles, and so has another shape."""


def make_rhythm(name: str, length_ms: int, rng: np.random.Generator) -> BeatTimes:
    """The healthy rhythm is drawn first, so that every rhythm of one seed departs from the same one."""
    return RHYTHMS[name](_sinus(length_ms, rng), length_ms, rng)


def _sinus(length_ms: int, rng: np.random.Generator) -> Floats:
    usual, (hertz, depths) = rng.uniform(*_USUAL_RR_MS), np.transpose(_SWINGS)
    # Twice as many as fit, since early beats that reset the rhythm use them up sooner.
    even = usual * np.arange(2 * (length_ms + 2 * _MARGIN_MS) // usual)
    start, phases = -_MARGIN_MS - usual * rng.random(), rng.uniform(0, 2 * np.pi, len(hertz))
    swing = np.sin(2 * np.pi * np.outer(even / 1000, hertz) + phases) @ depths
    return np.asarray(start + np.cumsum(usual * (1 + swing) + rng.normal(0, _JITTER_MS, len(even))))


def _conducted(beats: Floats) -> BeatTimes:
    return BeatTimes(beats, beats, np.zeros(len(beats), bool))


def _now_and_then(sinus: Floats, rng: np.random.Generator) -> Indices:
    chosen = np.cumsum(rng.integers(*_BEATS_BETWEEN_EVENTS, len(sinus), endpoint=True))
    return np.asarray(chosen[chosen < len(sinus)])


def _advances(sinus: Floats, rng: np.random.Generator) -> Floats:
    """How much too soon each beat comes; 0 for most."""
    chosen, advances = _now_and_then(sinus, rng), np.zeros(len(sinus))
    advances[chosen] = rng.uniform(*_EARLY_BY, len(chosen)) * (sinus[chosen] - sinus[chosen - 1])
    return advances


def _steady(sinus: Floats, length_ms: int, rng: np.random.Generator) -> BeatTimes:
    return _conducted(sinus)


def _early(sinus: Floats, length_ms: int, rng: np.random.Generator) -> BeatTimes:
    return _conducted(sinus - _advances(sinus, rng))


def _reset(sinus: Floats, length_ms: int, rng: np.random.Generator) -> BeatTimes:
    return _conducted(sinus - np.cumsum(_advances(sinus, rng)))


def _ventricular(sinus: Floats, length_ms: int, rng: np.random.Generator) -> BeatTimes:
    advances = _advances(sinus, rng)
    return BeatTimes(sinus - advances, sinus, advances > 0)


def _dropped(sinus: Floats, length_ms: int, rng: np.random.Generator) -> BeatTimes:
    return replace(_conducted(np.delete(sinus, _now_and_then(sinus, rng))), atrial=sinus)


def _bigeminy(sinus: Floats, length_ms: int, rng: np.random.Generator) -> BeatTimes:
    advance = rng.uniform(*_EARLY_BY) * np.median(np.diff(sinus))
    return _conducted(sinus - advance * (np.arange(len(sinus)) % 2))


def _run(sinus: Floats, length_ms: int, rng: np.random.Generator) -> BeatTimes:
    interval, duration = 60_000 / rng.uniform(*_RUN_BPM), min(_RUN_MS, length_ms / 3)
    last = np.searchsorted(sinus, rng.uniform(0.25, 0.5) * length_ms)
    run = np.cumsum(rng.normal(interval, _JITTER_MS / 2, round(duration / interval)))
    return _conducted(np.concatenate([sinus[: last + 1], sinus[last] + run, sinus[last + 1 :] + run[-1]]))


def _two_to_one(sinus: Floats, length_ms: int, rng: np.random.Generator) -> BeatTimes:
    return replace(_conducted(sinus[::2]), atrial=sinus)


def _complete_block(sinus: Floats, length_ms: int, rng: np.random.Generator) -> BeatTimes:
    intervals = rng.normal(60_000 / rng.uniform(*_ESCAPE_BPM), _JITTER_MS, len(sinus))
    return replace(_conducted(sinus[0] + np.cumsum(intervals)), atrial=sinus)


def _deceleration(sinus: Floats, length_ms: int, rng: np.random.Generator) -> BeatTimes:
    depth, duration = rng.uniform(*_DECELERATION_DEPTH), min(_DECELERATION_MS, 0.8 * length_ms)
    beats = [sinus[0]]
    for interval in np.diff(sinus):
        phase = np.clip((beats[-1] - length_ms / 2) / duration, -0.5, 0.5)
        beats.append(beats[-1] + interval / (1 - depth * np.cos(np.pi * phase) ** 2))
    return _conducted(np.array(beats))


RHYTHMS: dict[str, Callable[[Floats, int, np.random.Generator], BeatTimes]] = {
    "steady": _steady,
    "early": _early,
    "reset": _reset,
    "ventricular": _ventricular,
    "dropped": _dropped,
    "bigeminy": _bigeminy,
    "run": _run,
    "two_to_one": _two_to_one,
    "complete_block": _complete_block,
    "deceleration": _deceleration,
}
