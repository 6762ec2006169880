"""ds-TS_EKF: an extended Kalman filter tracks the mother (Sameni 2008)."""

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from scipy import optimize

from fecgbench.dsp.compiled import kernel, subroutine
from fecgbench.dsp.decimation import decimate, interpolate
from fecgbench.methods.paper.pipeline import Pipeline, ShrinkageParams, baseline, optimal_shrinkage
from fecgbench.values import Floats, Indices

# McSharry's model of a heartbeat: a sum of Gaussians over the cardiac phase, from -π to π with R at 0.

_TRIAL_WIDTHS = 0.03 * 1.6 ** np.arange(7)  # Radians: from a narrow Q wave to a broad T wave.
_NARROWEST, _WIDEST = 0.02, 1.5
_REACH = 9  # Widths from its centre, beyond which a Gaussian is below rounding error.
_RIDGE = 0.05  # Keeps two Gaussians from growing without bound while they cancel each other.
_MOST_EVALUATIONS = 20  # The greedy start is close, and later steps gain little.


@dataclass(frozen=True, eq=False)
class Gaussians:
    """A sum of Gaussians over the cardiac phase. Widths and centres are in radians."""

    amplitudes: Floats
    widths: Floats
    centres: Floats

    def at(self, phases: Floats) -> Floats:
        offsets = wrap(phases[:, None] - self.centres)
        return np.asarray(np.exp(-0.5 * (offsets / self.widths) ** 2) @ self.amplitudes)


def wrap(phases: Floats) -> Floats:
    return np.asarray(phases - 2 * np.pi * np.rint(phases / (2 * np.pi)))


def fit_gaussians(phases: Floats, beat: Floats, count: int) -> Gaussians:
    """A least-squares fit, from a greedy and so repeatable start."""
    # The last `count` errors are the ridge's: each amplitude times a small weight.
    ridge = np.zeros((3 * count, len(phases) + count))
    ridge[:count, len(phases) :] = _RIDGE * np.eye(count)

    @lru_cache(maxsize=1)  # The optimiser asks for the slopes where it has just asked for the errors.
    def evaluate(packed: bytes) -> tuple[Floats, Floats]:
        values = np.frombuffer(packed).copy()
        errors, slopes = np.concatenate([-beat, _RIDGE * values[:count]]), ridge.copy()
        _add_gaussians(phases, values, errors, slopes)
        return errors, slopes

    fitted = optimize.leastsq(
        lambda values: evaluate(values.tobytes())[0].copy(),
        _greedy_start(phases, beat, count),
        Dfun=lambda values: evaluate(values.tobytes())[1],
        col_deriv=True,
        maxfev=_MOST_EVALUATIONS,
        full_output=True,  # Without it, stopping early gives a warning.
    )[0]
    amplitudes, widths, centres = fitted.reshape(3, count)
    return Gaussians(amplitudes, widths.clip(_NARROWEST, _WIDEST), centres)


@kernel
def _add_gaussians(phases: Floats, values: Floats, total: Floats, slopes: Floats) -> None:
    """Add the model to `total`, and write its slope in each of `values`: amplitudes, widths, then centres."""
    count = len(values) // 3
    for index in range(count):
        amplitude, centre = values[index], values[2 * count + index]
        width = min(max(values[count + index], _NARROWEST), _WIDEST)
        for k in range(len(phases)):
            offset = phases[k] - centre
            u = (offset - 2 * np.pi * np.rint(offset / (2 * np.pi))) / width
            if abs(u) < _REACH:
                bell = np.exp(-0.5 * u * u)
                total[k] += amplitude * bell
                slopes[index, k] = bell
                slopes[count + index, k] = amplitude * bell * u * u / width
                slopes[2 * count + index, k] = amplitude * bell * u / width


