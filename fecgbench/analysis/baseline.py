"""The baseline of a fetal heart rate trace: the level at which the rate rests.

It is found in three steps, with one value for each epoch of 15 s:

1. Choose the levels at which the rate spends most time, at a cost for each move.
2. Apply FIGO's ten-minute boundary. A change of the rate that lasts longer is a new baseline however large
   it is, and a shorter one is an event however small.
3. Let the levels follow slow drift.

Constants marked "fitted" were set on the experts' marks of 33 FHRMA traces (Boudet et al. 2019).
"""

import itertools
import math
from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from fecgbench.dsp.sampling import true_runs
from fecgbench.values import Floats, Indices, Mask

LEVELS_BPM = np.arange(30.0, 321.0)  # From complete heart block to the fastest tachycardia.
USUAL_BPM = (110, 160)  # FIGO 2015: the normal range of a baseline.
LASTING_S = 600  # FIGO 2015: a change that lasts longer is a change of baseline.
MIN_BASELINE_S = 120  # Clinical practice asks for two minutes of signal before it names a baseline.
MIN_KNOWN_SHARE = 0.5  # A stretch of which more is missing is not known to have lasted.
EPOCH_S = 15
PEAK_S = 1.5  # The rate is read after this much smoothing, so that one beat does not set a level or a size.

_LASTING_EPOCHS, _MIN_EPOCHS = LASTING_S // EPOCH_S, MIN_BASELINE_S // EPOCH_S
_SHIFT_BPM = 12  # A change of level. It is an event's 15 bpm, less what the resting rate adds to a peak.
_UNBROKEN = 0.85  # A rate that is back for more of the time shows repeated events, and no new baseline.
_STEADY_S, _STEADY_BPM = 30, 15  # Fitted. A rate that swings more than this in that time counts for less.
_BAND_BPM = 5  # Fitted. The standard deviation of the resting rate around its baseline.
_MIDDLE_BPM, _MIDDLE_REACH_BPM = 135, 320  # Fitted. Between two levels, the one nearer the normal range wins.
_MOVE_COST_S_PER_BPM = 6.5  # Fitted. The seconds of support that it takes to move the baseline by 1 bpm.
_DRIFT_S = 90  # Fitted. The standard deviation of the window in which the baseline follows drift.


