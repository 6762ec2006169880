"""A heart as a current dipole: Gaussian waves in three dimensions, seen through a turning lead field."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from fecgbench.values import Floats, Indices

# One row for each of P, Q, R, S and T: the dipole's x, y and z at the wave's peak.
_WAVE_VECTORS = np.array(
    [[0.07, 0.08, -0.02], [-0.12, -0.05, -0.22], [1.0, 0.55, 0.25], [-0.25, -0.2, 0.4], [0.24, 0.13, -0.12]]
)
_T_WAVE = 4
_MAYER_WAVE_HZ = 0.1  # The slow rhythm of blood pressure, which the heart rate follows.


@dataclass(frozen=True)
class Dipole:
    centres_s: tuple[float, ...]
    """When P, Q, R, S and T peak at `usual_bpm`, counted from R."""
    widths_s: tuple[float, ...]
    usual_bpm: float
    breathing_turn_rad: float
    """How far the mother's breathing turns the heart against the electrodes."""
    drift_turn_rad: float
    """How far it turns over minutes, as posture changes or the fetus moves."""


MOTHER = Dipole((-0.16, -0.026, 0, 0.028, 0.25), (0.022, 0.008, 0.010, 0.009, 0.045), 80, 0.12, 0.05)
FETUS = Dipole((-0.09, -0.012, 0, 0.013, 0.17), (0.011, 0.004, 0.005, 0.004, 0.026), 140, 0.04, 0.25)


def beat_samples(
    bpm: float, breathing_hz: float, length: int, fs: float, rng: np.random.Generator
) -> Indices:
    """R peaks whose intervals follow breathing, the Mayer wave and a slow drift, with some jitter."""
    rhythms_hz = np.array([breathing_hz, _MAYER_WAVE_HZ, 1 / rng.uniform(40, 120)])
    depths = np.array([0.02, 0.02, 0.04])
    phases = rng.uniform(0, 2 * np.pi, 3)
    beats, time_s = [], rng.uniform(0.2, 0.8) * 60 / bpm
    while (sample := round(time_s * fs)) < length:
        beats.append(sample)
        swing = float(depths @ np.sin(2 * np.pi * rhythms_hz * time_s + phases))
        time_s += 60 / bpm * (1 + swing + 0.005 * rng.normal())
    return np.array(beats, dtype=np.int64)


def surface_ecg(
    heart: Dipole,
    beats: Indices,
    breathing_hz: float,
    shape: tuple[int, int],
    fs: float,
    rng: np.random.Generator,
) -> Floats:
    """Channels × samples through a random lead field, scaled so that the usual QRS peak is 1."""
    channels, length = shape
    vectors = _WAVE_VECTORS * rng.uniform(0.7, 1.3, _WAVE_VECTORS.shape)
    # Orthonormal, so that the leads together see the dipole from every side, though one alone may not.
    lead_field = np.linalg.qr(rng.normal(size=(channels, 3))).Q
    lead_field /= np.abs(lead_field @ vectors.T).max(axis=1).mean()
    poses = lead_field @ _turns(heart, beats / fs, breathing_hz, rng)
    intervals_s = np.gradient(beats) / fs if len(beats) > 1 else [60 / heart.usual_bpm] * len(beats)

    ecg = np.zeros(shape)
    for beat, pose, interval_s in zip(beats, poses, intervals_s, strict=True):
        centres, widths = np.array(heart.centres_s), np.array(heart.widths_s)
        centres[_T_WAVE] *= np.sqrt(interval_s * heart.usual_bpm / 60)  # Bazett's rule.
        start = max(0, beat + int((centres - 5 * widths).min() * fs))
        stop = min(length, beat + int((centres + 5 * widths).max() * fs))
        times_s = (np.arange(start, stop) - beat) / fs
        waves = np.exp(-0.5 * ((times_s - centres[:, None]) / widths[:, None]) ** 2)
        ecg[:, start:stop] += pose @ (vectors.T * rng.normal(1, 0.02, len(vectors))) @ waves
    return ecg


def _turns(heart: Dipole, times_s: Floats, breathing_hz: float, rng: np.random.Generator) -> Floats:
    """The heart's rotation matrix at each time."""
    axis = rng.normal(size=3)
    breath = np.sin(2 * np.pi * breathing_hz * times_s)[:, None] * axis / np.linalg.norm(axis)
    drift = np.sin(2 * np.pi * times_s[:, None] / rng.uniform(90, 600, 3) + rng.uniform(0, 2 * np.pi, 3))
    angles = heart.breathing_turn_rad * breath + heart.drift_turn_rad * drift
    return np.asarray(Rotation.from_rotvec(angles).as_matrix())
