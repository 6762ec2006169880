"""One heart's beats as rows of a matrix, described by a few smooth shapes."""

import math
from dataclasses import dataclass

import numpy as np

from fecgbench.dsp.compiled import kernel
from fecgbench.dsp.cycles import cut
from fecgbench.methods.matched.signal.cycles import SHARE_BEFORE, cycle_shares
from fecgbench.methods.matched.signal.primitives import single
from fecgbench.values import Floats, Indices

_FADE_MS = 30  # Physiology: hides the seam between beats, and is shorter than the rest between T and P.
_CYCLE_QUANTILE = 0.75  # Structure: a window fits most cycles, but not the pauses.
_CYCLE_RANGE_MS = (200, 1500)  # Physiology: 300 to 40 bpm.
_FINE_STEPS = 10  # Physiology: the basis is at its finest for so many steps, which span the QRS complex.


@dataclass(frozen=True, eq=False)
class BeatGrid:
    """A window round each beat, at 1 kHz and in single precision."""

    beats: Indices
    before: int
    """Samples from a window's start to its beat."""
    shares: Floats
    """Beats × lags: how much of each sample belongs to the beat. Neighbours cross-fade."""
    basis: Floats
    """Lags × shapes, orthonormal, slowest first: fine at the QRS complex and coarse at the P and T waves."""

    def windows(self, signal: Floats) -> Floats:
        return cut(signal, self.beats, self.before, len(self.basis) - self.before)

    def total(self, signal: Floats) -> Floats:
        """Return the sum of the windows, each sample weighted by its share."""
        total = np.zeros(len(self.basis), np.float32)
        _add_windows(signal, self.beats - self.before, self.shares, total)
        return total

    def add(self, signal: Floats, rows: Floats) -> None:
        """Add a row at each beat, or a single row at every beat, in place."""
        _add_rows(signal, self.beats - self.before, self.shares, single(rows))

    def levelled(self, row: Floats) -> Floats:
        """Return the row with its ends at zero, so that a pause continues the isoelectric line."""
        return np.asarray(row - (row[:_FADE_MS].mean() + row[-_FADE_MS:].mean()) / 2)


def beat_grid(beats: Indices, detail_ms: float) -> BeatGrid:
    """Return the grid of two or more increasing beats, whose QRS complex is resolved to `detail_ms`."""
    intervals = np.diff(beats)
    cycle = np.clip(np.quantile(intervals, _CYCLE_QUANTILE), *_CYCLE_RANGE_MS)
    before, after = (math.ceil(share * cycle + _FADE_MS / 2) for share in (SHARE_BEFORE, 1 - SHARE_BEFORE))
    lags = np.arange(-before, after + 1, dtype=np.float32)
    shares = cycle_shares(beats.astype(float), before, len(lags), _FADE_MS)
    return BeatGrid(beats, before, shares, _warped_cosines(lags, detail_ms))


def _warped_cosines(lags: Floats, detail_ms: float) -> Floats:
    """Return cosines on a time axis whose steps grow in proportion to the distance from the beat."""
    steps = _FINE_STEPS * np.arcsinh(lags / (_FINE_STEPS * detail_ms))
    span = steps[-1] - steps[0]
    cosines = np.cos(np.outer((steps - steps[0]) * (np.pi / span), np.arange(int(span), dtype=np.float32)))
    return np.asarray(cosines @ np.linalg.inv(np.linalg.cholesky(cosines.T @ cosines)).T)


@kernel
def _add_windows(signal: Floats, starts: Indices, shares: Floats, total: Floats) -> None:
    for beat in range(len(starts)):
        start, skip = starts[beat], max(0, -starts[beat])
        part, share, into = signal[start + skip : start + len(total)], shares[beat, skip:], total[skip:]
        for lag in range(len(part)):
            into[lag] += share[lag] * part[lag]


@kernel
def _add_rows(signal: Floats, starts: Indices, shares: Floats, rows: Floats) -> None:
    for beat in range(len(starts)):
        start, skip = starts[beat], max(0, -starts[beat])
        part = signal[start + skip : start + shares.shape[1]]
        share, row = shares[beat, skip:], rows[beat % len(rows), skip:]
        for lag in range(len(part)):
            part[lag] += share[lag] * row[lag]
