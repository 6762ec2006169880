"""A small method of the kind you might write. It knows nothing of fecgbench."""

import numpy as np
from scipy import signal


def detect(signals, fs, low_hz=10.0, high_hz=45.0):
    """Fetal beats as sample indices. `signals` is channels × samples, with NaN for a missing sample."""
    band = signal.butter(2, [low_hz, high_hz], "bandpass", fs=fs, output="sos")
    leads = signal.sosfiltfilt(band, np.nan_to_num(signals))
    mother = peaks(np.linalg.norm(leads, axis=0), fs, shortest_rr_s=0.45)

    # Subtract her median beat from each of her beats.
    offsets = np.arange(-round(0.1 * fs), round(0.1 * fs))
    whole = mother[(mother + offsets[0] >= 0) & (mother + offsets[-1] < leads.shape[1])]
    cycles = whole[:, None] + offsets
    leads[:, cycles] -= np.median(leads[:, cycles], axis=1, keepdims=True)

    # Of the beats that each lead gives, keep the steadiest series.
    series = [peaks(np.abs(lead), fs, shortest_rr_s=0.3) for lead in leads]
    return min(series, key=lambda beats: np.abs(np.diff(beats, 2)).mean())


def peaks(envelope, fs, shortest_rr_s):
    height = 0.4 * np.quantile(envelope, 0.99)
    return signal.find_peaks(envelope, height=height, distance=shortest_rr_s * fs)[0]
