"""A beat's shape in whitened leads: learning it, and the likelihood of it at every moment."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fecgbench.dsp.cycles import mean_cycle
from fecgbench.methods.matched.primitives import (
    SEARCH_FS,
    correlate,
    distance_to_nearest,
    filter_leads,
    gather,
    moving_mean,
    peaks,
    present,
    quick_median,
    taper,
)
from fecgbench.methods.matched.tracker import PEAK_WIDTH_S
from fecgbench.methods.matched.whitening import ORDER, SPAN, Whitened, inverse_root, peaky_directions
from fecgbench.values import Floats

BEFORE, LENGTH = 12, 30  # Physiology: a shape reaches from 48 ms before its beat to 72 ms after.

_TAPER = taper(LENGTH, 4)
_AMPLITUDE_SD = 0.25  # Fitted on set A: how far a beat's size strays from that of its shape.
_UNDER_MOTHER = 0.04 * SEARCH_FS  # Physiology: half of her QRS complex.
_LOST_TO_MOTHER = 0.1  # Fitted on transplant: the share of a beat under hers that is cancelled with it.
_STRETCH, _TURNING_TIME = 4 * SEARCH_FS, 5 * SEARCH_FS  # Physiology: a fetus takes seconds to turn.
_SURE_CHANGE = 1.5  # Fitted on transplant: times the change of shape that noise gives on average.
_LEAST_CHANGE = 0.25  # Structure: a smaller change of shape costs a beat next to nothing.
_LEAST_TURNED_SIZE = 0.7  # Fitted on transplant: over the size of the whole recording's shape.
_NEARBY = SEARCH_FS // 3  # Physiology: about a fetal cycle.
_QRS_HZ = 32.0  # Physiology: the middle of a whitened fetal QRS complex's band.
_PEAK_SPACING_S = 0.025  # Structure: in noise, a filter of that band peaks about this often.
_NOISE_DOF = 12.0  # Fitted on set A: noise is Student's t, so what a shape leaves counts against a beat.
_OUTLIER_ENERGY = 1.5  # Fitted on set A: times the median, beyond which a beat loses its say in the shape.
_SEED_WIDTH_S = 0.008  # Physiology: a Ricker wavelet this wide peaks at 28 Hz, as a fetal QRS does.
_SEED_SIZE = 2.0  # Fitted on set A: in deviations of the noise, about the faintest beat that can be tracked.
_ANY_DIRECTION_POWER = 12.0  # Fitted on set A: over the noise's. Without a direction, beats must be clearer.
_MIXED_DIRECTIONS = 3  # Physiology: a heart's field has three dimensions.
_EVENT_HALF_WIDTH, _EVENT_SPACING = 4, 37  # Physiology: half a fetal QRS complex, and the refractory period.
_EVENT_POWER = 2.0  # Fitted on transplant: times the power of noise.
_EVENT_RANKS_PER_S = (0.1, 0.25, 0.4, 0.6)  # Structure: past artefacts, within a slow heart's beats.
# Part of a single event is noise, most of all at its edges.
_EVENT_TAPER = 0.7 * np.exp(-0.5 * ((np.arange(LENGTH, dtype=np.float32) - BEFORE) / 5) ** 2)
_HOPELESS = -12.0  # Structure: any rhythm would rather skip a beat than take a peak of this log ratio.


@dataclass(frozen=True, eq=False)
class Candidates:
    """Where a shape may be, in order of time."""

    positions: Floats
    log_ratios: Floats
    amplitudes: Floats
    """The likeliest size, as a multiple of the shape's."""


@dataclass(frozen=True, eq=False)
class Sizes:
    """How large a heart's beats are at each time, as multiples of their shape."""

    positions: Floats
    usual: Floats
    spread: float
    """How far one beat strays from the usual size, as a share of it."""


def _generic_qrs(white: Whitened) -> Floats:
    """Return directions × leads × length: a narrow QRS of unit energy, as each direction shows it."""
    time = (np.arange(LENGTH) - BEFORE) / (SEARCH_FS * _SEED_WIDTH_S)
    wavelet = ((1 - time**2) * np.exp(-(time**2) / 2)).astype(np.float32)
    count = len(white.leads)
    basis = np.array(
        [filter_leads(np.outer(lead, wavelet), white.taps, ORDER) for lead in np.eye(count, dtype="f4")]
    )
    flat = basis.reshape(count, -1)
    return np.tensordot(inverse_root(flat @ flat.T), basis, 1)


