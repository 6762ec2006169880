"""Which channels hold no ECG, going by their samples."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from scipy.signal import butter, find_peaks, sosfiltfilt

from fecgbench.dsp.sampling import bridge_gaps
from fecgbench.io.source import MIN_ECG_HZ, NO_HEARTBEAT, Channel, Source
from fecgbench.values import Floats, Indices

_EXCERPT_S, _MAX_EXCERPTS = 10, 24
_BEAT_S = 1.5  # So long a stretch holds a beat at any rate from 40 bpm.
_MIN_STRETCHES = 3
_MAX_PARTNERS = 4  # Leads with a clear heartbeat that a doubtful one is compared with.
_QRS_BAND_HZ = (10, 35)  # Above movement and pulse waves, below the mains.
_PULSE_BAND_HZ, _SLOW_BAND_HZ = (1, 6), (0.1, 6)
_QRS_REACH_S, _REFRACTORY_S = 0.05, 0.25
_MAX_MARKER_LEVELS, _MAX_MARKER_CHANGES_HZ = 4, 20  # An idle converter flickers faster.
_ONE_STEP_SHARE = 0.7  # A counter that wraps at four. An ECG falls about as often as it rises.
_ONE_WAY_SHARE = 0.99
_BEAT_CREST = 6  # A stretch's peak over the median size is about 4 in Gaussian noise.
_LOCKED_POWER = 5  # The mean over beats, against what chance leaves of it; noise passes once in 10,000.
_MIN_QRS_POWER = 2e-3  # Breathing has a smaller share in the QRS band, and so has a pulse wave.
_SHARED_NOISE = 0.2  # A lead whose signs agree so with another's helps to cancel its noise.
_ECG = ""


def without_ecg(source: Source, fs: float) -> dict[Channel, str]:
    """Return the channels that show no ECG in any excerpt, and why. A flat or missing one is not judged."""
    verdicts = {channel: Counter[str]() for channel in source.channels}
    for excerpt in _excerpts(source, fs):
        for row, verdict in _judged(excerpt, fs).items():
            verdicts[source.channels[row]][verdict] += 1
        if all(_ECG in counts for counts in verdicts.values()):
            break
    return {c: counts.most_common(1)[0][0] for c, counts in verdicts.items() if counts and _ECG not in counts}


def _excerpts(source: Source, fs: float) -> Iterator[Floats]:
    size = min(round(_EXCERPT_S * fs), source.length)
    if size >= _MIN_STRETCHES * _BEAT_S * fs:
        count = min(-(-source.length // size), _MAX_EXCERPTS)
        for start in np.linspace(0, source.length - size, count).astype(int).tolist():
            yield source.read(start, start + size)


def _judged(excerpt: Floats, fs: float) -> dict[int, str]:
    """Return each row's verdict. The lack of a heartbeat counts only where another channel shows one."""
    verdicts, waves = {}, {}
    for row, samples in enumerate(excerpt):
        known = samples[~np.isnan(samples)]
        if len(known) > len(samples) / 2 and np.ptp(known):
            if reason := _not_a_wave(known, fs):
                verdicts[row] = reason
            else:
                waves[row] = bridge_gaps(samples - known[0])
    sharp = {row: _band(samples, _QRS_BAND_HZ, fs) for row, samples in waves.items()}
    crests = {row: _crest(samples, fs) for row, samples in sharp.items()}
    beating = [row for row, crest in crests.items() if crest > _BEAT_CREST]
    verdicts |= dict.fromkeys(beating, _ECG)
    for row in waves.keys() - beating if beating else ():
        is_lead = any(_belongs_with(sharp[row], sharp[other], fs) for other in beating[:_MAX_PARTNERS])
        # A lead may drift as much as breathing does, but has nothing like a pulse wave's power.
        slow = _band(waves[row], _PULSE_BAND_HZ if is_lead else _SLOW_BAND_HZ, fs)
        is_slow = sharp[row].var() < _MIN_QRS_POWER * slow.var()
        verdicts[row] = "too slow for an ECG" if is_slow else _ECG if is_lead else NO_HEARTBEAT
    return verdicts


def _not_a_wave(samples: Floats, fs: float) -> str:
    steps = np.diff(samples)
    changes = np.flatnonzero(steps)
    steps = steps[changes]
    is_sparse = len(changes) < _MAX_MARKER_CHANGES_HZ * len(samples) / fs
    if is_sparse and len(np.unique(samples)) <= _MAX_MARKER_LEVELS:
        return "only a few levels, as in a marker"
    one_step = np.mean(np.isclose(steps, np.quantile(steps, 0.5, method="lower"), rtol=1e-3, atol=0))
    if one_step > _ONE_STEP_SHARE or max(np.mean(steps > 0), np.mean(steps < 0)) > _ONE_WAY_SHARE:
        return "a counter"
    if np.quantile(np.diff(changes), 0.05) > fs / MIN_ECG_HZ + 1:
        return f"changes less than {MIN_ECG_HZ} times a second"
    return ""


def _band(samples: Floats, band_hz: tuple[float, float], fs: float) -> Floats:
    return np.asarray(sosfiltfilt(butter(4, band_hz, "bandpass", fs=fs, output="sos"), samples))


def _stretch_peaks(sizes: Floats, fs: float) -> Floats:
    width = round(_BEAT_S * fs)
    return np.asarray(sizes[: len(sizes) // width * width].reshape(-1, width).max(axis=1))


def _crest(sharp: Floats, fs: float) -> float:
    """Return how far the peaks stand above the median size in most stretches. A few jolts do not count."""
    sizes = np.abs(sharp)
    floor = max(np.median(sizes), 1e-6 * sizes.max())
    return float(np.quantile(_stretch_peaks(sizes, fs), 0.25, method="lower") / floor)


def _beats(sharp: Floats, fs: float) -> Indices:
    """Return the beats, marked on the same lobe of each complex."""
    upright = max(sharp, -sharp, key=lambda signed: float(np.median(_stretch_peaks(signed, fs))))
    height = np.median(_stretch_peaks(upright, fs)) / 2
    return np.asarray(find_peaks(upright, height=height, distance=_REFRACTORY_S * fs)[0])


def _belongs_with(sharp: Floats, beating: Floats, fs: float) -> bool:
    shares_noise = abs(np.mean(np.sign(sharp) * np.sign(beating))) > _SHARED_NOISE
    return bool(shares_noise or _keeps_time(sharp, _beats(beating, fs), fs))


def _keeps_time(sharp: Floats, beats: Indices, fs: float) -> bool:
    """Whether the mean over another channel's beats stands out, as it does even in a very noisy lead."""
    reach = round(_QRS_REACH_S * fs)
    inside = beats[(beats >= reach) & (beats < len(sharp) - reach)]
    if len(inside) < _MIN_STRETCHES:
        return False
    around = sharp[inside[:, None] + np.arange(-reach, reach)]
    return bool(len(inside) * np.mean(around.mean(axis=0) ** 2) > _LOCKED_POWER * around.var(axis=0).mean())
