"""A fetal ECG made of a recorded QRS complex, drawn P and T waves, and a given rhythm. All at 1 kHz."""

import numpy as np
from scipy import interpolate

from fecgbench.datasets.simulation.rhythms import Rhythm
from fecgbench.values import Floats

# Peaks are counted from the QRS peak. These give a PR of about 90 to 120 ms and a QT of about 220 to 270.
_P_PEAK_MS, _P_WIDTH_MS = (-110, -85), 11
_T_PEAK_MS, _T_WIDTH_MS = (145, 190), 27
_T_USUAL_RR_MS = 430  # The T wave moves with the cube root of the interval before it (Fridericia).
_LEAD_SPREAD = 0.5  # Of each lead's share in another wave than the QRS, whose axis that wave does not keep.
_VENTRICULAR_WIDENING = 1.7
_SIZE_JITTER = 0.05  # From beat to beat.


def fetal_ecg(
    qrs: Floats, rhythm: Rhythm, length: int, p_wave: float, t_wave: float, rng: np.random.Generator
) -> Floats:
    """Channels × `length`. `p_wave` and `t_wave` are heights over the complex's, each in its largest lead."""
    p_axis, t_axis, wide = (
        _as_high_as(shape * rng.normal(1, _LEAD_SPREAD, (len(qrs), 1)), qrs)
        for shape in (_axis(qrs), _axis(qrs), -stretched(qrs, _VENTRICULAR_WIDENING))
    )
    p_peak, t_peak = rng.uniform(*_P_PEAK_MS), rng.uniform(*_T_PEAK_MS)

    ecg = np.zeros((len(qrs), length))
    for time in rhythm.atrial:
        _add(ecg, time + p_peak, p_wave * p_axis * _bell(_P_WIDTH_MS))
    intervals, sizes = np.diff(rhythm.beats), rng.normal(1, _SIZE_JITTER, len(rhythm.beats))
    for time, interval, size, odd in zip(
        rhythm.beats[1:], intervals, sizes, rhythm.ventricular[1:], strict=False
    ):
        _add(ecg, time, size * (wide if odd else qrs))
        t_shape = size * t_wave * (-_axis(wide) if odd else t_axis) * _bell(_T_WIDTH_MS)
        _add(ecg, time + t_peak * np.cbrt(interval / _T_USUAL_RR_MS), t_shape)
    return ecg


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