def any_direction(white: Whitened) -> Candidates:
    """Return where a generic narrow QRS may be, whichever way it points."""
    count = len(white.leads)
    responses = filter_leads(white.weighted, _generic_qrs(white), BEFORE)
    power = np.einsum("at,at->t", responses, responses) * count / white.quietness
    positions, heights = peaks(power, 0.0, _EVENT_HALF_WIDTH + 1)
    variance = _ANY_DIRECTION_POWER / count
    log_ratios = (heights * variance / (1 + variance) - count * np.log1p(variance)) / 2
    return Candidates(positions, log_ratios, np.ones(len(positions)))


def seed_shapes(white: Whitened) -> list[Floats]:
    """Return a generic narrow QRS, seen from several directions, the most promising first."""
    basis, count = _generic_qrs(white), len(white.leads)
    axes = peaky_directions(filter_leads(white.weighted, basis, BEFORE))
    pairs = [(a, b) for a in range(min(count, _MIXED_DIRECTIONS)) for b in range(a)]
    directions = [*axes, *((axes[a] + sign * axes[b]) / 2**0.5 for a, b in pairs for sign in (1, -1))]
    return [_SEED_SIZE * np.tensordot(direction, basis, 1) for direction in directions]


def find_events(white: Whitened) -> Floats:
    """Return where the leads hold more than noise does, whatever the shape. The strongest come first."""
    power = moving_mean(np.einsum("at,at->t", white.leads, white.weighted), _EVENT_HALF_WIDTH)
    events, sizes = peaks(power, _EVENT_POWER * len(white.leads), _EVENT_SPACING)
    return np.asarray(events[np.argsort(-sizes)])


def event_shapes(white: Whitened) -> list[Floats]:
    """Return a few strong events as seeds, for clear beats that look nothing like the generic QRS."""
    events = find_events(white)
    ranks = (np.array(_EVENT_RANKS_PER_S) * len(white.surprise) / SEARCH_FS).astype(np.int64)
    pieces = gather(white.leads, events[ranks[ranks < len(events)]], BEFORE, LENGTH)
    return list(pieces * _EVENT_TAPER)


def learn_shape(white: Whitened, positions: Floats, probability: Floats) -> Floats:
    """Return the average beat, weighted by how likely each is and how quiet its surroundings are."""
    return _average(*_weighted_beats(white, positions, probability))


def learn_turning_shape(white: Whitened, positions: Floats, probability: Floats) -> Floats:
    """Return a shape for each equal stretch, as stretches × leads × length. A steady heart has one.

    Each is the average of the beats near it, drawn to that of all beats as far as noise explains the change.
    """
    pieces, weights = _weighted_beats(white, positions, probability)
    whole = _average(pieces, weights)
    count = max(round(len(white.surprise) / _STRETCH), 1)
    middles = (np.arange(count) + 0.5) * len(white.surprise) / count
    away = np.abs(middles[:, None] - positions)
    away = (away - away.min(axis=1, keepdims=True)) / _TURNING_TIME
    shares = np.exp(-(away**2) / 2).astype(np.float32) * (weights.mean(axis=1) + 1e-9)
    shares /= shares.sum(axis=1, keepdims=True)
    errors = ((pieces * _TAPER - whole) * present(pieces)).reshape(len(pieces), -1)
    changes = shares @ errors
    by_noise = shares**2 @ (errors**2).sum(axis=1)
    kept = (1 - _SURE_CHANGE * by_noise / ((changes**2).sum(axis=1) + 1e-9)).clip(0)
    changes = (kept[:, None] * changes).reshape(count, *whole.shape)
    is_turning = (changes**2).sum(axis=(1, 2)).max() > _LEAST_CHANGE**2 * (whole**2).sum()
    shapes = whole + changes if is_turning else whole[None]
    # Where the heart is out of sight, its shape would shrink until noise passes for it.
    sizes = np.sqrt((shapes**2).sum(axis=(1, 2), keepdims=True) / ((whole**2).sum() + 1e-9))
    return np.asarray(shapes * np.maximum(1, _LEAST_TURNED_SIZE / (sizes + 1e-9)), np.float32)


def _average(pieces: Floats, weights: Floats) -> Floats:
    by_lead = pieces.swapaxes(0, 1)
    return np.asarray(mean_cycle(by_lead, weights * present(by_lead)) * _TAPER)


def _weighted_beats(white: Whitened, positions: Floats, probability: Floats) -> tuple[Floats, Floats]:
    pieces = gather(white.leads, positions, BEFORE, LENGTH)
    times = np.rint(positions).astype(np.int64)[:, None] + np.arange(LENGTH) - BEFORE
    weights = white.quietness[times.clip(0, len(white.surprise) - 1)]
    energy = np.einsum("bct,bct,bt->b", pieces, pieces, weights) + np.float32(1e-9)
    weights *= (probability * np.minimum(1, _OUTLIER_ENERGY * quick_median(energy) / energy))[:, None]
    return pieces, weights


