"""The fetal waves of a recording: each block's average beat, pooled over the blocks that agree."""

import math
from array import array
from dataclasses import dataclass, field

import numpy as np

from fecgbench.analysis.complexes import MEASURES
from fecgbench.analysis.lead_average import LeadAverage, lead_average
from fecgbench.analysis.measurement import Measure, View, measure
from fecgbench.methods.extraction import with_mother
from fecgbench.values import Extraction, Floats

_MAX_GROUPS = 8  # A fetus returns to a few positions and rates. Past this, the least clear is forgotten.
_SAME_RATE = 0.08  # Over this share of the RR interval, QT changes by about 10 ms.
_SAME_COMPLEX = 0.9  # The correlation of two complexes, over all leads at once.
_COMPARED = ("pr_ms", "qrs_ms", "qt_ms")


@dataclass(frozen=True, eq=False)
class BlockWaves:
    """One block's average beat, and its measures."""

    average: LeadAverage
    measures: dict[str, Measure | None]
    span_s: tuple[float, float]
    rows: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Morphology:
    """The average beat of the clearest group of blocks that agree."""

    measures: dict[str, Measure | None]
    time_ms: Floats
    views: dict[str, View]
    """Their weights are over `rows`."""
    rows: tuple[int, ...]
    beats: int
    spans_s: list[tuple[float, float]]
    """The start and stop of each block that was pooled."""
    by_block: dict[str, list[float]]
    """Each measure in every block on its own, pooled or not. NaN where it was not given."""

    @property
    def span_s(self) -> tuple[float, float]:
        return self.spans_s[0][0], self.spans_s[-1][1]

    @property
    def blocks(self) -> int:
        return len(self.spans_s)


def measure_block(
    signals: Floats,
    fs: float,
    found: Extraction,
    start_s: float = 0.0,
    own: slice = slice(None),
    rows: tuple[int, ...] = (),
) -> BlockWaves | None:
    """Average and measure a block's fetal beats. Return None without a fetus, or with too few trusted beats.

    Args:
        signals: channels × samples, as the method was given them.
        fs: their rate.
        found: only its beats and their confidence are used.
        start_s: the time of the first sample.
        own: the samples whose beats belong to no other block.
        rows: which channels these are. Blocks on different channels are not pooled.
    """
    average = lead_average(signals, fs, with_mother(signals, fs, found), own)
    if average is None:
        return None
    start, stop, _ = own.indices(signals.shape[1])
    return BlockWaves(average, measure(average).measures, (start_s + start / fs, start_s + stop / fs), rows)


@dataclass(eq=False)
class _Group:
    average: LeadAverage
    rows: tuple[int, ...]
    spans_s: list[tuple[float, float]] = field(default_factory=list)
    narrowest: dict[str, Measure] = field(default_factory=dict)
    """The surest of its blocks' own measures."""

    def agrees_with(self, block: BlockWaves) -> bool:
        ours, theirs = self.average, block.average
        if block.rows != self.rows or ours.samples.shape != theirs.samples.shape:
            return False
        likeness = np.vdot(ours.qrs, theirs.qrs) / (np.linalg.norm(ours.qrs) * np.linalg.norm(theirs.qrs))
        return bool(
            abs(theirs.rr_ms / ours.rr_ms - 1) <= _SAME_RATE
            and likeness >= _SAME_COMPLEX
            and all(
                new.overlaps(old) for name, old in self.narrowest.items() if (new := block.measures[name])
            )
        )

    def note(self, block: BlockWaves) -> None:
        self.spans_s.append(block.span_s)
        for name in _COMPARED:
            if given := [m for m in (self.narrowest.get(name), block.measures[name]) if m]:
                self.narrowest[name] = min(given, key=lambda m: m.width)


class WavePool:
    """Groups blocks, given in order of time, that have the same leads and a like rate, QRS and intervals."""

    def __init__(self) -> None:
        self._groups: list[_Group] = []
        self._by_block = {name: array("d") for name in MEASURES}

    def add(self, block: BlockWaves | None) -> None:
        if block is None:
            return
        for name, found in block.measures.items():
            self._by_block[name].append(found.value if found else math.nan)
        if group := next((group for group in self._groups if group.agrees_with(block)), None):
            group.average = group.average.pooled(block.average)
        else:
            group = _Group(block.average, block.rows)
            self._groups[_MAX_GROUPS - 1 :] = [group]
        group.note(block)
        # By the complex alone: choosing the group with the most waves would favour invented ones.
        self._groups.sort(key=lambda group: -group.average.clarity)

    def result(self) -> Morphology | None:
        if not self._groups:
            return None
        group = self._groups[0]
        found = measure(group.average)
        by_block = {name: values.tolist() for name, values in self._by_block.items()}
        return Morphology(
            found.measures,
            found.time_ms,
            found.views,
            group.rows,
            group.average.count,
            group.spans_s,
            by_block,
        )
