"""Read a fetal heart rate trace as a cardiotocogram (CTG): its baseline, accelerations and decelerations."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import ndimage

from fecgbench.analysis.rhythm import (
    EPOCH_S,
    SERIES_HZ,
    BeatSeries,
    RhythmReading,
    epoch_changes,
    rate_series,
)
from fecgbench.dsp.sampling import true_runs
from fecgbench.errors import InputError
from fecgbench.values import Floats, Mask

# The baseline is the level at which the rate rests longest, and it moves only where much time supports that.
# Events have FIGO's size and length. Constants marked "fitted" were set on the experts' marks of 33 FHRMA
# traces (Boudet et al. 2019). Nothing here is a diagnosis.

MIN_BASELINE_S = 120  # Clinical practice asks for two minutes of signal before it names a baseline.
_LEVELS_BPM = np.arange(30.0, 321.0)  # From complete heart block to the fastest tachycardia.
_MAX_FS = 1000

# A Doppler monitor that loses the fetus often shows a scrap of the mother's rate, or of a doubled one.
_SUSPECT_ISLAND_S, _SUSPECT_JUMP_BPM = 30, 25

_EPOCH_S = 15  # The baseline has one value for each.
_BASELINE_REACH_S = (
    300  # A baseline speaks for ten minutes, so none is given farther than this from a sample.
)
_STEADY_S, _STEADY_BPM = 30, 15  # Fitted. A rate that swings more than this in that time counts for less.
_BAND_BPM = 5  # Fitted. The standard deviation of the resting rate around its baseline.
_USUAL_BPM, _USUAL_REACH_BPM = 135, 320  # Fitted. Between two levels, the one nearer the normal range wins.
_MOVE_COST_S_PER_BPM = 6.5  # Fitted. So 45 bpm up and back must last ten minutes to be a new baseline.
_DRIFT_S = 90  # Fitted. The standard deviation of the window in which the baseline is refined.

_MIN_EVENT_S, _MIN_EVENT_BPM = 15, 15  # FIGO 2015.
_MIN_AREA_BPM_S = {"acceleration": 150, "deceleration": 300}  # Fitted. Experts pass over thin spikes.
_TREND_S, _TREND_BPM = 5, 5  # An event is sought where the rate, smoothed so much, is this far off.
_PEAK_S = 1.5  # Its size is read after this much smoothing, so that one beat does not set it.
_MAX_BRIDGE_S = 15  # A gap as long as an event may hide the end of one.


@dataclass(frozen=True, eq=False)
class CtgReading:
    """What `ctg` read in a trace."""

    baseline: Floats
    """In bpm, for each sample. NaN if the trace is too short, and in the middle of a long gap."""
    events: pd.DataFrame
    """In order of time: `kind`, `start_s`, `stop_s`, and `size_bpm`, the height or depth (both positive)."""


def ctg(bpm: ArrayLike, fs: float = 4) -> CtgReading:
    """Find the baseline, accelerations and decelerations of a fetal heart rate trace.

    Args:
        bpm: the rate at even times, shape (samples,). NaN, or any value outside 30 to 320, is missing.
        fs: samples of the trace per second.

    Returns:
        The baseline and the events. With under two minutes of signal there are neither.

    Raises:
        InputError: `bpm` is not one series of numbers, or `fs` is no rate.
    """
    rate = _checked(bpm, fs)
    known = _without_artefacts(rate, fs)
    baseline, events = np.full(len(rate), np.nan), []
    if known.sum() >= MIN_BASELINE_S * fs:
        bridged = np.interp(np.arange(len(rate)), np.flatnonzero(known), rate[known])
        baseline = _baseline(bridged, known, fs)
        for kind, sign in (("acceleration", 1), ("deceleration", -1)):
            found = _excursions(sign * (bridged - baseline), known, fs, _MIN_AREA_BPM_S[kind])
            events += [(kind, *event) for event in found]
        baseline[ndimage.distance_transform_edt(~known) > _BASELINE_REACH_S * fs] = np.nan
    types = {"kind": str, "start_s": float, "stop_s": float, "size_bpm": float}
    table = pd.DataFrame(events, columns=list(types)).astype(types)
    return CtgReading(baseline, table.sort_values("start_s", ignore_index=True))


def _checked(bpm: ArrayLike, fs: float) -> Floats:
    if not isinstance(fs, Real) or not 1 / _EPOCH_S <= fs <= _MAX_FS:
        raise InputError(
            f"fs={fs!r} is not allowed. Give the trace's samples per second, from 1/{_EPOCH_S} to {_MAX_FS}."
        )
    try:
        rate = np.ma.filled(np.ma.asarray(bpm, dtype=float), np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"The trace must be heart rates in bpm, with NaN where missing: {error}") from None
    if rate.ndim == 0 or rate.size not in rate.shape:
        raise InputError(f"The trace must be one series of heart rates, but its shape is {rate.shape}.")
    return np.ravel(rate)


def _without_artefacts(rate: Floats, fs: float) -> Mask:
    """Return which samples to use: the possible rates, less short islands between gaps that stand apart."""
    known: Mask = (rate >= _LEVELS_BPM[0]) & (rate <= _LEVELS_BPM[-1])
    islands = true_runs(known)
    for (_, last_stop), (start, stop), (next_start, _) in zip(
        islands, islands[1:], islands[2:], strict=False
    ):
        jumps = rate[start] - rate[last_stop - 1], rate[stop - 1] - rate[next_start]
        apart = min(jumps) > _SUSPECT_JUMP_BPM or max(jumps) < -_SUSPECT_JUMP_BPM
        if apart and stop - start < _SUSPECT_ISLAND_S * fs:
            known[start:stop] = False
    return known


def _baseline(rate: Floats, known: Mask, fs: float) -> Floats:
    """Choose a level for each epoch over the whole trace at once, then let it follow slow drift."""
    seconds = _seconds_at_each_level(rate, known, fs)
    support = ndimage.gaussian_filter1d(seconds, _BAND_BPM, mode="constant") * _BAND_BPM * math.sqrt(math.tau)
    level = _best_path(support * np.exp(-np.abs(_LEVELS_BPM - _USUAL_BPM) / _USUAL_REACH_BPM))

    # The mean of the rates near each level. Rates far from it get no weight, so a step stays a step.
    nearby = ndimage.gaussian_filter1d(seconds, _DRIFT_S / _EPOCH_S, axis=0)
    for _ in range(2):
        weights = nearby * np.exp(-0.5 * ((_LEVELS_BPM - level[:, None]) / _BAND_BPM) ** 2)
        # The level itself counts as one second in a window, and so stands where there is no signal.
        own = _EPOCH_S / (_DRIFT_S * math.sqrt(math.tau))
        level = (weights @ _LEVELS_BPM + own * level) / (weights.sum(axis=1) + own)
    return np.interp(np.arange(len(rate)) / fs, (np.arange(len(level)) + 0.5) * _EPOCH_S, level)


def _seconds_at_each_level(rate: Floats, known: Mask, fs: float) -> Floats:
    """Return epochs × levels: the time that the rate spent there, with unsteady time counting for less."""
    width = max(1, round(_STEADY_S * fs))
    swing_squared = ndimage.uniform_filter1d((rate - ndimage.uniform_filter1d(rate, width)) ** 2, width)
    weights = known / fs / np.sqrt(1 + swing_squared / _STEADY_BPM**2)
    epochs = (np.arange(len(rate)) / fs // _EPOCH_S).astype(int)
    levels = np.round(ndimage.gaussian_filter1d(rate, _PEAK_S * fs) - _LEVELS_BPM[0]).astype(int)
    seconds = np.zeros((epochs[-1] + 1, len(_LEVELS_BPM)))
    np.add.at(seconds, (epochs, levels), weights)
    return seconds


def _best_path(support: Floats) -> Floats:
    """Return the levels with the most support in all, less the cost of each move (the Viterbi algorithm)."""
    cost = _MOVE_COST_S_PER_BPM * _LEVELS_BPM
    totals = support.copy()
    for before, now in itertools.pairwise(totals):
        from_below = np.maximum.accumulate(before + cost) - cost
        from_above = np.maximum.accumulate((before - cost)[::-1])[::-1] + cost
        now += np.maximum(from_below, from_above)
    path = [totals[-1].argmax()]
    for before in totals[-2::-1]:
        path.append((before - np.abs(cost - cost[path[-1]])).argmax())
    return _LEVELS_BPM[path[::-1]]


def _excursions(offset: Floats, known: Mask, fs: float, min_area: float) -> Iterator[tuple[float, ...]]:
    """Yield the start, stop and size of each event in which `offset`, in bpm, is positive."""
    away = (offset > 0) & (ndimage.gaussian_filter1d(offset, _TREND_S * fs) > _TREND_BPM)
    for start, stop in true_runs(~known):
        if stop - start > _MAX_BRIDGE_S * fs:
            away[start:stop] = False
    peaks = ndimage.gaussian_filter1d(offset, _PEAK_S * fs)
    for start, stop in true_runs(away):
        seen = start + np.flatnonzero(known[start:stop])  # A gap adds nothing to length, size or area.
        if len(seen) < _MIN_EVENT_S * fs:
            continue
        size = peaks[seen].max()
        if size >= _MIN_EVENT_BPM and offset[seen].sum() / fs >= min_area:
            yield seen[0] / fs, (seen[-1] + 1) / fs, size


# From a fetus's beats to its cardiotocogram: the rate trace, what `ctg` reads in it, and its variation.

_EPOCHS_PER_MINUTE = round(60 / EPOCH_S)
_MIN_SIGNAL_S = 30  # Dawes-Redman analysis passes over a minute of which more than half is lost.


@dataclass(frozen=True, eq=False)
class Cardiotocogram:
    """A fetal rate trace at `SERIES_HZ`, from the recording's first sample, with what was read in it."""

    bpm: Floats
    """NaN where a beat is doubtful or ectopic, and where there is none."""
    baseline: Floats
    """In bpm, for each sample. All NaN if the trace is too short."""
    events: pd.DataFrame
    """The accelerations and decelerations, as `ctg` gives them."""
    stv_by_minute_ms: Floats
    """Short-term variation in each whole minute. NaN if it touches a deceleration, or is mostly lost."""

    @property
    def has_baseline(self) -> bool:
        return bool(np.isfinite(self.baseline).any())


