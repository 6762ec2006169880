"""The maternal ECG in every lead: her average cycle, plus the ways in which her cycles really vary."""

from functools import cache

import numpy as np
from scipy import linalg

from fecgbench.dsp.cycles import mean_cycle
from fecgbench.methods.matched.mother.beats import align
from fecgbench.methods.matched.mother.shapes import MIN_TEMPLATE_BEATS, atypical_beats, families
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.cycles import (
    SHARE_BEFORE,
    cycle_shares,
    median_beat,
    shapes_above_noise,
)
from fecgbench.methods.matched.signal.gaps import present
from fecgbench.methods.matched.signal.primitives import gather, quick_median, scatter, taper
from fecgbench.methods.matched.signal.whitening import burst_weights, window_covariance
from fecgbench.values import Floats, Mask

_LONGEST_CYCLE = int(1.2 * SEARCH_FS)  # Physiology: at a slower rate, the rest of a cycle is flat.
_FADE = 10  # Structure: hides the seam between two cycles.
_HALF_QRS = 18  # Physiology: her QRS complex, with room for a taper.
_QRS_TAPER = taper(2 * _HALF_QRS + 1, 7)
_SLOW_WAVE_SPACING = 6  # Physiology: bumps 24 ms apart follow P and T waves, and not a fetal QRS complex.
_WIDE_BEFORE, _WIDE_LENGTH = 45, 165  # Physiology: a wide complex and its T wave.
_OUTLIER = 2.0  # Fitted on set A: times the median size, beyond which a cycle loses its say.


def estimate_mother(leads: Floats, beats: Floats, varies: bool = True) -> Floats:
    """Return the mother's part of conditioned leads × samples, given her beats.

    With `varies`, each cycle also has what optimal shrinkage finds of its change from the average one.
    """
    if len(beats) < MIN_TEMPLATE_BEATS:
        return np.zeros_like(leads)
    is_atypical = atypical_beats(leads, beats)
    estimate = _usual_cycles(leads, beats, ~is_atypical, varies)
    if is_atypical.any():
        estimate += _atypical_cycles(leads - estimate * present(leads), beats, is_atypical)
    return np.asarray(estimate * present(leads))


def outside_complexes(beats: Floats, samples: int) -> Floats:
    """Return zero at her QRS complexes, and one between them."""
    complexes = scatter(np.ones((len(beats), 1, len(_QRS_TAPER)), np.float32), beats, _HALF_QRS, samples)[0]
    return np.asarray((1 - complexes).clip(0, 1))


def _usual_cycles(leads: Floats, all_beats: Floats, is_usual: Mask, varies: bool) -> Floats:
    samples, beats = leads.shape[1], all_beats[is_usual]
    length = int(min(1.1 * quick_median(np.diff(all_beats)), _LONGEST_CYCLE)) + _FADE
    before = int(SHARE_BEFORE * length)
    cycles = gather(leads, beats, before, length)
    shares = cycle_shares(all_beats, before, length, _FADE)[is_usual, None] * present(cycles)
    model = _robust_average(cycles, shares) * shares
    if not varies:
        return scatter(model, beats, before, samples)
    errors = cycles * shares - model

    qrs = slice(before - _HALF_QRS, before + _HALF_QRS + 1)
    outside_qrs = np.ones(length, np.float32)
    outside_qrs[qrs] -= _QRS_TAPER
    model += _slow_variation(errors * outside_qrs) * (outside_qrs * shares)
    estimate = scatter(model, beats, before, samples)

    rest = leads - estimate * present(leads)
    leftovers = gather(rest, beats, _HALF_QRS, len(_QRS_TAPER)) * _QRS_TAPER
    # Interpolation dulls the average's sharpest part, which would stay behind in step with the mother.
    common = median_beat(leftovers)
    variation = common + _qrs_variation((leftovers - common) * present(leftovers), rest, all_beats)
    return np.asarray(estimate + scatter(variation, beats, _HALF_QRS, samples))


def _atypical_cycles(rest: Floats, all_beats: Floats, is_atypical: Mask) -> Floats:
    """Model each by the median of its like, and by whatever else in it is too smooth for a fetal QRS."""
    beats, samples = all_beats[is_atypical], rest.shape[1]
    shares = cycle_shares(all_beats, _WIDE_BEFORE, _WIDE_LENGTH, _FADE)[is_atypical, None]
    models = np.zeros((len(beats), len(rest), _WIDE_LENGTH), np.float32)
    for members, positions in families(rest, beats.copy()):
        if len(members) < MIN_TEMPLATE_BEATS:
            break
        beats[members] = align(rest, positions)
        models[members] = _scaled_median(gather(rest, beats[members], _WIDE_BEFORE, _WIDE_LENGTH))
    basis = _smooth_basis(_WIDE_LENGTH)
    models += (gather(rest, beats, _WIDE_BEFORE, _WIDE_LENGTH) - models) @ basis @ basis.T
    return scatter(models * shares, beats, _WIDE_BEFORE, samples)


def _scaled_median(cycles: Floats) -> Floats:
    median = median_beat(cycles)
    gains = np.einsum("bct,ct->bc", cycles, median) / ((median**2).sum(axis=1) + 1e-9)
    return np.asarray(gains[:, :, None] * median)


def _robust_average(cycles: Floats, shares: Floats) -> Floats:
    by_lead, weights = cycles.swapaxes(0, 1), shares.swapaxes(0, 1)
    errors = (cycles - mean_cycle(by_lead, weights)) * shares
    energy = np.einsum("bct,bct->bc", errors, errors) + np.float32(1e-9)
    say = np.minimum(1, _OUTLIER * median_beat(energy) / energy)
    return mean_cycle(by_lead, weights * say.T[:, :, None])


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
        noise_sd = np.float32(np.sqrt(quick_median((lead**2).mean(axis=0))) + 1e-9)
        lead[:] = noise_sd * _shrink_rows(lead / noise_sd)
    return np.asarray(coefficients @ basis.T).transpose(1, 0, 2)


def _qrs_variation(errors: Floats, rest: Floats, beats: Floats) -> Floats:
    """Shrink all leads together, after whitening by what lies between the maternal complexes."""
    length = errors.shape[2]
    weights = outside_complexes(beats, rest.shape[1]) * burst_weights(rest)
    covariance = window_covariance(rest * weights, length, ridge=0.003) / float((weights**2).mean() + 1e-3)
    root = np.linalg.cholesky(covariance).astype(np.float32)
    white = linalg.solve_triangular(root, errors.reshape(len(errors), -1).T, lower=True, check_finite=False).T
    return np.asarray(_shrink_rows(white) @ root.T).reshape(errors.shape)


def _shrink_rows(rows: Floats) -> Floats:
    """Return the rows without their white noise of unit variance. Outlying rows have less say."""
    sizes = np.sqrt(np.einsum("bt,bt->b", rows, rows)) + np.float32(1e-9)
    tamed = rows * np.minimum(1, _OUTLIER * quick_median(sizes) / sizes)[:, None]
    shapes, gains = shapes_above_noise(tamed)
    return np.asarray((rows @ shapes.T * gains) @ shapes)
