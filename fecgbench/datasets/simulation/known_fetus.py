"""A fetal ECG made of a recorded QRS complex, drawn P and T waves, and a given rhythm. All at 1 kHz."""

from itertools import pairwise

import numpy as np
from scipy import interpolate, ndimage

from fecgbench.datasets.simulation.rhythms import BeatTimes
from fecgbench.values import Floats

# Peaks are counted from the QRS peak. These give a PR of about 90 to 120 ms and a QT of about 220 to 270.
_P_PEAK_MS, _P_WIDTH_MS = (-110, -85), 11
_T_PEAK_MS, _T_WIDTH_MS = (145, 190), 27
_T_USUAL_RR_MS = 430  # The T wave moves with the cube root of the interval before it (Fridericia).
_LEAD_SPREAD = 0.5  # Other waves have axes of their own: each lead's share differs by this SD.
_VENTRICULAR_WIDENING = 1.7
_LATE_MS = 200  # A beat this long after the recording's end leaves nothing in it.
_SIZE_JITTER = 0.05  # From beat to beat.

# How the shape changes at `shape_change` 1. The mother's breathing moves the electrodes against the fetal
# heart, and so do small movements of the fetus. Autonomic tone changes the waves themselves, the T wave most.
_BREATH_HZ, _BREATH_TURN_DEG, _BREATH_GAIN = (0.2, 0.33), 6, 0.1  # The last two are amplitudes.
_MOVEMENT_DEG, _MOVEMENT_BEATS = 6, 5  # A standard deviation, and that of the Gaussian which smooths it.
_QRS_WIDTH_SD, _P_HEIGHT_SD, _T_HEIGHT_SD, _T_TIME_SD = 0.04, 0.15, 0.2, 0.025  # On a log scale.
_TONE_BEATS = 1  # Smooths those four, so that neighbouring beats are somewhat alike.


def fetal_ecg(
    qrs: Floats,
    rhythm: BeatTimes,
    length: int,
    p_wave: float,
    t_wave: float,
    rng: np.random.Generator,
    shape_change: float = 0.0,
) -> Floats:
    """Draw a fetal ECG of four leads × `length`.

    `p_wave` and `t_wave` are heights over the complex's, each in its largest lead. `shape_change` scales
    every change of shape from beat to beat.
    """
    p_axis, t_axis, wide = (
        _as_high_as(shape * rng.normal(1, _LEAD_SPREAD, (len(qrs), 1)), qrs)
        for shape in (_axis(qrs), _axis(qrs), -stretched(qrs, _VENTRICULAR_WIDENING))
    )
    p_peak, t_peak = rng.uniform(*_P_PEAK_MS), rng.uniform(*_T_PEAK_MS)

    sizes, (tone, motion) = rng.normal(1, _SIZE_JITTER, len(rhythm.beats)), rng.spawn(2)
    widths, t_heights, t_delays, p_heights = (
        np.exp(shape_change * sd * _wander(max(len(rhythm.beats), len(rhythm.atrial)), _TONE_BEATS, tone))
        for sd in (_QRS_WIDTH_SD, _T_HEIGHT_SD, _T_TIME_SD, _P_HEIGHT_SD)
    )
    p_shape, t_bell = p_wave * p_axis * _bell(_P_WIDTH_MS), _bell(_T_WIDTH_MS)

    ecg = np.zeros((len(qrs), length))
    for index, time in enumerate(rhythm.atrial):
        _add(ecg, time + p_peak, p_heights[index] * p_shape)
    for index, (before, time) in enumerate(pairwise(rhythm.beats[rhythm.beats < length + _LATE_MS])):
        complex_, axis = (wide, -_axis(wide)) if rhythm.ventricular[index + 1] else (qrs, t_axis)
        _add(ecg, time, sizes[index] * (stretched(complex_, widths[index]) if shape_change else complex_))
        t_time = time + t_delays[index] * t_peak * np.cbrt((time - before) / _T_USUAL_RR_MS)
        _add(ecg, t_time, t_heights[index] * sizes[index] * t_wave * axis * t_bell)
    return _moved(ecg, rhythm.atrial, shape_change, motion) if shape_change else ecg


def turned(leads: Floats, degrees: float | Floats, rng: np.random.Generator) -> Floats:
    """Four leads as one vector, turned in a random direction by one angle, or by one for each sample."""
    x, y, z = (direction := rng.normal(size=3)) / np.linalg.norm(direction)
    quarter_turn = np.array([[0, -x, -y, -z], [x, 0, -z, y], [y, z, 0, -x], [z, -y, x, 0]])
    # Summed without BLAS, whose rounding varies with its threads: equal samples are what the cache knows.
    across = np.einsum("ij,jt->it", quarter_turn, leads)
    return np.asarray(np.cos(np.radians(degrees)) * leads + np.sin(np.radians(degrees)) * across)


def stretched(qrs: Floats, factor: float) -> Floats:
    """The complex made `factor` times as wide about its middle."""
    reach = qrs.shape[1] // 2
    new_reach = int(reach * factor)
    curve = interpolate.PchipInterpolator(np.arange(-reach, reach + 1), qrs, axis=1)
    return np.asarray(curve(np.arange(-new_reach, new_reach + 1) / factor))


def _moved(ecg: Floats, beats: Floats, amount: float, rng: np.random.Generator) -> Floats:
    """Turn and scale the leads with the mother's breath, and turn them another way as the fetus shifts."""
    times_ms = np.arange(ecg.shape[1])
    breath = np.sin(2 * np.pi * (rng.uniform(*_BREATH_HZ) * times_ms / 1000 + rng.random()))
    ecg = turned(ecg * (1 + amount * _BREATH_GAIN * breath), amount * _BREATH_TURN_DEG * breath, rng)
    movement = np.interp(times_ms, beats, _wander(len(beats), _MOVEMENT_BEATS, rng))
    return turned(ecg, amount * _MOVEMENT_DEG * movement, rng)


def _wander(count: int, smoothing: float, rng: np.random.Generator) -> Floats:
    """Smoothed random values with a standard deviation of 1."""
    values = ndimage.gaussian_filter1d(rng.normal(size=count), smoothing)
    return np.asarray(values / values.std())


def _axis(qrs: Floats) -> Floats:
    """Each lead's largest deflection, as a column."""
    return np.take_along_axis(qrs, np.abs(qrs).argmax(axis=1, keepdims=True), axis=1)


def _as_high_as(shape: Floats, qrs: Floats) -> Floats:
    return np.asarray(shape * np.abs(qrs).max() / np.abs(shape).max())


def _bell(width_ms: int) -> Floats:
    return np.exp(-0.5 * (np.arange(-4 * width_ms, 4 * width_ms + 1) / width_ms) ** 2)


def _add(ecg: Floats, time_ms: float, shape: Floats) -> None:
    """With the shape's middle at the nearest sample, and cut where the recording ends."""
    start = round(time_ms) - shape.shape[1] // 2
    first, last = max(start, 0), min(start + shape.shape[1], ecg.shape[1])
    if first < last:
        ecg[:, first:last] += shape[:, first - start : last - start]