def cardiotocogram(rhythm: RhythmReading, duration_s: float) -> Cardiotocogram:
    """Read the trusted beats of a recording as a cardiotocogram, with the ectopic ones left out."""
    bpm = rate_series(rhythm.without_ectopics, np.arange(0, duration_s, 1 / SERIES_HZ))
    read = ctg(bpm, SERIES_HZ)
    stv_ms = _stv_by_minute(rhythm.usual, int(duration_s // 60))
    for event in read.events[read.events.kind == "deceleration"].to_dict("records"):
        stv_ms[int(event["start_s"] // 60) : int(np.ceil(event["stop_s"] / 60))] = np.nan
    return Cardiotocogram(bpm, read.baseline, read.events, stv_ms)


def _stv_by_minute(beats: BeatSeries, minutes: int) -> Floats:
    rr_ms, minute = np.nan_to_num(beats.trusted_rr_ms), (beats.times_s // 60).astype(int)
    signal_s = np.bincount(minute, rr_ms, minutes)[:minutes] / 1000
    epochs = minutes * _EPOCHS_PER_MINUTE
    changes = epoch_changes(beats, epochs)[:epochs].reshape(minutes, _EPOCHS_PER_MINUTE)
    # The first change of a minute is from the minute before, which may hold a deceleration.
    means = np.ma.masked_invalid(changes[:, 1:]).mean(axis=1).filled(np.nan)
    return np.where(signal_s >= _MIN_SIGNAL_S, means, np.nan)