def _filtered(white: Whitened, shapes: Floats) -> tuple[Floats, Floats]:
    """Return, at each sample, the match with the shape of its stretch, and that shape's energy."""
    samples = len(white.surprise)
    matches, energies = np.empty((2, samples), np.float32)
    rows, columns = np.nonzero(np.tri(len(white.leads)))  # The precision is symmetric.
    edges = np.linspace(0, samples, len(shapes) + 1).astype(np.int64)
    for shape, (start, stop) in zip(shapes, pairwise(edges), strict=True):
        reach = slice(max(start - LENGTH, 0), stop + LENGTH)
        own = slice(start - reach.start, stop - reach.start)
        match = correlate(white.weighted[:, reach], shape, BEFORE)
        products = shape[rows] * shape[columns] * np.where(rows == columns, 1, 2)[:, None]
        energy = correlate(white.precision[rows, columns, reach], products, BEFORE).clip(1e-6)
        matches[start:stop], energies[start:stop] = match[own], energy[own]
    return matches, energies


def find_candidates(
    white: Whitened, shape: Floats, sizes: Sizes | None = None, noise_between: Floats | None = None
) -> Candidates:
    """Return the peaks of the matched filter, each with its log-likelihood ratio of a beat against noise.

    Parameters
    ----------
    white : Whitened
    shape : array, shape (leads, LENGTH) or (stretches, leads, LENGTH)
        A beat in the whitened leads.
    sizes : Sizes, optional
        How large the beats are. A peak that is plainly smaller is then evidence that there is no beat.
    noise_between : array, optional
        Beats between which the filter's output counts as noise, also where it exceeds the noise model's.
    """
    matches, energies = _filtered(white, shape.reshape(-1, len(white.leads), LENGTH))
    response = matches / np.sqrt(energies)
    positions, scores = peaks(response, -np.inf, 2)
    nearest = np.rint(positions).astype(np.int64)
    energy = energies[nearest].astype(float)
    match = scores * np.sqrt(energy)

    mean, variance = _expected_size(positions, sizes, white.maternal) if sizes else (1.0, _AMPLITUDE_SD**2)
    explained = (2 * mean * match - mean**2 * energy + variance * match**2) / (1 + variance * energy)
    unexplained = np.maximum(white.surprise[nearest] - np.maximum(explained, 0), 0)
    misfit = np.maximum((_NOISE_DOF + unexplained) / (_NOISE_DOF + len(white.leads) * SPAN), 1)
    if noise_between is not None:
        misfit = np.maximum(misfit, _power_between(response, noise_between)[nearest])
    log_ratios = (explained / misfit - np.log1p(variance * energy)) / 2
    amplitudes = (1 + _AMPLITUDE_SD**2 * match) / (1 + _AMPLITUDE_SD**2 * energy)
    if sizes:
        log_ratios += np.log(_peak_width_s(amplitudes * match / misfit) / PEAK_WIDTH_S)
    kept = log_ratios > _HOPELESS
    return Candidates(positions[kept], log_ratios[kept], amplitudes[kept])


def _power_between(response: Floats, beats: Floats) -> Floats:
    between = np.ones(len(response), np.float32)
    near = np.rint(beats).astype(np.int64)[:, None] + np.arange(-LENGTH // 2, LENGTH // 2)
    between[near.clip(0, len(response) - 1)] = 1e-3
    return moving_mean(response**2 * between, _NEARBY) / moving_mean(between, _NEARBY)


def _expected_size(positions: Floats, sizes: Sizes, maternal: Floats) -> tuple[Floats, Floats]:
    """Return a beat's mean size and its variance. Under the mother's QRS, part of it is cancelled."""
    under = np.exp(-0.5 * (distance_to_nearest(positions, maternal) / _UNDER_MOTHER) ** 2)
    mean = np.interp(positions, sizes.positions, sizes.usual) * (1 - _LOST_TO_MOTHER * under)
    return mean, mean**2 * (sizes.spread**2 + under * _AMPLITUDE_SD**2)


def _peak_width_s(power: Floats) -> Floats:
    """Return the span of beat times that a peak stands for: short if it is high, and at most the spacing."""
    return np.asarray((_PEAK_SPACING_S**-2 + 2 * np.pi * _QRS_HZ**2 * power.clip(0)) ** -0.5)
