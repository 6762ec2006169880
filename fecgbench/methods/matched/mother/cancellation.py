"""The maternal ECG in every lead: her average cycle, plus the ways in which her cycles really vary."""

from functools import cache

import numpy as np
from scipy import linalg

from fecgbench.methods.matched.mother.beats import align
from fecgbench.methods.matched.mother.shapes import MIN_BEATS, families, median_beat, odd_beats
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.primitives import gather, middle, scatter, taper
from fecgbench.methods.matched.signal.whitening import burst_weights, window_covariance
from fecgbench.values import Floats, Mask

_LONGEST_CYCLE = int(1.2 * SEARCH_FS)
_BEFORE_SHARE = 0.36  # Of the interval: where one cycle's T wave has ended and the next P has not begun.
_FADE = 10
_HALF_QRS = 18
_QRS_TAPER = taper(2 * _HALF_QRS + 1, 7)
_SLOW_WAVE_SPACING = 6  # Bumps 24 ms apart follow P and T waves, and are too coarse for a fetal QRS.
_ODD_BEFORE, _ODD_LENGTH = 45, 165  # A wide complex and its T wave.
_OUTLIER = 2.0  # Times the median size, beyond which a cycle loses its say.


def estimate_mother(leads: Floats, beats: Floats, varies: bool = True) -> Floats:
    if len(beats) < MIN_BEATS:
        return np.zeros_like(leads)
    is_odd = odd_beats(leads, beats)
    estimate = _usual_cycles(leads, beats, ~is_odd, varies)
    return estimate + _odd_cycles(leads - estimate, beats, is_odd) if is_odd.any() else estimate


def outside_complexes(beats: Floats, samples: int) -> Floats:
    """Zero at her QRS complexes, and one between them."""
    complexes = scatter(np.ones((len(beats), 1, len(_QRS_TAPER)), np.float32), beats, _HALF_QRS, samples)[0]
    return np.asarray((1 - complexes).clip(0, 1))


def _usual_cycles(leads: Floats, all_beats: Floats, is_usual: Mask, varies: bool) -> Floats:
    samples, beats = leads.shape[1], all_beats[is_usual]
    length = int(min(1.1 * middle(np.diff(all_beats)), _LONGEST_CYCLE)) + _FADE
    before = int(_BEFORE_SHARE * length)
    cycles = gather(leads, beats, before, length)
    shares = _shares(all_beats, before, length, samples)[is_usual]
    model = np.broadcast_to(_robust_average(cycles, shares), cycles.shape) * shares
    if not varies:
        return scatter(model, beats, before, samples)
    errors = cycles * shares - model

    qrs = slice(before - _HALF_QRS, before + _HALF_QRS + 1)
    outside_qrs = np.ones(length, np.float32)
    outside_qrs[qrs] -= _QRS_TAPER
    model += _slow_variation(errors * outside_qrs) * (outside_qrs * shares)
    estimate = scatter(model, beats, before, samples)

    rest = leads - estimate
    leftovers = gather(rest, beats, _HALF_QRS, len(_QRS_TAPER)) * _QRS_TAPER
    # Interpolation dulls the average's sharpest part, which would stay behind in step with the mother.
    common = median_beat(leftovers)
    variation = common + _qrs_variation(leftovers - common, rest, all_beats)
    return np.asarray(estimate + scatter(variation, beats, _HALF_QRS, samples))


def _odd_cycles(rest: Floats, all_beats: Floats, is_odd: Mask) -> Floats:
    """Each is the median of its like, if any, and whatever else in it is too smooth for a fetal QRS."""
    beats, samples = all_beats[is_odd], rest.shape[1]
    shares = _shares(all_beats, _ODD_BEFORE, _ODD_LENGTH, samples)[is_odd]
    models = np.zeros((len(beats), len(rest), _ODD_LENGTH), np.float32)
    for members, positions in families(rest, beats.copy()):
        if len(members) < MIN_BEATS:
            break
        beats[members] = align(rest, positions)
        models[members] = _scaled_median(gather(rest, beats[members], _ODD_BEFORE, _ODD_LENGTH))
    basis = _smooth_basis(_ODD_LENGTH)
    models += (gather(rest, beats, _ODD_BEFORE, _ODD_LENGTH) - models) @ basis @ basis.T
    return scatter(models * shares, beats, _ODD_BEFORE, samples)


