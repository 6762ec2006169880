"""Fast single-precision operations on leads × samples at the search rate."""

import numpy as np
from scipy import fft, ndimage, signal

from fecgbench.dsp.compiled import kernel
from fecgbench.dsp.cycles import median_cycle
from fecgbench.dsp.decimation import filter_every
from fecgbench.dsp.low_rank import leading_components
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.values import Floats, Indices, Mask

# They repeat a few jobs of scipy.signal because beat search calls them hundreds of times a recording,
# on short filters, where they are some ten times as fast. Each function fixes the types and allocates
# the result, so that its kernel is a plain loop that compiles once.

_HALF_TAPS = 4  # Structure: Lanczos interpolation, good to about 1 % below a third of the rate.
_TAPS_AT_ONCE = 5  # Structure: as many as `_add_correlations` adds in one pass over the samples.
_MEDIAN_VALUES = 500  # Structure: enough for a level that is good to a few per cent.


def single(values: Floats) -> Floats:
    """Return the values as contiguous float32, the one type in which kernels take signals."""
    return np.ascontiguousarray(values, np.float32)


def double(values: Floats) -> Floats:
    """Return the values as contiguous float64, the one type in which kernels take times."""
    return np.ascontiguousarray(values, np.float64)


def correlate(leads: Floats, template: Floats, centre: int) -> Floats:
    """Return the template's inner product with all leads, with its sample `centre` placed at each time.

    `leads` is leads × samples and `template` is leads × lags. The leads are zero beyond their ends.
    """
    return np.asarray(filter_leads(leads, template[None], centre)[0])


def filter_leads(leads: Floats, taps: Floats, centre: int) -> Floats:
    """Return one output lead for each template in `taps`, as `correlate` gives it."""
    (count, samples), lags = leads.shape, taps.shape[2]
    width = lags + -lags % _TAPS_AT_ONCE
    padded = np.empty((count, samples + width), np.float32)
    padded[:, :centre] = padded[:, centre + samples :] = 0
    padded[:, centre : centre + samples] = leads
    templates = np.zeros((len(taps), count, width), np.float32)
    templates[:, :, :lags] = taps
    out = np.zeros((len(taps), samples), np.float32)
    _add_correlations(padded, templates, out)
    return out


@kernel
def _add_correlations(padded: Floats, templates: Floats, out: Floats) -> None:
    for output in range(len(out)):
        for lead in range(len(padded)):
            for first in range(0, templates.shape[2], _TAPS_AT_ONCE):
                taps, source = templates[output, lead, first:], padded[lead, first:]
                a, b, c, d, e = taps[0], taps[1], taps[2], taps[3], taps[4]
                for t in range(out.shape[1]):
                    near = a * source[t] + b * source[t + 1] + c * source[t + 2]
                    out[output, t] += near + d * source[t + 3] + e * source[t + 4]


def moving_mean(values: Floats, half_width: int) -> Floats:
    """Return the mean over t ± half_width, as far as the signal reaches."""
    out = np.empty(len(values), np.float32)
    _moving_mean(single(values), half_width, out)
    return out


@kernel
def _moving_mean(values: Floats, half_width: int, out: Floats) -> None:
    total, count, scale = 0.0, 0, 1.0
    for t in range(-half_width, len(values)):
        entering, leaving = t + half_width, t - half_width - 1
        if leaving >= 0 and entering < len(values):
            total += np.float64(values[entering]) - values[leaving]
        elif leaving >= 0 or entering < len(values):
            total += -values[leaving] if leaving >= 0 else values[entering]
            count += -1 if leaving >= 0 else 1
            scale = 1 / count
        if t >= 0:
            out[t] = total * scale


