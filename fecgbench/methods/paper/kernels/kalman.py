"""Sameni's extended Kalman filter, whose state is the phase and the amplitude of one heart's ECG."""

from typing import NamedTuple

import numpy as np

from fecgbench.dsp.compiled import kernel, subroutine
from fecgbench.methods.paper.kernels.gaussian_beat import Gaussians
from fecgbench.values import Floats

_REACH = 5  # Widths from its centre, beyond which a Gaussian is nothing.


class Variances(NamedTuple):
    """The noise of the model and of the observations, for one sample."""

    relative_amplitude: float
    """The variance of each Gaussian's amplitude, as a share of its square."""
    shape: float
    """The variance of each Gaussian's width and centre."""
    advance: float
    """The variance of the phase's step."""
    drift: float
    """The variance of the amplitude, beyond what the Gaussians explain."""
    observed_phase: float
    observed_amplitude: float


def track_ecg(observed: Floats, phases: Floats, model: Gaussians, variances: Variances) -> Floats:
    """The filtered amplitude. `phases` is the observed phase at each sample, rising without wrapping."""
    gaussians = np.column_stack([model.amplitudes, model.widths, model.centres])
    filtered = np.empty(len(observed))
    _filter(observed.astype(float), phases, gaussians, np.array(variances, dtype=float), filtered)
    return filtered


@kernel
def _filter(observed: Floats, phases: Floats, gaussians: Floats, variances: Floats, filtered: Floats) -> None:
    relative_amplitude, shape, advance_noise, drift, phase_noise, amplitude_noise = variances
    phase, amplitude = phases[0], observed[0]
    filtered[0] = amplitude
    pp, pa, aa = phase_noise, 0.0, amplitude_noise  # The covariance of phase and amplitude.
    for sample in range(1, len(observed)):
        # Predict. The slope is taken halfway along the step, where it is far more accurate.
        advance = phases[sample] - phases[sample - 1]
        slope, curvature, slope_noise = _slope(phase + advance / 2, gaussians, relative_amplitude, shape)
        phase += advance
        amplitude += advance * slope
        coupling = advance * curvature
        aa += (
            coupling * (2 * pa + coupling * pp)
            + advance * advance * slope_noise
            + slope * slope * advance_noise
            + drift
        )
        pa += coupling * pp + slope * advance_noise
        pp += advance_noise

        # Correct by one observation and then by the other; their errors are independent.
        spread = pp + phase_noise
        surprise = (phases[sample] - phase) / spread
        phase, amplitude = phase + pp * surprise, amplitude + pa * surprise
        pp, pa, aa = pp - pp * pp / spread, pa - pp * pa / spread, aa - pa * pa / spread

        spread = aa + amplitude_noise
        surprise = (observed[sample] - amplitude) / spread
        phase, amplitude = phase + pa * surprise, amplitude + aa * surprise
        pp, pa, aa = pp - pa * pa / spread, pa - pa * aa / spread, aa - aa * aa / spread
        filtered[sample] = amplitude


@subroutine
def _slope(
    phase: float, gaussians: Floats, relative_amplitude: float, shape: float
) -> tuple[float, float, float]:
    """The model's first and second derivative in phase, and the first's variance due to its parameters."""
    slope = curvature = variance = 0.0
    for index in range(len(gaussians)):
        height, width, offset = gaussians[index, 0], gaussians[index, 1], phase - gaussians[index, 2]
        u = (offset - 2 * np.pi * np.rint(offset / (2 * np.pi))) / width
        if abs(u) < _REACH:
            bell = height * np.exp(-0.5 * u * u) / width
            by_centre, by_width = bell * (1 - u * u) / width, bell * u * (2 - u * u) / width
            slope -= bell * u
            curvature -= by_centre
            variance += relative_amplitude * bell * u * bell * u
            variance += shape * (by_centre * by_centre + by_width * by_width)
    return slope, curvature, variance
