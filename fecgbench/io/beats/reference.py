"""Beats that are taken as true: a recording's labels, a reference, or the beats given to `extract`.

A detector's beats may be as wrong as they like, and are scored so. These must be one heart's, and fit their
recording, since a fault in them would be charged to every method.
"""

from dataclasses import dataclass, replace

import numpy as np

from fecgbench.errors import InputError, warn
from fecgbench.io.beats.files import Beats, open_beats
from fecgbench.io.beats.series import StoredBeats, Stretches, is_one_rhythm, names_the_fetus, names_the_mother
from fecgbench.io.source import USUAL_RATES_HZ
from fecgbench.values import Floats, Indices, Mask, Recording

_SAME_BEAT_S = 0.05  # About the length of a fetal QRS complex. Two closer marks are on the same beat.
_SLIPS = 0.01  # Published labels mark a beat twice now and then, as those of adfecgdb's r10 do.
_MAX_BPM = 400  # Beyond any fetal tachycardia.
_MAX_SINUS_BPM = 220
_LONGEST_PAUSE_S = 3.0  # Twice the interval of a fetus in complete heart block.
_CLOCK_SLACK_S = 0.005  # Times that count from the first sample may start at one period instead of zero.
_SLOPE_S, _AVERAGE_REACH_S = 0.01, 0.2  # The flank of a fetal QRS complex, and half an interval.
_FEWEST_AVERAGED, _MOST_AVERAGED, _MOST_LEADS = 15, 150, 8
_STANDS_OUT = 10  # In power. At labels of the wrong rate or record, no peak had twice that of the others.


@dataclass(frozen=True, eq=False)
class MarkedBeats:
    """Beats as samples of a recording, with the stretches for which their author does not vouch."""

    samples: Indices
    unreadable_s: Stretches = ()
    doubtful_s: Stretches = ()


def read_fitting_beats(
    given: Beats, fs: float, length: int, unit: str | None = None, start_s: float | None = None
) -> MarkedBeats:
    """Read the beats of a recording, and check that they fit it.

    Args:
        given: a file, a table or an array.
        fs: the recording's rate in Hz.
        length: its number of samples.
        unit: that of the beats, if the user states one.
        start_s: the time of its first sample, if it has a column of times.

    Raises:
        InputError: there are no beats, some lie outside the recording, or they are not one heart's.
    """
    series = _as_samples(open_beats(given, unit, fs).resolved(fs), fs)
    marked = _fitted(series, fs, length, start_s)
    check_reference(series.source, marked.samples / fs, slips=0)  # One would be reported as an early beat.
    return marked


def read_labels(
    given: Beats, recording: Recording, unit: str | None = None, start_s: float | None = None
) -> tuple[Indices, Stretches]:
    """Return a recording's reference beats, and the stretches that they leave unlabelled.

    `unit` and `start_s` are as for `read_fitting_beats`. Times count before samples, so labels that state
    both may have been made on a copy at another rate.
    """
    fs, length = recording.fs, recording.signals.shape[1]
    series = open_beats(given, unit, fs).resolved(fs)
    marked = _fitted(series, fs, length, start_s)
    check_reference(series.source, marked.samples / fs)
    _check_against_leads(series.source, marked.samples, recording)
    times_s, stated = marked.samples / fs, marked.unreadable_s + marked.doubtful_s
    gaps = unlabelled_stretches(times_s, stated, 0, length / fs)
    if gaps and gaps[-1][1] >= length / fs and (bpm := _usual_bpm(times_s)) > _MAX_SINUS_BPM:
        raise InputError(
            f"{series.source} does not fit its recording: the labels end at {times_s[-1]:.1f} s of "
            f"{length / fs:.1f} s, and give {bpm:.0f} bpm. Were they made at a lower sampling rate than "
            f"{fs:g} Hz? Then give them in seconds."
        )
    if gaps:
        warn(
            f"{series.source} has no labels {describe_stretches(gaps)}, so that time is not scored. If the "
            f"labels were made at another sampling rate than {fs:g} Hz, give them in seconds."
        )
    if not (is_sure := outside(times_s, stated)).any():
        raise InputError(f"{series.source} has beats only in stretches that are doubtful or unreadable.")
    return marked.samples[is_sure], tuple(sorted(stated + gaps))