def find_baseline(rate: Floats, known: Mask, fs: float) -> Floats:
    """Return the baseline in bpm for each sample.

    Args:
        rate: the trace in bpm, within `LEVELS_BPM`, with its gaps bridged.
        known: which samples were measured.
        fs: samples of the trace per second.
    """
    epochs = (np.arange(len(rate)) / fs // EPOCH_S).astype(int)
    seconds = _seconds_at_each_level(rate, known, fs, epochs)
    support = ndimage.gaussian_filter1d(seconds, _BAND_BPM, mode="constant") * _BAND_BPM * math.sqrt(math.tau)
    support *= np.exp(-np.abs(LEVELS_BPM - _MIDDLE_BPM) / _MIDDLE_REACH_BPM)
    mean_rate, known_share = (np.bincount(epochs, values) / np.bincount(epochs) for values in (rate, known))

    level = _best_path(support)
    for shift, away_share in _shifts(mean_rate - level):
        # How long a shift at either end of the trace lasts is not known. `_with_ends_settled` decides.
        is_at_end = shift.start == 0 or shift.stop == len(level)
        is_long = shift.stop - shift.start > (_MIN_EPOCHS if is_at_end else _LASTING_EPOCHS)
        if is_at_end and not is_long:  # It counts also if it ends a step that began under ten minutes before.
            before = shift.start - _LASTING_EPOCHS if shift.start else shift.stop + _LASTING_EPOCHS
            offset = level[np.clip(before, 0, len(level) - 1)] - np.median(mean_rate[shift])
            is_long = abs(offset) < _SHIFT_BPM / 2
        if is_long and away_share >= _UNBROKEN and known_share[shift].mean() >= MIN_KNOWN_SHARE:
            level[shift] = _best_path(support[shift])
    level = _with_ends_settled(_without_passing_shifts(level))

    for shift, _ in _shifts(mean_rate - level):
        seconds[shift] = 0  # Or the drift would follow a long, shallow event.
    level = _drifted(level, seconds)
    return np.interp(np.arange(len(rate)) / fs, (np.arange(len(level)) + 0.5) * EPOCH_S, level)


def _seconds_at_each_level(rate: Floats, known: Mask, fs: float, epochs: Indices) -> Floats:
    """Return epochs × levels: the time that the rate spent there, with unsteady time counting for less."""
    width = max(1, round(_STEADY_S * fs))
    swing_squared = ndimage.uniform_filter1d((rate - ndimage.uniform_filter1d(rate, width)) ** 2, width)
    weights = known / fs / np.sqrt(1 + swing_squared / _STEADY_BPM**2)
    levels = np.round(ndimage.gaussian_filter1d(rate, PEAK_S * fs) - LEVELS_BPM[0]).astype(int)
    seconds = np.zeros((epochs[-1] + 1, len(LEVELS_BPM)))
    np.add.at(seconds, (epochs, levels), weights)
    return seconds


def _best_path(support: Floats) -> Floats:
    """Return the levels with the most support in all, less the cost of each move (the Viterbi algorithm)."""
    cost = _MOVE_COST_S_PER_BPM * LEVELS_BPM
    totals = support.copy()
    for before, now in itertools.pairwise(totals):
        from_below = np.maximum.accumulate(before + cost) - cost
        from_above = np.maximum.accumulate((before - cost)[::-1])[::-1] + cost
        now += np.maximum(from_below, from_above)
    path = [totals[-1].argmax()]
    for before in totals[-2::-1]:
        path.append((before - np.abs(cost - cost[path[-1]])).argmax())
    return LEVELS_BPM[path[::-1]]


def _shifts(offset: Floats) -> Iterator[tuple[slice, float]]:
    """Yield each run of epochs in which the rate holds another level, and the share of it that is spent away.

    `offset` is the rate less the baseline, in bpm. The rate counts as away while it is over halfway to the
    other level.
    """
    held = ndimage.median_filter(offset, _MIN_EPOCHS + 1, mode="reflect")  # A usual event does not move it.
    for sign in (1, -1):
        for start, stop in true_runs(sign * held > _SHIFT_BPM / 2):
            size = np.median(sign * held[start:stop])
            is_away = sign * offset[start:stop] > size / 2
            # A small event beside the shift would lengthen it. Keep the part with the most net time away.
            net = np.cumsum([0, *np.where(is_away, 1, -1)])
            last = int(np.argmax(net - np.minimum.accumulate(net)))
            first = int(np.argmin(net[: last + 1]))
            if size >= _SHIFT_BPM and first < last:
                yield slice(start + first, start + last), float(is_away[first:last].mean())


def _without_passing_shifts(level: Floats) -> Floats:
    """Flatten each peak and trough of the levels that is over within ten minutes.

    The time between two long decelerations is a peak too. So the peak or trough that lies farthest from the
    trace's ordinary level is flattened first.
    """
    level, ordinary = level.copy(), np.clip(np.median(level), *USUAL_BPM)
    while True:
        padded, passing = np.pad(level, _LASTING_EPOCHS, "edge"), []
        for flatten in (ndimage.grey_opening, ndimage.grey_closing):
            flat = flatten(padded, _LASTING_EPOCHS + 1)[_LASTING_EPOCHS:-_LASTING_EPOCHS]
            runs = (slice(*run) for run in true_runs(flat != level))
            passing += [(run, flat[run]) for run in runs if _is_passing(level, run, flat[run])]
        if not passing:
            return level
        run, flat = max(passing, key=lambda shift: np.abs(level[shift[0]] - ordinary).max())
        level[run] = flat


def _is_passing(level: Floats, run: slice, flat: Floats) -> bool:
    """Return whether a peak or trough is an event, and not a return to a baseline that has lasted before."""

    def has_lasted(levels: Floats) -> bool:
        return bool(
            np.count_nonzero(np.abs(np.delete(level, run) - np.median(levels)) < _SHIFT_BPM / 2)
            > _LASTING_EPOCHS
        )

    is_return = has_lasted(level[run]) and not has_lasted(flat)
    return bool(np.abs(level[run] - flat).max() >= _SHIFT_BPM and not is_return)


def _with_ends_settled(level: Floats) -> Floats:
    """Flatten a shift within ten minutes of either end, where it is an event that is under way."""
    level = level.copy()
    for inward, is_start in ((level[::-1], False), (level, True)):  # Views, which start at that end.
        reach = min(_LASTING_EPOCHS - 2, len(level) - 1)  # A move may be placed an epoch off.
        # The level at that time may lie on the shift's slope. Those near it, farther in, show where it rests.
        beyond = inward[reach : reach + 2 * _MIN_EPOCHS]
        inner = np.median(beyond[np.abs(beyond - beyond[0]) <= abs(inward[0] - beyond[0])])
        if abs(inward[0] - inner) >= _SHIFT_BPM:
            length = int(np.argmax((inward - inner) * (inward[0] - inner) <= 0))
            if not _is_baseline_at_end(inward, length, is_start):
                inward[:length] = inner
    return level


def _is_baseline_at_end(inward: Floats, length: int, is_start: bool) -> bool:
    """Return whether a level at one end of the trace is a baseline, though under ten minutes of it are seen.

    Otherwise the normal rate before or after a long bradycardia would be an acceleration.

    Args:
        inward: the trace's levels, from that end on.
        length: the epochs before they reach the next level.
        is_start: whether the trace starts there, or ends.
    """
    outer, inner, others = inward[0], inward[length], inward[length:]
    is_usual = USUAL_BPM[0] <= outer <= USUAL_BPM[1]
    if is_usual and (np.abs(others[: 3600 // EPOCH_S] - outer) < _SHIFT_BPM / 2).any():
        return True  # It is the baseline at another time in that hour.
    if is_start:  # There is no earlier baseline from which it could be an event.
        is_nearer_normal = abs(outer - _MIDDLE_BPM) < abs(inner - _MIDDLE_BPM)
        return bool(is_nearer_normal or (is_usual and 2 * length >= _LASTING_EPOCHS))
    # A rise to a usual rate is a recovery. A fall to one is a deceleration, if the fast rate has lasted.
    is_brief_fast = inner > USUAL_BPM[1] and len(others) < _LASTING_EPOCHS
    return bool(is_usual and (inner < USUAL_BPM[0] or is_brief_fast))


def _drifted(level: Floats, seconds: Floats) -> Floats:
    """Move each level to the mean of the rates near it. Rates far off get no weight, so a step stays one."""
    nearby = ndimage.gaussian_filter1d(seconds, _DRIFT_S / EPOCH_S, axis=0)
    # The level itself counts as one second in a window, and so stands where there is no signal.
    own = EPOCH_S / (_DRIFT_S * math.sqrt(math.tau))
    for _ in range(2):
        weights = nearby * np.exp(-0.5 * ((LEVELS_BPM - level[:, None]) / _BAND_BPM) ** 2)
        level = (weights @ LEVELS_BPM + own * level) / (weights.sum(axis=1) + own)
    return level
