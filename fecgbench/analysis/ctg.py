"""Read a fetal heart rate trace as a cardiotocogram (CTG): its baseline, events and long stretches.

Events have FIGO's size and length. Constants marked "fitted" were set on the experts' marks of 33 FHRMA
traces (Boudet et al. 2019). Nothing here is a diagnosis.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import ndimage

from fecgbench.analysis import baseline as baselines
from fecgbench.analysis.baseline import LASTING_S, MIN_BASELINE_S, MIN_KNOWN_SHARE, PEAK_S, USUAL_BPM
from fecgbench.analysis.rate_trace import even_trace, is_heart_rate
from fecgbench.analysis.rhythm import (
    EPOCH_S,
    SERIES_HZ,
    BeatSeries,
    RhythmReading,
    epoch_changes,
    rate_series,
)
from fecgbench.dsp.sampling import true_runs
from fecgbench.values import Floats, Mask

PROLONGED_S = 180  # FIGO 2015 calls a longer deceleration prolonged.

# A Doppler monitor that loses the fetus often shows a scrap of the mother's rate, or of a doubled one.
_SUSPECT_ISLAND_S, _SUSPECT_JUMP_BPM = 30, 25

_MIN_EVENT_S, _MIN_EVENT_BPM = 15, 15  # FIGO 2015.
_MIN_AREA_BPM_S = {"acceleration": 150, "deceleration": 300}  # Fitted. Experts pass over thin spikes.
_TREND_S, _TREND_BPM = 5, 5  # An event is sought where the rate, smoothed so much, is this far off.
_MAX_BRIDGE_S = 15  # A gap as long as an event may hide the end of one.
_PAST_MOVE_BPM = 10  # An event passes the baselines on both sides of it by more than the resting rate does.

_EVENT_TYPES = {"kind": str, "start_s": float, "stop_s": float, "size_bpm": float}
_STRETCH_TYPES = {"kind": str, "start_s": float, "stop_s": float, "median_bpm": float}
_Row = tuple[str, float, float, float]


def _table(rows: list[_Row], types: dict[str, type]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=list(types)).astype(types).sort_values("start_s", ignore_index=True)


@dataclass(frozen=True, eq=False)
class CtgReading:
    """What `ctg` read in a trace. Times are in seconds from its first sample.

    Attributes:
        baseline: in bpm, for each sample. NaN if the trace is too short, and in the middle of a long gap.
        events: a row for each, in order of time: `kind` (acceleration or deceleration), `start_s`, `stop_s`,
            and `size_bpm`, the height or depth (both positive).
        stretches: a row for each time that the baseline is below 110 or above 160 bpm for over ten minutes:
            `kind` (slow or fast), `start_s`, `stop_s` and `median_bpm`.
    """

    baseline: Floats
    events: pd.DataFrame
    stretches: pd.DataFrame = field(default_factory=lambda: _table([], _STRETCH_TYPES))


def ctg(bpm: ArrayLike, fs: float | None = None) -> CtgReading:
    """Find the baseline, accelerations and decelerations of a fetal heart rate trace.

    A change of the rate that lasts over ten minutes is a new baseline, and a shorter one is an event.

    Args:
        bpm: the rate, shape (samples,). NaN, or any value outside 30 to 320, is missing. A pandas Series
            may have a time index, which need not be even.
        fs: samples of the trace per second. By default the time index gives it, and without one it is 4.

    Returns:
        The baseline, the events, and the long slow or fast stretches. With under two minutes of signal
        there are none of them.

    Raises:
        InputError: `bpm` is not one series of rates in bpm, or its index or `fs` gives no usable rate.

    Warns:
        SignalWarning: many values are no heart rates, or `fs` overrules a time index.

    Examples:
        >>> import numpy as np
        >>> import fecgbench
        >>> bpm = np.full(20 * 60 * 4, 140.0)
        >>> bpm[2400:3600] = 100
        >>> fecgbench.ctg(bpm, fs=4).events[["kind", "start_s", "stop_s", "size_bpm"]].round()
                   kind  start_s  stop_s  size_bpm
        0  deceleration    600.0   900.0      40.0
    """
    trace = even_trace(bpm, fs)
    reading = _read(trace.bpm, trace.fs)
    return replace(reading, baseline=trace.at_given_times(reading.baseline))


def _read(rate: Floats, fs: float) -> CtgReading:
    known = _without_artefacts(rate, fs)
    if known.sum() < MIN_BASELINE_S * fs:
        return CtgReading(np.full(len(rate), np.nan), _table([], _EVENT_TYPES))
    bridged = np.interp(np.arange(len(rate)), np.flatnonzero(known), rate[known])
    baseline = baselines.find_baseline(bridged, known, fs)
    events = [
        *_events("acceleration", bridged, baseline, known, fs),
        *_events("deceleration", -bridged, -baseline, known, fs),
    ]
    # A baseline speaks for the ten minutes around it, so none is given farther than that from a sample.
    baseline[ndimage.distance_transform_edt(~known) > LASTING_S / 2 * fs] = np.nan
    stretches = list(_stretches(rate, baseline, known, fs))
    return CtgReading(baseline, _table(events, _EVENT_TYPES), _table(stretches, _STRETCH_TYPES))


def _without_artefacts(rate: Floats, fs: float) -> Mask:
    """Return which samples to use: the possible rates, less short islands between gaps that stand apart."""
    known = is_heart_rate(rate)
    islands = true_runs(known)
    for (_, last_stop), (start, stop), (next_start, _) in zip(
        islands, islands[1:], islands[2:], strict=False
    ):
        jumps = rate[start] - rate[last_stop - 1], rate[stop - 1] - rate[next_start]
        apart = min(jumps) > _SUSPECT_JUMP_BPM or max(jumps) < -_SUSPECT_JUMP_BPM
        if apart and stop - start < _SUSPECT_ISLAND_S * fs:
            known[start:stop] = False
    return known


def _events(kind: str, rate: Floats, baseline: Floats, known: Mask, fs: float) -> Iterator[_Row]:
    """Yield each event in which `rate` lies above `baseline`. For decelerations, give both negated."""
    offset = rate - baseline
    away = (offset > 0) & (ndimage.gaussian_filter1d(offset, _TREND_S * fs) > _TREND_BPM)
    for start, stop in true_runs(~known):
        if stop - start > _MAX_BRIDGE_S * fs:
            away[start:stop] = False
    peaks, peak_rates = ndimage.gaussian_filter1d([offset, rate], PEAK_S * fs)
    margin = round(baselines.EPOCH_S * fs)
    for start, stop in true_runs(away):
        seen = start + np.flatnonzero(known[start:stop])  # A gap adds nothing to length, size or area.
        if len(seen) < _MIN_EVENT_S * fs or offset[seen].sum() / fs < _MIN_AREA_BPM_S[kind]:
            continue
        # The way from one baseline to the next is far from both, but it is no event.
        highest_baseline = baseline[max(start - margin, 0) : stop + margin].max()
        size = peaks[seen].max()
        if size >= _MIN_EVENT_BPM and peak_rates[seen].max() - highest_baseline >= _PAST_MOVE_BPM:
            yield kind, seen[0] / fs, (seen[-1] + 1) / fs, size


def _stretches(rate: Floats, baseline: Floats, known: Mask, fs: float) -> Iterator[_Row]:
    """Yield each stretch of over ten minutes in which the baseline lies outside the usual range."""
    whole_bpm = baseline.round()  # As it is reported, so that a baseline of 160 is never called fast.
    for kind, outside in (("slow", whole_bpm < USUAL_BPM[0]), ("fast", whole_bpm > USUAL_BPM[1])):
        for start, stop in true_runs(outside):
            seen = start + np.flatnonzero(known[start:stop])
            length = seen[-1] + 1 - seen[0] if len(seen) else 0
            if length > LASTING_S * fs and len(seen) >= MIN_KNOWN_SHARE * length:
                yield kind, seen[0] / fs, (seen[-1] + 1) / fs, float(np.median(rate[seen]))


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
    """The accelerations and decelerations, as `ctg` gives them, with `median_bpm` and `under_way`.

    The latter is true of an event in which the known trace ends.
    """
    stretches: pd.DataFrame
    """The long slow and fast stretches, likewise."""
    stv_by_minute_ms: Floats
    """Short-term variation in each whole minute. NaN if it touches a deceleration, or is mostly lost."""

    @property
    def has_baseline(self) -> bool:
        return bool(np.isfinite(self.baseline).any())


def cardiotocogram(rhythm: RhythmReading, duration_s: float) -> Cardiotocogram:
    """Read the trusted beats of a recording as a cardiotocogram, with the ectopic ones left out."""
    bpm = rate_series(rhythm.without_ectopics, np.arange(0, duration_s, 1 / SERIES_HZ))
    read = _read(bpm, SERIES_HZ)
    stv_ms = _stv_by_minute(rhythm.usual, int(duration_s // 60))
    for event in read.events[read.events.kind == "deceleration"].to_dict("records"):
        stv_ms[int(event["start_s"] // 60) : int(np.ceil(event["stop_s"] / 60))] = np.nan
    spans = (read.events[["start_s", "stop_s"]].to_numpy() * SERIES_HZ).round().astype(int)
    medians = np.array([np.nanmedian(bpm[start:stop]) for start, stop in spans], float)
    # An event is seen to be over only if the rate is known for some seconds after it.
    known_s = np.flatnonzero(np.isfinite(bpm)) / SERIES_HZ
    last_s = known_s[-_TREND_S * SERIES_HZ :].min(initial=np.inf)
    events, stretches = (
        table.assign(under_way=table.stop_s > last_s)
        for table in (read.events.assign(median_bpm=medians), read.stretches)
    )
    return Cardiotocogram(bpm, read.baseline, events, stretches, stv_ms)


def _stv_by_minute(beats: BeatSeries, minutes: int) -> Floats:
    rr_ms, minute = np.nan_to_num(beats.trusted_rr_ms), (beats.times_s // 60).astype(int)
    signal_s = np.bincount(minute, rr_ms, minutes)[:minutes] / 1000
    epochs = minutes * _EPOCHS_PER_MINUTE
    changes = epoch_changes(beats, epochs)[:epochs].reshape(minutes, _EPOCHS_PER_MINUTE)
    # The first change of a minute is from the minute before, which may hold a deceleration.
    means = np.ma.masked_invalid(changes[:, 1:]).mean(axis=1).filled(np.nan)
    return np.where(signal_s >= _MIN_SIGNAL_S, means, np.nan)
