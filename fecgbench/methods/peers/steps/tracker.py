"""Beats followed one by one, each sought where the intervals before it predict."""

from dataclasses import dataclass, field

import numpy as np
from scipy import linalg

from fecgbench.methods.peers.steps.measures import Slope, polarity, typical_peak
from fecgbench.values import Floats, Indices

_THRESHOLD_SHARE = 0.2
_WEIGHT_FALL_PER_S, _LEAST_WEIGHT = 8, 0.22
_ORDER = 5


@dataclass
class IntervalPredictor:
    """A running mean of the intervals, corrected by an adaptive linear predictor of their deviations."""

    usual: float
    mean: float
    deviations: list[float] = field(default_factory=list)
    """The latest first."""
    coefficients: Floats | None = None
    variance: float = 0.0
    correction: float = 0.0

    def after(self, interval: float) -> float:
        """Learn from an interval, and predict the next."""
        mean, deviation = self.mean, interval - self.mean
        self.mean += 0.05 * _within(deviation, 0.05 * mean)
        if not 0.5 * self.usual <= self.mean <= 2.5 * self.usual:
            self.mean = self.usual
        self.deviations = [deviation, *self.deviations[: _ORDER - 1]]
        if len(self.deviations) < _ORDER:
            return self.mean

        recent = np.array(self.deviations)
        if self.coefficients is None:
            self.coefficients, self.variance = _linear_prediction(recent), float(recent @ recent) / _ORDER
            self.correction = float(self.coefficients @ recent)
            return mean + self.correction
        self.variance += 0.001 * min(abs(deviation**2 - self.variance), self.variance)
        error = deviation - self.correction
        if error**2 < self.variance / 2:
            self.coefficients += 0.02 * error / (0.01 * self.variance + recent @ recent) * recent
        else:  # A missed or a false beat, which teaches nothing.
            self.coefficients *= 0.97
        self.correction = _within(float(self.coefficients @ recent), 0.03 * mean)
        return mean + self.correction


def track_outward(slope: Slope, stretch: Indices, usual: float) -> Indices:
    """The beats on both sides of a trusted stretch of them. `usual` is the commonest interval, in samples."""
    first, last = stretch[0], stretch[-1]
    onward = Slope(slope.values[first:], slope.envelope[first:], slope.fs)
    back = Slope(slope.values[last::-1], slope.envelope[last::-1], slope.fs)
    later = first + _follow(onward, stretch, usual, in_doubt=-1)
    earlier = last - _follow(back, stretch, usual, in_doubt=1)[::-1]
    if len(later) == 0 or len(earlier) == 0:
        return np.concatenate([earlier, later])
    earlier = earlier[: np.searchsorted(earlier, later[0] - usual / 2, "right") + 1]
    return np.concatenate([earlier, later[later > earlier[-1] + usual / 2]])


def _follow(slope: Slope, stretch: Indices, usual: float, in_doubt: int) -> Indices:
    """The beats from the start of `slope`, which is where the stretch lies."""
    mean = float(np.diff(stretch).mean())
    learning = slice(int(max(4 * mean, stretch[-1] - stretch[0])))
    threshold = _THRESHOLD_SHARE * typical_peak(slope.envelope[learning], 2 * mean, 0.5, 0.5)
    rising = polarity(slope.values[learning], in_doubt) * slope.values
    seconds = np.arange(len(rising)) / slope.fs
    predictor = IntervalPredictor(usual, mean)

    beats: list[int] = []
    # The search reaches `before` and `after` the place `due`, and has its full weight within `flat` of it.
    due, before, after, flat = 0.0, 0.0, 1.2 * usual, 0.65 * usual
    while due < len(rising):
        start = int(due - before)
        window = slice(start, int(due + after) + 1)
        beyond_s = np.abs(seconds[window] - due / slope.fs) - flat / slope.fs
        weights = np.maximum(1 - _WEIGHT_FALL_PER_S * np.maximum(beyond_s, 0), _LEAST_WEIGHT)
        candidate = start + int((weights * rising[window]).argmax())
        if rising[candidate] <= threshold:
            due = window.stop + before
            continue
        beats.append(candidate)
        if len(beats) == 1:
            interval, before, after, flat = mean, 0.5 * usual, 1.2 * usual, 0.15 * usual
        else:
            interval = predictor.after(candidate - beats[-2])
            before, after, flat = 0.3 * predictor.mean, 0.8 * predictor.mean, 0.02 * predictor.mean
        due = candidate + max(interval, before + 2)  # No search goes back over a beat.
    return np.array(beats, dtype=np.int64)


def _linear_prediction(values: Floats) -> Floats:
    """By the autocorrelation method."""
    lags = np.append(np.correlate(values, values, "full")[_ORDER - 1 :], 0)
    return np.asarray(linalg.solve_toeplitz(lags[:-1], lags[1:]) if lags[0] else np.zeros(_ORDER))


def _within(value: float, limit: float) -> float:
    return max(-limit, min(value, limit))