def check_reference(source: str, times_s: Floats, slips: float = _SLIPS) -> None:
    """Refuse sorted times that cannot be one heart's beats. Up to the share `slips` may be marked twice."""
    # A rate that falls to a third is uneven too, but it has no interval that is too short for a heart.
    if not is_one_rhythm(times_s) and np.diff(times_s).min() < 60 / _MAX_BPM:
        raise InputError(
            f"{source} has beats that are too crowded for one heart. It may mix several hearts, records "
            "or channels, or mark each beat twice. Keep one series."
        )
    if (bpm := _usual_bpm(times_s)) > _MAX_BPM:
        raise InputError(
            f"{source}: its labels give {bpm:.0f} bpm, which is faster than any fetal heart. Check their "
            "unit, and whether they were made at another sampling rate."
        )
    if len(close := np.flatnonzero(np.diff(times_s) < _SAME_BEAT_S)):
        first, second = times_s[close[0] :][:2]
        message = (
            f"{source} marks a beat twice: those at {first:.3f} s and {second:.3f} s are under "
            f"{1000 * _SAME_BEAT_S:g} ms apart. Remove one, or check the unit and the rate."
        )
        if len(close) > slips * len(times_s):
            raise InputError(message)
        warn(message)


def unlabelled_stretches(times_s: Floats, stated: Stretches, start_s: float, stop_s: float) -> Stretches:
    """Return the stretches that are too long without a beat for a pause, apart from the `stated` ones.

    Each keeps half a usual interval from the labels beside it, so that those are still scored.
    """
    margin = min(30 / _usual_bpm(times_s), _LONGEST_PAUSE_S / 4) if len(times_s) > 1 else _SAME_BEAT_S
    known = sorted([*((time - margin, time + margin) for time in times_s.tolist()), *stated])
    gaps, reached = [], start_s
    for first, last in [*known, (stop_s, stop_s)]:
        if first - reached > _LONGEST_PAUSE_S - margin:
            gaps.append((reached, first))
        reached = max(reached, last)
    return tuple(gaps)


def outside(times_s: Floats, stretches: Stretches) -> Mask:
    """Return which times lie in none of the stretches."""
    kept = np.ones(len(times_s), bool)
    for start_s, stop_s in stretches:
        kept &= (times_s <= start_s) | (times_s >= stop_s)
    return kept


def describe_stretches(stretches: Stretches) -> str:
    """Return words such as "from 2.0 to 9.5 s and in 3 more stretches"."""
    (start_s, stop_s), others = stretches[0], len(stretches) - 1
    more = f" and in {others} more stretch{'es' if others > 1 else ''}" if others else ""
    return f"from {start_s:.1f} to {stop_s:.1f} s{more}"


def _usual_bpm(times_s: Floats) -> float:
    return 60 / max(float(np.median(np.diff(times_s))), 1e-9) if len(times_s) > 1 else 0.0


def _as_samples(series: StoredBeats, fs: float) -> StoredBeats:
    """If a table has both samples and times, the samples count, and the times must agree with them."""
    if series.samples is None:
        return series
    samples, times_s = np.sort(series.samples), series.seconds()
    for beat in np.flatnonzero(np.abs(samples - times_s * fs) > 1 + _CLOCK_SLACK_S * fs):
        raise InputError(
            f"{series.source} does not fit a sampling rate of {fs:g} Hz: it has sample {samples[beat]:.0f} "
            f"at {times_s[beat]:.3f} s. Check the rate, or keep only the column that is right."
        )
    return replace(series, values=samples, unit="samples", fs=fs)