def peaks(values: Floats, least: float, half_width: int) -> tuple[Floats, Floats]:
    """Return positions and heights, refined by a parabola, of the samples that top all in `half_width`."""
    positions, heights = np.empty((2, len(values) // 2 + 1))
    found = _find_peaks(single(values), float(least), half_width, positions, heights)
    return positions[:found], heights[:found]


@kernel
def _find_peaks(x: Floats, least: float, half_width: int, positions: Floats, heights: Floats) -> int:
    tops = found = 0
    for t in range(1, len(x) - 1):  # Without a branch, which would be mispredicted at every ripple.
        positions[tops] = t
        tops += (x[t] > least) & (x[t] > x[t - 1]) & (x[t] >= x[t + 1])
    for top in range(tops):
        t = int(positions[top])
        highest = True
        for other in range(max(t - half_width, 0), min(t + half_width + 1, len(x))):
            highest &= x[other] <= x[t]
        if highest:
            slope = (x[t + 1] - x[t - 1]) / 2
            shift = slope / ((x[t] - x[t - 1]) + (x[t] - x[t + 1]))
            positions[found], heights[found] = t + shift, x[t] + slope * shift / 2
            found += 1
    return found


def best_nearby(positions: Floats, heights: Floats, reach: float, slack: float = 0.0) -> Mask:
    """Return which of the sorted peaks are within `slack` of the highest that is within `reach`."""
    kept = np.ones(len(positions), bool)
    _drop_lower(double(positions), double(heights), float(reach), float(slack), kept)
    return kept


@kernel
def _drop_lower(positions: Floats, heights: Floats, reach: float, slack: float, kept: Mask) -> None:
    for late in range(len(positions)):
        early = late - 1
        while early >= 0 and positions[late] - positions[early] < reach:
            kept[early] &= heights[early] >= heights[late] - slack
            kept[late] &= heights[late] >= heights[early] - slack
            early -= 1


def gather(leads: Floats, positions: Floats, before: int, length: int) -> Floats:
    """Return beats × leads × length around fractional positions, with zeros beyond the ends."""
    pieces = np.zeros((len(positions), len(leads), length), np.float32)
    _add_shifted(single(leads), pieces, *_interpolation(positions, before), True)
    return pieces


def scatter(pieces: Floats, positions: Floats, before: int, samples: int) -> Floats:
    """Return leads × samples that hold the sum of the pieces, each at its position: `gather` in reverse."""
    leads = np.zeros((pieces.shape[1], samples), np.float32)
    _add_shifted(leads, single(pieces), *_interpolation(positions, before), False)
    return leads


def _lanczos_taps(fractions: Floats) -> Floats:
    offsets = np.arange(1 - _HALF_TAPS, _HALF_TAPS + 1) - fractions[:, None]
    taps = np.sinc(offsets) * np.sinc(offsets / _HALF_TAPS)
    return single(taps / taps.sum(axis=1, keepdims=True))


_FRACTIONS = 4096  # Structure: positions are rounded to a microsecond, so that taps come from a table.
_DELAY_TAPS = _lanczos_taps(np.arange(_FRACTIONS) / _FRACTIONS)


def _interpolation(positions: Floats, before: int) -> tuple[Indices, Floats]:
    """Return, for each piece, the sample under its first tap, and its taps."""
    whole, fraction = np.divmod(np.rint(double(positions) * _FRACTIONS).astype(np.int64), _FRACTIONS)
    return whole + (1 - _HALF_TAPS - before), _DELAY_TAPS.take(fraction, axis=0)


@kernel
def _add_shifted(leads: Floats, pieces: Floats, starts: Indices, taps: Floats, to_pieces: bool) -> None:
    for beat in range(len(starts)):
        for k in range(taps.shape[1]):
            start, tap = starts[beat] + k, taps[beat, k]
            low, high = max(0, -start), max(0, min(pieces.shape[2], leads.shape[1] - start))
            for lead in range(len(leads)):
                piece, part = pieces[beat, lead, low:high], leads[lead, start + low :]
                target, source = (piece, part) if to_pieces else (part, piece)
                for t in range(len(piece)):
                    target[t] += tap * source[t]


def quick_median(values: Floats) -> float:
    """Return the median of a few hundred evenly spread values, or zero if there are none."""
    if not len(values):
        return 0.0
    ordered = np.sort(values[:: 1 + len(values) // _MEDIAN_VALUES])
    return float(ordered.item((len(ordered) - 1) // 2) + ordered.item(len(ordered) // 2)) / 2


def taper(length: int, flank: int) -> Floats:
    """Return ones with a raised-cosine flank at each end."""
    steps = np.minimum(np.arange(length), np.arange(length)[::-1]) + 1
    return np.asarray(np.sin(np.pi / 2 * np.minimum(steps / (flank + 1), 1)) ** 2, np.float32)


def distance_to_nearest(positions: Floats, others: Floats) -> Floats:
    """Return the distance from each position to the closest of the sorted `others`; infinite if none."""
    fenced = np.concatenate([[-np.inf], others, [np.inf]])
    after = np.searchsorted(fenced, positions)
    return np.asarray(np.minimum(fenced[after] - positions, positions - fenced[after - 1]))


# Stretches in which a lead is missing.
#
# A method is given such a stretch as a straight line. `condition` sets it to exactly zero, and whatever
# is subtracted from the leads leaves it so. Any later step can then tell it from a quiet stretch.

_HALF_SHORTEST = 8  # Structure: a line of under 0.1 s cannot be told from a coarse recorder's steps.
_HALF_BLUR = 6  # Structure: filters before this step round off each end of a line by so many samples.
_STRAIGHT = 2e-3  # Structure: a share of the lead's mean curvature, just above rounding error.
_FEWEST_SAMPLES_A_GAP = 500  # Structure: a lead that is straight more often is merely free of noise.


def straight_stretches(leads: Floats) -> Mask:
    """Return where each lead is a straight line, as leads × samples at the search rate."""
    found = np.zeros(leads.shape, bool)
    for curvature, gaps in zip(np.abs(np.diff(leads, 2)), found, strict=True):
        is_straight = moving_mean(curvature, _HALF_SHORTEST) < _STRAIGHT * curvature.mean()
        if is_straight.any() and ndimage.label(is_straight)[1] * _FEWEST_SAMPLES_A_GAP < len(gaps):
            gaps[1:-1] = ndimage.maximum_filter1d(is_straight, 2 * (_HALF_SHORTEST + _HALF_BLUR) + 1)
    return found


def present(leads: Floats) -> Mask:
    """Return which samples are not missing. It serves for pieces cut from the leads too."""
    return np.asarray(leads != 0)


# From the working rate to the band and rate in which beats are sought.

STEP = 4  # Structure: 250 Hz holds a fetal QRS complex.
SEARCH_FS = WORKING_FS // STEP  # Structure: follows from the step.

_ANTI_ALIAS = signal.firwin(41, 110, fs=WORKING_FS, window=("kaiser", 5)).astype(np.float32)
_HIGH_PASS_HZ = 3.0  # Physiology: low, since ectopic beats are wide. Whitening deals with the baseline.
_MAINS_HZ = (50, 60, 100, 120)  # Structure: both mains frequencies, and their first harmonics.
_MAINS_REACH_HZ = 3.0  # Structure: a generator or a wrong clock moves a line by less.
_LINE_HALF_WIDTH_HZ = 0.05  # Structure: the mains wander by about this much.
_LINE_POWER = 4.0  # Structure: noise seldom lifts a line so far above the median nearby.


def condition(signals: Floats) -> Floats:
    """Return the band-limited leads, each scaled to a typical size of one."""
    leads = band_limited(signals)
    return np.asarray(leads / typical_sizes(leads))


def typical_sizes(leads: Floats) -> Floats:
    return np.asarray(np.abs(leads).mean(axis=1, keepdims=True) + np.float32(1e-20))


def band_limited(signals: Floats) -> Floats:
    """Return leads × samples at the search rate, without baseline or mains, and zero where missing."""
    leads = filter_every(np.asarray(signals, np.float32), _ANTI_ALIAS, STEP, beyond="edge")
    samples = leads.shape[1]
    size = fft.next_fast_len(samples + SEARCH_FS, real=True)
    ramp = np.linspace(0, 1, size - samples, dtype=np.float32)
    spectra = fft.rfft(np.hstack([leads, leads[:, -1:] * (1 - ramp) + leads[:, :1] * ramp]))
    bins_per_hz = size / SEARCH_FS
    steepness = np.square(
        np.square(np.arange(spectra.shape[1], dtype=np.float32) / (_HIGH_PASS_HZ * bins_per_hz))
    )
    spectra *= steepness / (1 + steepness)
    for spectrum in spectra:
        _cut_mains(spectrum, bins_per_hz)
    return np.where(straight_stretches(leads), 0, fft.irfft(spectra, size)[:, :samples])


def _cut_mains(spectrum: Floats, bins_per_hz: float) -> None:
    """Remove only the lines that are there: a fixed notch would ring after every beat."""
    for mains_hz in _MAINS_HZ:
        band = spectrum[
            int((mains_hz - _MAINS_REACH_HZ) * bins_per_hz) : int((mains_hz + _MAINS_REACH_HZ) * bins_per_hz)
        ]
        power = moving_mean(np.abs(band) ** 2, 1 + int(_LINE_HALF_WIDTH_HZ * bins_per_hz))
        level = quick_median(power)
        lines = power > _LINE_POWER * level
        band[lines] *= level / power[lines]


# What the mother's and the fetus's cycles share: their extent, their average and their variation.

SHARE_BEFORE = 1 / 3  # Physiology: the last third of an interval holds the next beat's P wave.
_LARGEST_GAIN_CHANGE = 0.4  # Physiology: breathing changes the size of a beat by less.


def median_beat(pieces: Floats) -> Floats:
    """Return the median over the first axis, as of beats × leads × samples."""
    return median_cycle(pieces.reshape(len(pieces), -1)).reshape(pieces.shape[1:])


def is_other_shape(gains: Floats) -> Mask:
    """Return which beats hold far less or far more than one template, given how much each holds.

    Noise adds to a beat but leaves the template in it, whereas an ectopic beat lacks the template.
    Each caller also asks for as much evidence against noise as a wrong answer would cost it.
    """
    return np.asarray(np.abs(gains - 1) > _LARGEST_GAIN_CHANGE)


def cycle_shares(beats: Floats, before: int, length: int, fade: int) -> Floats:
    """Return, as beats × length, how much of each sample of a window round a beat belongs to that beat.

    A window starts `before` samples ahead of its beat. Neighbours cross-fade over `fade` samples.
    """
    lags = np.arange(length, dtype=np.float32) - before
    intervals = np.concatenate([[np.inf], np.diff(beats), [np.inf]], dtype=np.float32)[:, None]
    first = np.maximum(-SHARE_BEFORE * intervals[:-1], lags[0] + fade / 2)
    last = np.minimum((1 - SHARE_BEFORE) * intervals[1:], lags[-1] - fade / 2)
    return np.asarray((np.minimum(lags - first, last - lags) / fade + 0.5).clip(0, 1))


def shapes_above_noise(rows: Floats) -> tuple[Floats, Floats]:
    """Return the principal shapes of rows in white noise of unit variance, and the gain for each.

    The gains are Gavish and Donoho's optimal shrinker for the squared error: the best estimate of the
    rows without their noise is `(rows @ shapes.T * gains) @ shapes`.
    """
    aspect = min(rows.shape) / max(rows.shape)
    values, shapes = leading_components(rows / max(rows.shape) ** 0.5, above=1 + aspect**0.5)
    return shapes, np.sqrt(((values**2 - aspect - 1) ** 2 - 4 * aspect).clip(0)) / values**2
