"""The QRS detectors that the peer methods share."""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy import linalg

from fecgbench.dsp.compiled import kernel
from fecgbench.dsp.filters import band_pass
from fecgbench.values import Floats, Indices

# Robust averages, slopes and their envelopes.

_CLEARLY_LARGER = 1.1


@dataclass(frozen=True, eq=False)
class Slope:
    """What the beat detectors read of one signal."""

    values: Floats
    envelope: Floats
    fs: float


def trimmed_mean(values: Floats, lowest_percent: float, highest_percent: float) -> float:
    count = len(values)
    first, last = int(count * lowest_percent / 100), count - int(count * highest_percent / 100)
    return float(np.sort(values)[first:last].mean())


def typical_peak(values: Floats, window: float, lowest_percent: float, highest_percent: float) -> float:
    """The trimmed mean of the maxima of consecutive whole windows, of `window` samples."""
    width = min(max(1, int(window)), len(values))
    maxima = values[: len(values) // width * width].reshape(-1, width).max(axis=1)
    return trimmed_mean(maxima, lowest_percent, highest_percent)


def slope(lead: Floats, fs: float, side_ms: float, gap_ms: float) -> Floats:
    """The sum over a stretch after each sample less that over one before it, in units of the lead's SD."""
    side, gap = math.ceil(side_ms * fs / 1000), int(gap_ms * fs / 1000) | 1
    totals = np.pad(lead, (side + gap // 2 + 1, side + gap // 2), mode="edge").cumsum()
    sums = totals[side:] - totals[:-side]
    return np.asarray((sums[side + gap :] - sums[: -side - gap]) / (lead.std() or 1))


def with_envelope(values: Floats, fs: float, band_hz: tuple[float, float]) -> Slope:
    return Slope(values, band_pass(np.abs(values), *band_hz, fs, order=1), fs)


def polarity(values: Floats, in_doubt: int = -1) -> int:
    """1 if the steepest slopes clearly rise, -1 if they clearly fall."""
    low, high = np.abs(np.percentile(values, [1, 99]))
    if max(low, high) <= _CLEARLY_LARGER * min(low, high):
        return in_doubt
    return 1 if high > low else -1


# A QRS detector whose threshold follows the height of the beats, and is raised just after each.

_LEARNING_FROM_S, _LEARNING_INTERVALS = 1.5, 60


@dataclass(frozen=True)
class Detector:
    share: float
    """The threshold, as a share of the beats' running height."""
    interval_s: float
    """The usual RR interval."""
    qt_factor: float
    """Scales the time for which the threshold stays raised, so that a T wave is passed over."""
    follows_rate: bool

    def beats(self, slope: Slope) -> Indices:
        fs, interval = slope.fs, self.interval_s * slope.fs
        learning = slice(int(_LEARNING_FROM_S * fs), int(_LEARNING_INTERVALS * interval))
        height = typical_peak(slope.envelope[learning], 2 * interval, 1, 1)
        rising = polarity(slope.values[learning]) * slope.values
        longest_complex = (0.05 + 0.25 * np.sqrt(self.interval_s)) * fs
        beats = np.empty(int(len(rising) / longest_complex) + 1, np.int64)
        count = _scan(
            slope.envelope, rising, float(fs), height, self.share, self.interval_s, self.qt_factor,
            self.follows_rate, longest_complex, beats,
        )  # fmt: skip
        return beats[:count]


@kernel
def _scan(
    envelope: Floats,
    rising: Floats,
    fs: float,
    height: float,
    share: float,
    usual_s: float,
    qt_factor: float,
    follows_rate: bool,
    longest_complex: float,
    beats: Indices,
) -> int:
    """Fill in `beats`, and return how many there are.

    A complex lasts while the envelope is over the threshold. Its beat is its steepest sample.
    """
    interval_s, count = usual_s, 0
    start = end = -len(envelope)
    inside, top = False, 0.0
    for sample in range(len(envelope)):
        value, threshold = envelope[sample], share * height
        if inside and value < threshold:
            inside, end = False, sample
            for index in range(start, end):
                if rising[index] > rising[beats[count - 1]]:
                    beats[count - 1] = index
            height += 0.03 * (min(top, 4 * threshold) - height)
            if follows_rate and count > 1:
                change_s = (beats[count - 1] - beats[count - 2]) / fs - interval_s
                interval_s += 0.97 * max(-0.1 * interval_s, min(change_s, 0.1 * interval_s))
                if not 0.4 * usual_s <= interval_s <= 2.5 * usual_s:
                    interval_s = usual_s
        elif inside:
            top = max(top, value)
        elif value > threshold:
            since_s, root = (sample - end) / fs, np.sqrt(interval_s)
            if sample - start < longest_complex or since_s < 0.078 * root:  # The last complex goes on.
                inside, top = True, max(top, value)
            elif value > threshold * (2.4 - 1.4 * since_s / (0.07 + 0.42 * qt_factor * root)):
                inside, top, start = True, value, sample
                beats[count] = sample
                count += 1
    return count


# Beats followed one by one, each sought where the intervals before it predict.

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
