"""A QRS detector whose threshold follows the height of the beats, and is raised just after each."""

from dataclasses import dataclass

import numpy as np

from fecgbench.dsp.compiled import kernel
from fecgbench.methods.peers.steps.measures import Slope, polarity, typical_peak
from fecgbench.values import Floats, Indices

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
