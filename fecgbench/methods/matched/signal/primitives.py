"""Compiled single-precision primitives on leads × samples at the search rate.

They repeat a few jobs of scipy.signal because beat search calls them hundreds of times a recording,
on short kernels, where they are some ten times as fast.
"""

import numpy as np

from fecgbench.dsp.compiled import kernel
from fecgbench.values import Floats, Mask

_HALF_TAPS = 4  # Lanczos interpolation, good to about 1 % below a third of the rate.


@kernel
def add_correlation(out: Floats, lead: Floats, taps: Floats, centre: int) -> None:
    """out[t] += Σ taps[k] · lead[t + k − centre], with zeros beyond the ends."""
    n = len(lead)
    for k in range(len(taps)):
        shift, tap = k - centre, taps[k]
        target, source = out[max(0, -shift) : max(0, n - max(0, shift))], lead[max(0, shift) :]
        for t in range(len(target)):
            target[t] += tap * source[t]


@kernel
def correlate(leads: Floats, template: Floats, centre: int) -> Floats:
    """The template's inner product with all leads, with its sample `centre` placed at each time."""
    out = np.zeros(leads.shape[1], np.float32)
    for lead in range(len(leads)):
        add_correlation(out, leads[lead], template[lead], centre)
    return out


@kernel
def moving_mean(x: Floats, half_width: int) -> Floats:
    """The mean over t ± half_width, as far as the signal reaches."""
    n = len(x)
    sums = np.zeros(n + 1)
    for t in range(n):
        sums[t + 1] = sums[t] + x[t]
    out = np.empty(n, np.float32)
    for t in range(n):
        low, high = max(t - half_width, 0), min(t + half_width + 1, n)
        out[t] = (sums[high] - sums[low]) / (high - low)
    return out


@kernel
def peaks(x: Floats, least: float, half_width: int) -> tuple[Floats, Floats]:
    """Positions and heights, refined by a parabola, of the samples that top all within `half_width`."""
    positions, heights, found = np.empty(len(x) // 2), np.empty(len(x) // 2), 0
    for t in range(1, len(x) - 1):
        if not ((x[t] > least) & (x[t] > x[t - 1]) & (x[t] >= x[t + 1])):
            continue
        highest = True
        for other in range(max(t - half_width, 0), min(t + half_width + 1, len(x))):
            highest &= x[other] <= x[t]
        if highest:
            slope = (x[t + 1] - x[t - 1]) / 2
            shift = slope / ((x[t] - x[t - 1]) + (x[t] - x[t + 1]))
            positions[found], heights[found] = t + shift, x[t] + slope * shift / 2
            found += 1
    return positions[:found], heights[:found]


@kernel
def best_nearby(positions: Floats, heights: Floats, reach: float, slack: float) -> Mask:
    """Which of the sorted peaks are within `slack` of the highest that is within `reach`."""
    kept = np.ones(len(positions), np.bool_)
    for late in range(len(positions)):
        early = late - 1
        while early >= 0 and positions[late] - positions[early] < reach:
            kept[early] &= heights[early] >= heights[late] - slack
            kept[late] &= heights[late] >= heights[early] - slack
            early -= 1
    return kept


@kernel
def _delay_taps(fraction: float) -> Floats:
    taps = np.empty(2 * _HALF_TAPS, np.float32)
    for k in range(len(taps)):
        offset = k - _HALF_TAPS + 1 - fraction
        taps[k] = np.sinc(offset) * np.sinc(offset / _HALF_TAPS)
    taps /= taps.sum()
    return taps


@kernel
def gather(leads: Floats, positions: Floats, before: int, length: int) -> Floats:
    """Beats × leads × length around fractional positions, with zeros beyond the ends."""
    out = np.zeros((len(positions), len(leads), length), np.float32)
    for beat in range(len(positions)):
        whole = int(np.floor(positions[beat]))
        taps = _delay_taps(positions[beat] - whole)
        for k in range(len(taps)):
            start = whole - before + k - _HALF_TAPS + 1
            low, high = max(0, -start), max(0, min(length, leads.shape[1] - start))
            for lead in range(len(leads)):
                target, source = out[beat, lead, low:high], leads[lead, start + low :]
                for t in range(len(target)):
                    target[t] += taps[k] * source[t]
    return out


@kernel
def scatter(pieces: Floats, positions: Floats, before: int, samples: int) -> Floats:
    """The reverse of `gather`: the sum of the pieces, each put at its position."""
    out = np.zeros((pieces.shape[1], samples), np.float32)
    for beat in range(len(positions)):
        whole = int(np.floor(positions[beat]))
        taps = _delay_taps(positions[beat] - whole)
        for k in range(len(taps)):
            start = whole - before + k - _HALF_TAPS + 1
            low, high = max(0, -start), max(0, min(pieces.shape[2], samples - start))
            for lead in range(len(out)):
                target, source = out[lead, start + low :], pieces[beat, lead, low:high]
                for t in range(len(source)):
                    target[t] += taps[k] * source[t]
    return out


def filter_leads(leads: Floats, taps: Floats, centre: int) -> Floats:
    """One output lead for each template in `taps`."""
    return np.array([correlate(leads, template, centre) for template in taps])


@kernel
def middle(values: Floats) -> float:
    """The median of a few hundred evenly spread values, or zero of none: a cheap typical level."""
    return float(np.median(values[:: 1 + len(values) // 500])) if len(values) else 0.0


def taper(length: int, flank: int) -> Floats:
    """Ones with a raised-cosine flank at each end."""
    steps = np.minimum(np.arange(length), np.arange(length)[::-1]) + 1
    return np.asarray(np.sin(np.pi / 2 * np.minimum(steps / (flank + 1), 1)) ** 2, np.float32)


def distance_to_nearest(positions: Floats, others: Floats) -> Floats:
    """From each position to the closest of the sorted `others`; infinite if there is none."""
    fenced = np.concatenate([[-np.inf], others, [np.inf]])
    after = np.searchsorted(fenced, positions)
    return np.asarray(np.minimum(fenced[after] - positions, positions - fenced[after - 1]))