def _fitted(series: StoredBeats, fs: float, length: int, start_s: float | None) -> MarkedBeats:
    name, duration_s = series.source, length / fs
    if not len(series.values):
        raise InputError(f"{name} holds no beats.")
    if names_the_mother(series.label) and not names_the_fetus(series.label):
        raise InputError(
            f"{name} calls its beats {series.label!r}, which are the mother's. Give the fetus's."
        )
    samples = np.rint(_from_first_sample(series, duration_s, start_s) * fs).astype(np.int64)
    if late := np.count_nonzero(samples > length):  # One past the end is the last sample, counted from 1.
        advice = "Correct that value." if late == 1 < len(samples) else "Check their unit and the rate."
        raise InputError(
            f"{name} does not fit its recording: {late:,} of its {len(samples):,} beats lie beyond the end. "
            f"The last is sample {samples[-1]} ({samples[-1] / fs:.1f} s), and the recording's last is "
            f"{length - 1} ({duration_s:.1f} s). Samples count from 0, at {fs:g} Hz. {advice}"
        )
    for first_s, _ in series.unreadable_s + series.doubtful_s:
        if first_s > duration_s:
            raise InputError(
                f"{name} does not fit its recording: it marks a stretch at {first_s:.1f} s, and the "
                f"recording ends at {duration_s:.1f} s."
            )
    return MarkedBeats(np.minimum(samples, length - 1), series.unreadable_s, series.doubtful_s)


def _check_against_leads(name: str, samples: Indices, recording: Recording) -> None:
    """Catch labels whose complexes plainly lie elsewhere. A fetus that is too faint to see proves nothing."""
    fs, length = recording.fs, recording.signals.shape[1]
    at, beside, offset_s = _steepest(samples, recording)
    if at >= _STANDS_OUT * beside:
        return
    for label_fs in USUAL_RATES_HZ:
        moved = np.rint(samples * fs / label_fs).astype(np.int64)
        if label_fs != fs and moved[-1] <= length:
            at_moved, beside_moved, _ = _steepest(moved, recording)
            if at_moved > _STANDS_OUT * max(beside_moved, at):
                raise InputError(
                    f"{name} does not fit its recording: the labels lie on complexes only if they count "
                    f"samples at {label_fs:g} Hz, and not at {fs:g} Hz. Check both rates, or give the labels "
                    "in seconds."
                )
    if beside > _STANDS_OUT * at:
        warn(
            f"{name} seems shifted: the complexes in the leads come {1000 * abs(offset_s):.0f} ms "
            f"{'after' if offset_s > 0 else 'before'} the labels. Check that both start at the same time."
        )


def _steepest(samples: Indices, recording: Recording) -> tuple[float, float, float]:
    """Return the peak power of the median beat's slope at the labels and beside them, and the peak's time."""
    fs, leads = recording.fs, recording.signals[:_MOST_LEADS]
    lag, reach = max(round(_SLOPE_S * fs / 2), 1), round(_AVERAGE_REACH_S * fs)
    inner = samples[(samples >= reach + lag) & (samples < leads.shape[1] - reach - lag)]
    if len(inner) < _FEWEST_AVERAGED:
        return 0, 0, 0
    offsets = np.arange(-reach, reach, lag)
    places = inner[:: len(inner) // _MOST_AVERAGED + 1, None] + offsets
    slopes = np.nan_to_num(leads[:, places + lag] - leads[:, places - lag])
    sizes = np.abs(slopes).mean(axis=(1, 2))[:, None]
    power = ((np.median(slopes, axis=1) / np.where(sizes > 0, sizes, 1)) ** 2).sum(axis=0)
    is_at = np.abs(offsets) <= _SAME_BEAT_S * fs
    return power[is_at].max(), power[~is_at].max(), offsets[power.argmax()] / fs


def _from_first_sample(series: StoredBeats, duration_s: float, start_s: float | None) -> Floats:
    """Times may be on the clock of a recording whose own column of times does not start at zero."""
    times_s = series.seconds()
    if series.unit == "samples" or start_s is None or abs(start_s) <= _CLOCK_SLACK_S:
        return times_s
    if times_s[0] < start_s or times_s[-1] > start_s + duration_s:
        return times_s
    if times_s[-1] > duration_s:
        return times_s - start_s
    if series.samples is None:
        warn(
            f"The times of {series.source} are counted from the recording's first sample, but the "
            f"recording's own times start at {start_s:.15g} s. If the labels are on that clock, "
            f"subtract {start_s:.15g} s from them."
        )
    return times_s