def _greedy_start(phases: Floats, beat: Floats, count: int) -> Floats:
    """Put each Gaussian at the largest remaining error, with the width that explains the most."""
    remainder = beat.copy()
    start = np.empty((3, count))
    for index in range(count):
        centre = phases[np.abs(remainder).argmax()]
        bells = np.exp(-0.5 * (wrap(phases - centre) / _TRIAL_WIDTHS[:, None]) ** 2)
        overlaps = bells @ remainder
        amplitudes = overlaps / (bells**2).sum(axis=1)
        best = (amplitudes * overlaps).argmax()
        remainder -= amplitudes[best] * bells[best]
        start[:, index] = amplitudes[best], _TRIAL_WIDTHS[best], centre
    return start.ravel()


# Sameni's extended Kalman filter, whose state is the phase and the amplitude of one heart's ECG.

_FILTER_REACH = 5  # Widths from its centre, beyond which a Gaussian is nothing.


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
        if abs(u) < _FILTER_REACH:
            bell = height * np.exp(-0.5 * u * u) / width
            by_centre, by_width = bell * (1 - u * u) / width, bell * u * (2 - u * u) / width
            slope -= bell * u
            curvature -= by_centre
            variance += relative_amplitude * bell * u * bell * u
            variance += shape * (by_centre * by_centre + by_width * by_width)
    return slope, curvature, variance


_STEP = 4  # The published noise levels hold at 250 Hz.
_TEMPLATE_PHASES = np.linspace(-np.pi, np.pi, 250, endpoint=False)


@dataclass(frozen=True)
class Params(ShrinkageParams):
    gaussians: int = 7
    template_cycles: int = 30
    amplitude_variance: float = 0.01
    """The process noise of each Gaussian's amplitude, as a share of its square."""
    shape_variance: float = 0.001
    """The process noise of each Gaussian's width and centre, in square radians."""
    observation_factor: float = 10.0
    """The observation noise, in units of the cycles' variance about their template."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("gaussians", 1, 30)
        self._require("template_cycles", 2, 10_000)
        self._require("amplitude_variance", 0, 1)
        self._require("shape_variance", 0, 1)
        self._require("observation_factor", 1e-3, 1e6)


@baseline(Params)
def ekf(params: Params) -> Pipeline:
    """ds-TS_EKF: the mother is what a Kalman filter tracks, with a model fitted to her mean cycle."""
    return Pipeline(params, partial(track_mother_ecg, params=params), optimal_shrinkage(params.noise_factor))


def track_mother_ecg(lead: Floats, beats: Indices, params: Params) -> Floats:
    """Fit Gaussians to the mother's mean cycle, and follow her ECG through the lead with that model."""
    if len(beats) < 2 or not lead.any():
        return np.zeros_like(lead)
    scale = np.abs(lead).max()
    observed = decimate(lead / scale, _STEP)
    phases = _phases(beats / _STEP, len(observed))

    turns = 2 * np.pi * np.arange(min(params.template_cycles, len(beats)))
    cycles = np.interp(turns[:, None] + _TEMPLATE_PHASES, phases, observed)
    model = fit_gaussians(_TEMPLATE_PHASES, cycles.mean(axis=0), params.gaussians)
    template_variance = float(cycles.var(axis=0).mean()) + 1e-12

    advances = 2 * np.pi * _STEP / np.diff(beats)
    variances = Variances(
        relative_amplitude=params.amplitude_variance,
        shape=params.shape_variance,
        advance=float(advances.var()),
        drift=template_variance,
        observed_phase=float(advances.mean()) ** 2 / 12,  # An R peak lies anywhere within its sample.
        observed_amplitude=params.observation_factor * template_variance,
    )
    filtered = track_ecg(observed, phases, model, variances)
    return interpolate(scale * filtered.astype(lead.dtype), _STEP, len(lead))


def _phases(beats: Floats, length: int) -> Floats:
    """0 at the first beat and 2π more at each next one. Beyond the ends, the nearest interval goes on."""
    knots = np.concatenate([[beats[0] - length], beats, [beats[-1] + length]])
    turns_before, turns_after = length / (beats[1] - beats[0]), length / (beats[-1] - beats[-2])
    turns = np.concatenate([[-turns_before], np.arange(len(beats)), [len(beats) - 1 + turns_after]])
    return np.asarray(2 * np.pi * np.interp(np.arange(length), knots, turns))
