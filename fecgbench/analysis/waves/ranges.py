"""A value with its 95 % range."""

import math
from typing import NamedTuple

import numpy as np

from fecgbench.values import Floats

SDS = 2.0
"""Half of a 95 % range, in standard deviations that are themselves estimates."""


class Measure(NamedTuple):
    """A value, and the ends of its 95 % range."""

    value: float
    low: float
    high: float

    @classmethod
    def from_distribution(cls, values: Floats, chances: Floats) -> "Measure":
        """Take the median and the range of a distribution whose chances sum to 1."""
        order = values.argsort()
        below = chances[order].cumsum() - chances[order] / 2
        return cls(*np.interp([0.5, 0.025, 0.975], below, values[order]).tolist())

    @classmethod
    def from_errors(cls, value: float, errors: Floats) -> "Measure":
        """Give a value the range that random draws of its error imply."""
        return cls(*[float(value)] * 3).widened(SDS * math.sqrt(np.mean(np.square(errors))))

    @property
    def width(self) -> float:
        return self.high - self.low

    def widened(self, reach: float) -> "Measure":
        """Add a further, independent error, whose own range is ± `reach`."""
        return self.since(Measure(0, -reach, reach))

    def since(self, start: "Measure") -> "Measure":
        """Subtract `start`, whose error is independent."""
        value = self.value - start.value
        down = math.hypot(self.value - self.low, start.high - start.value)
        up = math.hypot(self.high - self.value, start.value - start.low)
        return Measure(value, value - down, value + up)

    def scaled(self, factor: float) -> "Measure":
        return Measure(*(factor * bound for bound in self))

    def overlaps(self, other: "Measure") -> bool:
        return self.low <= other.high and other.low <= self.high
