"""Whether a recording's samples fit the sampling rate that was given for them.

At half the true rate the fetal heart beats as an adult's does, and would be shown as the mother's.
Two things are known of any recording and reveal this: the mains frequency, and the mother's QRS complex.
"""

import numpy as np
from scipy import ndimage, signal

from fecgbench.dsp.filters import MAINS_HZ
from fecgbench.dsp.sampling import bridge_gaps
from fecgbench.io.source import USUAL_RATES_HZ, Source
from fecgbench.values import Floats

_EXCERPT_S, _MIN_EXCERPT_S, _MAX_LEADS = 30, 8, 8
_SPECTRUM_S = 4  # This gives bins of 0.25 Hz.
_NEIGHBOURS = np.repeat([True, False, True], [11, 5, 11])  # The bins within 3 Hz of a line, but not its own.
_MAINS_DRIFT_HZ = 0.15
# A line's power over its strongest neighbour's. Tape recorders leave lines of up to 50 at their true rate.
_FAINT_LINE, _STRONG_LINE = 8, 100
_MATERNAL_BAND_HZ, _QRS_BAND_HZ = (4, 12), (4, 40)  # The fetal QRS has little power in the first.
_LONGEST_RR_S, _REFRACTORY_S, _QRS_REACH_S = 2, 0.3, 0.15
_BEAT_SHARE = 0.4  # A peak with less of the usual beat's power may be a fetal beat or a T wave.
_MIN_BEATS, _MIN_BEAT_POWER = 4, 8  # A beat's power over the median power.
# The public abdominal recordings have 69 to 141 bpm, and a QRS whose mean frequency is over 11 Hz.
_SLOW_BPM, _WIDE_QRS_HZ = 58, 10.5


def doubt_about_rate(leads: Source) -> str:
    """Return a warning if the hum or the heartbeat suggests another sampling rate, and "" if not."""
    fs, size = leads.fs, min(round(_EXCERPT_S * leads.fs), leads.length)
    if size < _MIN_EXCERPT_S * fs:
        return ""
    start = (leads.length - size) // 2
    excerpt = bridge_gaps(leads.read(start, start + size)[:_MAX_LEADS])
    excerpt = excerpt[np.ptp(excerpt, axis=1) > 0]
    if not len(excerpt):
        return ""
    bpm, qrs_hz = _largest_heart(excerpt, fs)
    hums = _hum_at_each_rate(excerpt, fs)
    in_place = hums.pop(fs)[0]
    question = f"Was {leads.name} really sampled at {fs:g} Hz?"
    advice = "If the rate is wrong, so is every result: give the right one with --fs (fs= in Python)."
    for true_fs in sorted(hums, key=hums.__getitem__, reverse=True):
        height, line_hz = hums[true_fs]
        if true_fs > fs:
            is_mains = height > max(in_place, _FAINT_LINE if bpm < _SLOW_BPM else _STRONG_LINE)
        else:  # A line above the mains may be a harmonic that a notch filter has left.
            is_mains = height > _FAINT_LINE > in_place and _is_usual(*_largest_heart(excerpt, true_fs))
        if is_mains:
            finding = f"It has a hum at {line_hz:.3g} Hz, which at {true_fs:g} Hz would be the mains."
            return f"{question} {finding} {advice}"
    if bpm < _SLOW_BPM and qrs_hz < _WIDE_QRS_HZ and in_place < _FAINT_LINE:
        finding = f"Its largest QRS complexes are too wide for that rate, and come at only {bpm:.0f} bpm."
        return f"{question} {finding} {advice}"
    return ""


def _hum_at_each_rate(excerpt: Floats, fs: float) -> dict[float, tuple[float, float]]:
    """Return the height and frequency of the line that would be the mains, for `fs` and each usual rate."""
    hertz, power = signal.welch(excerpt, fs, nperseg=round(_SPECTRUM_S * fs), average="median")
    around = ndimage.maximum_filter(power, footprint=_NEIGHBOURS[None])
    heights = (power / np.maximum(around, np.finfo(float).tiny)).max(axis=0)
    hums = {}
    for true_fs in (fs, *(rate for rate in USUAL_RATES_HZ if 1.1 < max(rate / fs, fs / rate) < 4.2)):
        off_hz = np.abs(hertz[:, None] - np.multiply(MAINS_HZ, fs / true_fs)).min(axis=1)
        near = np.where(off_hz <= _MAINS_DRIFT_HZ * fs / true_fs + 0.5 / _SPECTRUM_S, heights, 0)
        hums[true_fs] = float(near.max()), float(hertz[near.argmax()])
    return hums


def _is_usual(bpm: float, qrs_hz: float) -> bool:
    return bpm > _SLOW_BPM and qrs_hz > _WIDE_QRS_HZ


def _largest_heart(excerpt: Floats, fs: float) -> tuple[float, float]:
    """Return its rate in bpm and the mean frequency of its QRS in Hz, or NaN if none beats steadily."""
    low, broad = (
        signal.sosfiltfilt(signal.butter(2, band_hz, "bandpass", fs=fs, output="sos"), excerpt)
        for band_hz in (_MATERNAL_BAND_HZ, _QRS_BAND_HZ)
    )
    noise = np.maximum(np.median(np.abs(low), axis=1), 1e-3 * np.abs(low).max(axis=1))[:, None]
    power = ndimage.uniform_filter1d(((low / noise) ** 2).sum(axis=0), round(0.1 * fs))
    usual = np.median(np.maximum.reduceat(power, np.arange(0, len(power), round(_LONGEST_RR_S * fs))))
    beats = signal.find_peaks(power, height=_BEAT_SHARE * usual, distance=_REFRACTORY_S * fs)[0]
    reach = round(_QRS_REACH_S * fs)
    beats = beats[(beats > reach) & (beats < len(power) - reach)]
    if len(beats) < _MIN_BEATS or usual < _MIN_BEAT_POWER * np.median(power):
        return np.nan, np.nan
    short, interval, long = np.quantile(np.diff(beats), [0.1, 0.5, 0.9])
    if long - short > interval / 2:  # Tall ectopic beats, which are wide, can hide the others.
        return np.nan, np.nan
    cycles = (broad / noise)[:, beats[:, None] + np.arange(-reach, reach)]
    radians = np.sqrt((np.diff(cycles) ** 2).sum(axis=(0, 2)) / (cycles**2).sum(axis=(0, 2)))
    return float(60 * fs / interval), float(np.median(radians) * fs / (2 * np.pi))