def _scaled_median(cycles: Floats) -> Floats:
    median = median_beat(cycles)
    gains = np.einsum("bct,ct->bc", cycles, median) / ((median**2).sum(axis=1) + 1e-9)
    return np.asarray(gains[:, :, None] * median)


def _shares(beats: Floats, before: int, length: int, samples: int) -> Floats:
    """Beats × 1 × length: how much of each sample belongs to this cycle. Neighbours' shares sum to one."""
    offsets = np.arange(length, dtype=np.float32) - before
    intervals = np.diff(beats, prepend=-np.inf, append=np.inf).astype(np.float32)[:, None]
    start = np.minimum(_BEFORE_SHARE * intervals[:-1], before - _FADE / 2)
    end = np.minimum((1 - _BEFORE_SHARE) * intervals[1:], length - before - _FADE / 2)
    shares = (np.minimum(offsets + start, end - offsets) / _FADE + 0.5).clip(0, 1)
    times = beats.astype(np.float32)[:, None] + offsets
    return np.asarray(shares * ((times >= 0) & (times <= samples - 1)))[:, None]


def _robust_average(cycles: Floats, shares: Floats) -> Floats:
    errors = (cycles - (cycles * shares).sum(axis=0) / (shares.sum(axis=0) + 1e-6)) * shares
    energy = np.einsum("bct,bct->bc", errors, errors) + 1e-9
    weights = shares * np.minimum(1, _OUTLIER * median_beat(energy) / energy)[:, :, None]
    return np.asarray(np.einsum("bct,bct->ct", cycles, weights) / (weights.sum(axis=0) + 1e-6))


@cache
def _smooth_basis(length: int) -> Floats:
    centres = np.arange(0, length + _SLOW_WAVE_SPACING, _SLOW_WAVE_SPACING)
    bumps = np.exp(-0.5 * ((np.arange(length)[:, None] - centres) / (0.8 * _SLOW_WAVE_SPACING)) ** 2)
    return np.asarray(np.linalg.qr(bumps)[0], np.float32)


def _slow_variation(errors: Floats) -> Floats:
    """P and T waves move with the rate. Each lead is shrunk alone, in a smooth basis."""
    basis = _smooth_basis(errors.shape[2])
    coefficients = errors.transpose(1, 0, 2) @ basis
    for lead in coefficients:
        noise_sd = np.float32(np.sqrt(middle((lead**2).mean(axis=0))) + 1e-9)
        lead[:] = noise_sd * _shrink_rows(lead / noise_sd)
    return np.asarray(coefficients @ basis.T).transpose(1, 0, 2)


def _qrs_variation(errors: Floats, rest: Floats, beats: Floats) -> Floats:
    """All leads shrunk together, after whitening by what lies between the maternal complexes."""
    length = errors.shape[2]
    weights = outside_complexes(beats, rest.shape[1]) * burst_weights(rest)
    covariance = window_covariance(rest * weights, length, ridge=0.003) / float((weights**2).mean() + 1e-3)
    root = np.linalg.cholesky(covariance).astype(np.float32)
    white = linalg.solve_triangular(root, errors.reshape(len(errors), -1).T, lower=True, check_finite=False).T
    return np.asarray(_shrink_rows(white) @ root.T).reshape(errors.shape)


def _shrink_rows(rows: Floats) -> Floats:
    """Gavish and Donoho's shrinkage for squared error under unit noise, with odd rows given less say."""
    sizes = np.sqrt(np.einsum("bt,bt->b", rows, rows)) + np.float32(1e-9)
    tamed = rows * np.minimum(1, _OUTLIER * middle(sizes) / sizes)[:, None]
    long_side, aspect = max(rows.shape), min(rows.shape) / max(rows.shape)
    is_tall = len(rows) > rows.shape[1]
    gram = (tamed.T @ tamed if is_tall else tamed @ tamed.T) / long_side
    squares, vectors = linalg.eigh(gram, subset_by_value=((1 + aspect**0.5) ** 2, np.inf), check_finite=False)
    if not is_tall:
        vectors = tamed.T @ vectors / np.sqrt(squares * long_side)
    gains = np.sqrt(((squares - aspect - 1) ** 2 - 4 * aspect).clip(0)) / squares
    return np.asarray((rows @ vectors * gains) @ vectors.T)
