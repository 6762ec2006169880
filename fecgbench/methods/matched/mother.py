"""The mother's beats, and her ECG in every lead."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import linalg, ndimage, signal

from fecgbench.dsp.cycles import mean_cycle
from fecgbench.methods.matched.primitives import (
    SEARCH_FS,
    SHARE_BEFORE,
    best_nearby,
    correlate,
    cycle_shares,
    distance_to_nearest,
    gather,
    is_other_shape,
    median_beat,
    moving_mean,
    peaks,
    present,
    quick_median,
    scatter,
    shapes_above_noise,
    single,
    taper,
)
from fecgbench.methods.matched.qrs import qrs_centres
from fecgbench.methods.matched.rhythm import RhythmModel
from fecgbench.methods.matched.tracker import track
from fecgbench.methods.matched.whitening import (
    burst_weights,
    filtered,
    inverse_root,
    peaky_directions,
    whitening_taps,
    window_covariance,
)
from fecgbench.values import Floats, Indices, Mask

# Which of the mother's beats have her usual shape, and which of the others resemble each other.

MIN_TEMPLATE_BEATS = 3  # Structure: a median needs so many to leave out a wrong one.

_HALF_WIDE = 20  # Physiology: 80 ms on each side hold a ventricular complex.
_BLUR = 5  # Physiology: a mean over 20 ms keeps an adult complex, and mutes a fetal one and muscle noise.
_EXEMPLARS = 32  # Structure: so many beats are tried as the model of a group, which bounds the time.
_USUAL_SHARE = 0.35  # Physiology: at least this share of her beats has the usual shape, even in bigeminy.
_BEYOND_NOISE = 5.0  # Fitted on mitdb: times the energy of the usual misfit.
_ALIKE = 0.85  # Fitted on mitdb: the correlation of two beats from one focus.
_REACH = 12  # Physiology: the marks of two wide beats of one shape may lie this far apart.


def blurred(leads: Floats) -> Floats:
    return np.asarray(ndimage.uniform_filter1d(leads, _BLUR))


def atypical_beats(leads: Floats, beats: Floats) -> Mask:
    """Return which beats are not of the commonest shape. At least `MIN_TEMPLATE_BEATS` are."""
    rows = _complexes(leads, beats, _HALF_WIDE).reshape(len(beats), -1)
    count = max(MIN_TEMPLATE_BEATS, int(_USUAL_SHARE * len(beats)))
    energies, step = np.einsum("bt,bt->b", rows, rows), 1 + len(beats) // _EXEMPLARS | 1
    distances = energies[::step, None] + energies - 2 * rows[::step] @ rows.T
    spreads = np.sort(distances)[:, count - 1] / (energies[::step] + 1e-9)
    nearest = np.argsort(distances[spreads.argmin()])[:count]
    template = rows[nearest].mean(axis=0)
    energy, matches = present(rows) @ template**2 + 1e-9, rows @ template
    misfits = energies - 2 * matches + energy
    is_changed = is_other_shape(matches / energy) | (misfits > energy)
    return np.asarray(is_changed & (misfits > _BEYOND_NOISE * misfits[nearest].max().clip(0)))


def families(leads: Floats, beats: Floats) -> Iterator[tuple[Indices, Floats]]:
    """Yield groups of like beats, the largest first: which they are, and where each matches best."""
    wide = _complexes(leads, beats, _HALF_WIDE + _REACH)
    shifted = np.lib.stride_tricks.sliding_window_view(wide, 2 * _HALF_WIDE + 1, axis=2)
    rows = shifted.transpose(0, 2, 1, 3).reshape(len(beats), 2 * _REACH + 1, -1)
    rows = rows / (np.linalg.norm(rows, axis=2, keepdims=True) + 1e-9)
    left = np.arange(len(beats))
    while len(left):
        exemplars = left[:: 1 + len(left) // _EXEMPLARS]
        likeness = rows[left] @ rows[exemplars, _REACH].T
        best = likeness.max(axis=1)
        best[np.searchsorted(left, exemplars), np.arange(len(exemplars))] = 1  # Even a flat one.
        exemplar = (best * (best > _ALIKE)).sum(axis=0).argmax()
        members = best[:, exemplar] > _ALIKE
        yield left[members], beats[left[members]] + likeness[members, :, exemplar].argmax(axis=1) - _REACH
        left = left[~members]


def _complexes(leads: Floats, beats: Floats, half: int) -> Floats:
    return blurred(gather(leads, beats, half, 2 * half + 1))


# The mother's beats that do not have her usual shape, which a matched filter misses or misplaces.

_BEFORE, _LONGEST_AFTER = 50, 105  # Physiology: her cycle, from the P wave to the end of the T wave.
_HALF_ECTOPIC = 12  # Physiology: half of a wide complex.
_REFRACTORY, _REFRACTORY_SHARE = 0.3 * SEARCH_FS, 0.5  # Physiology: or a share of a short interval.
_ABOVE_NOISE = 2.5  # Fitted on mitdb: times the usual level between her beats.
# Fitted on mitdb: the least size of an event over her usual complex, where a beat is missing and elsewhere.
_LEAST_SIZE, _LEAST_SIZE_ANYWHERE = 0.18, 0.5
_HOLE = 1.3  # Physiology: sinus rhythm never stretches an interval by this factor.
_ON_TIME = 0.06  # Physiology: it changes one interval from the last by less than this share.
_MAX_CLASHES = 0.15  # Fitted on mitdb: the share of a family that may fall in her refractory period.


def with_ectopics(leads: Floats, tracked: Floats) -> Floats:
    """Add the large events that stand where a beat is missing, or that recur and leave her rhythm room."""
    if len(tracked) < MIN_TEMPLATE_BEATS:
        return tracked
    usual = tracked[~atypical_beats(leads, tracked) | _on_time(tracked)]
    # Holes only lengthen intervals, so the lower quartile is that of sinus rhythm.
    interval = float(np.sort(np.diff(usual))[(len(usual) - 1) // 4])
    rest, usual_size = _without(leads, usual, interval)
    envelope = _envelope(rest)
    least = max(_LEAST_SIZE * usual_size, _ABOVE_NOISE * quick_median(envelope))
    events, sizes = peaks(envelope, least, 2 * _HALF_ECTOPIC)
    refractory = min(_REFRACTORY, _REFRACTORY_SHARE * interval)
    is_free = distance_to_nearest(events, usual) > refractory
    if not is_free.any():
        return tracked
    is_free[is_free] = best_nearby(events[is_free], sizes[is_free], refractory, 0.0)
    is_beat = _in_holes(events, sizes * is_free, usual, interval, leads.shape[1])
    is_large = is_beat | (sizes > _LEAST_SIZE_ANYWHERE * usual_size)
    if (is_large & is_free & ~is_beat).any():
        is_beat[is_large] |= _recurring(rest, events[is_large], is_free[is_large], is_beat[is_large])
    ectopic = events[is_beat]
    return np.sort(np.r_[tracked[distance_to_nearest(tracked, ectopic) > refractory], ectopic])


def _on_time(beats: Floats) -> Mask:
    """Return which beats lie midway between their neighbours. If one looks atypical, noise has hit it."""
    return np.pad(np.abs(np.diff(np.log(np.diff(beats)))) < _ON_TIME, 1)


def _without(leads: Floats, usual: Floats, interval: float) -> tuple[Floats, float]:
    """Return the leads less her usual beats, and the size of one of those."""
    length = int(min(_BEFORE + _LONGEST_AFTER, 0.9 * interval))
    before = min(_BEFORE, length // 3)
    cycle = median_beat(gather(leads, usual[:: 1 + len(usual) // 32], before, length)) * taper(length, 8)
    cycles = np.ascontiguousarray(np.broadcast_to(cycle, (len(usual), *cycle.shape)))
    return leads - scatter(cycles, usual, before, leads.shape[1]), float(_envelope(cycle).max())


def _envelope(leads: Floats) -> Floats:
    """Return the envelope of the slopes over 32 ms, in which a wide complex stands above its own T wave."""
    smooth = blurred(leads)
    slopes = np.zeros_like(smooth)
    slopes[:, 4:-4] = smooth[:, 8:] - smooth[:, :-8]
    energy = moving_mean(
        moving_mean(np.einsum("at,at->t", slopes, slopes), _HALF_ECTOPIC), _HALF_ECTOPIC // 2
    )
    return np.asarray(np.sqrt(np.abs(energy)))


def _in_holes(events: Floats, sizes: Floats, usual: Floats, interval: float, samples: int) -> Mask:
    """Mark the largest events of each long interval, as many as there are beats missing from it."""
    gaps = np.diff(usual, prepend=-interval / 5, append=samples + interval / 5) / interval
    room = np.where(gaps > _HOLE, np.maximum(np.rint(gaps) - 1, 1), 0)
    holes = np.searchsorted(usual, events)
    chosen = np.zeros(len(events), bool)
    for event in np.argsort(-sizes)[: np.count_nonzero(sizes)]:
        chosen[event] = room[holes[event]] > 0
        room[holes[event]] -= 1
    return chosen


def _recurring(rest: Floats, events: Floats, is_free: Mask, is_beat: Mask) -> Mask:
    """Mark the events that come in families: bigeminy and runs leave no hole, but their beats are alike."""
    recurs = np.zeros(len(events), bool)
    for members, _ in families(rest, events):
        if len(members) == 1:
            break
        is_family = len(members) >= MIN_TEMPLATE_BEATS or is_beat[members].any()
        recurs[members] = is_family and is_free[members].mean() >= 1 - _MAX_CLASHES
    return recurs & is_free


# The beats of the largest heart, from all leads together.

_ADULT_QRS_BAND = signal.firwin(41, [9, 30], fs=SEARCH_FS, pass_zero=False).astype(np.float32)
# Physiology: an adult at 30 to 200 bpm, who may have ectopic beats or atrial fibrillation.
_ADULT_RHYTHM = RhythmModel(
    jitter=0.05, new_rate=0.15, typical_s=0.75, spread=0.3, shortest_s=0.3, longest_s=2.0
)
# Physiology: sinus rhythm, on which a faint heart must lean.
_FAINT_RHYTHM = _ADULT_RHYTHM._replace(jitter=0.025, new_rate=0.03, pull=2.5)
_CLEAR_RHYTHM = _ADULT_RHYTHM._replace(shortest_s=0.22)  # Physiology: a known shape cannot be a T wave.
_RIDGE = 0.01  # Fitted on set A: mild whitening tames artefacts, and does not favour the fetus.
_HALF_QRS, _QRS = 16, 33  # Physiology: 130 ms hold her QRS complex.
_LONGEST_INTERVAL = int(1.5 * SEARCH_FS)  # Physiology: 40 bpm.
_MAX_DIRECTIONS = 3  # Physiology: a heart's field has three dimensions.
_CLEAR_CONTRAST = 6.0  # Fitted on set A: twice the deviations by which beats picked from noise stand out.
_NATS_PER_HEIGHT = 20.0  # Fitted on set A: she is seldom faint, so her height stands in for a likelihood.
_SIZE_SLACK = 0.25  # Fitted on set A: noise may take this much from a beat's size in the plain leads.
_LEAST_SHOWN = 0.1  # Structure: bounds how far noise is raised while her best leads are missing.
_FAINT_ROUNDS = 3  # Structure: bounds the time.
# Fitted on set A: a track through noise is both fainter and less steady than this.
_NOISE_CONTRAST, _NOISE_JITTER = 3.0, 0.07


class _Bands(NamedTuple):
    """The leads in the band of an adult QRS complex."""

    plain: Floats
    white: Floats


def find_mother(leads: Floats, known: Floats | None = None) -> Floats:
    """Return the mother's beats, of any shape, each at the centre of its complex.

    Parameters
    ----------
    leads : array, shape (leads, samples)
        Conditioned leads.
    known : array, optional
        Some of her beats, which say which heart to follow. Otherwise it is the largest.

    Returns
    -------
    array, shape (beats,)
        Fractional samples at the search rate. It is empty if the leads show no heart.
    """
    bands = _Bands(_adult_band(leads), _adult_band(filtered(leads, whitening_taps(leads, _RIDGE))))
    first = known if known is not None and len(known) >= MIN_TEMPLATE_BEATS else _first_track(leads, bands)
    return with_ectopics(leads, qrs_centres(leads, _refined(bands, first)))


def _first_track(leads: Floats, bands: _Bands) -> Floats:
    """Track the energy of several views of the leads, and keep the largest beats that are clear."""
    best: Floats = np.zeros(0)
    best_merit = -np.inf
    for energy in _views(bands):
        envelope = np.sqrt(np.abs(moving_mean(energy, _HALF_QRS // 2)))
        tops = np.maximum.reduceat(envelope, np.arange(0, len(envelope), _LONGEST_INTERVAL))
        beats = _track(
            *_peaks(envelope / np.float32(quick_median(tops) + 1e-9)), len(envelope), _ADULT_RHYTHM
        )
        if len(beats) < MIN_TEMPLATE_BEATS:
            continue
        contrast = _contrast(_matched_response(bands.white, beats))
        size = median_beat(gather(leads, beats, _HALF_QRS, _QRS)).var(axis=1).sum()
        merit = size * min(1, contrast / _CLEAR_CONTRAST) ** 4
        if merit > best_merit:
            best_merit, best = merit, beats
            if contrast > 2 * _CLEAR_CONTRAST:
                break
    return best


def _refined(bands: _Bands, beats: Floats) -> Floats:
    """Learn the beats' shape and track it, in turns. A faint heart ends by leaning on a steady rhythm."""
    for turn in range(1 + _FAINT_ROUNDS):
        if len(beats) < MIN_TEMPLATE_BEATS:
            return beats
        response = _matched_response(bands.white, beats)
        candidates, contrast = _candidates(response, bands.plain, beats), _contrast(response)
        if contrast > _CLEAR_CONTRAST * (1 if turn else 2):  # The first shape is blurred.
            return _track(*candidates, len(response), _CLEAR_RHYTHM)
        beats = _track(*candidates, len(response), _ADULT_RHYTHM)
    if contrast < _NOISE_CONTRAST and quick_median(np.abs(np.diff(np.log(np.diff(beats))))) > _NOISE_JITTER:
        return np.zeros(0)
    return _track(*candidates, len(response), _FAINT_RHYTHM)


def _contrast(response: Floats) -> float:
    """Return a beat's height in deviations of the noise."""
    return 0.6745 / (quick_median(np.abs(response)) + 1e-9)


def _candidates(response: Floats, plain: Floats, beats: Floats) -> tuple[Floats, Floats]:
    """Return peaks no higher than their size in the plain leads: whitened, a fetus can pass for her."""
    positions, heights = _peaks(response)
    template = median_beat(gather(plain, beats, _HALF_QRS, _QRS))
    pieces = gather(plain, positions, _HALF_QRS, _QRS)
    sizes = np.tensordot(pieces, template) / (np.tensordot(present(pieces), template**2) + 1e-9)
    return positions, np.minimum(heights, np.abs(sizes) + _SIZE_SLACK)


def _adult_band(leads: Floats) -> Floats:
    return np.array(
        [correlate(lead[None], _ADULT_QRS_BAND[None], len(_ADULT_QRS_BAND) // 2) for lead in leads]
    )


def _views(bands: _Bands) -> Iterator[Floats]:
    """First the plain leads: whitening mutes artefacts, but also lifts a fetus to her size."""
    for band in bands:
        yield np.einsum("at,at->t", band, band)
    if len(band) > 1:
        white = inverse_root(band @ band.T / band.shape[1]) @ band
        yield from (peaky_directions(white)[:_MAX_DIRECTIONS] @ white) ** 2


def _peaks(response: Floats) -> tuple[Floats, Floats]:
    return peaks(response, 0.15, SEARCH_FS // 10)


def _track(positions: Floats, heights: Floats, samples: int, rhythm: RhythmModel) -> Floats:
    """A beat has a height of about one. Half of that is even odds."""
    log_ratios = _NATS_PER_HEIGHT * (np.minimum(heights, 1.2) - 0.5)
    return positions[track(positions / SEARCH_FS, log_ratios, samples / SEARCH_FS, rhythm).chosen]


def _matched_response(leads: Floats, beats: Floats) -> Floats:
    pieces = gather(leads, beats, _HALF_QRS, _QRS)
    template = median_beat(pieces)
    errors = (pieces - template).transpose(1, 0, 2).reshape(len(leads), -1)
    covariance = errors @ errors.T / len(beats) + np.diag(0.003 * (template**2).sum(axis=1) + 1e-9)
    taps = np.linalg.solve(covariance, template)
    # A beat has a height of one in whichever leads are present, unless those hardly show it.
    heights = (taps * template).sum(axis=1)
    shown = np.maximum(single(heights) @ present(leads), np.float32(_LEAST_SHOWN * heights.sum() + 1e-9))
    return np.asarray(correlate(leads, taps, _HALF_QRS) / shown)


def align(leads: Floats, beats: Floats) -> Floats:
    """Move each beat to where its slopes best match the average's, by a Gauss-Newton step."""
    if len(beats) < MIN_TEMPLATE_BEATS:
        return beats
    slopes = np.diff(gather(leads, beats, _HALF_QRS, _QRS))
    template = slopes.mean(axis=0)
    errors, change = (slopes - template) * present(slopes), np.gradient(template, axis=1)
    weighted = change / (median_beat((errors**2).sum(axis=2))[:, None] + 1e-9)
    shifts = np.tensordot(errors, weighted) / ((weighted * change).sum() + 1e-9)
    # Central differences understate the change, so a full step would overshoot.
    return np.asarray(beats - 0.8 * shifts.clip(-1, 1))


# The maternal ECG in every lead: her average cycle, plus the ways in which her cycles really vary.

_LONGEST_CYCLE = int(1.2 * SEARCH_FS)  # Physiology: at a slower rate, the rest of a cycle is flat.
_FADE = 10  # Structure: hides the seam between two cycles.
_HALF_CANCELLED_QRS = 18  # Physiology: her QRS complex, with room for a taper.
_QRS_TAPER = taper(2 * _HALF_CANCELLED_QRS + 1, 7)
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
    complexes = scatter(
        np.ones((len(beats), 1, len(_QRS_TAPER)), np.float32), beats, _HALF_CANCELLED_QRS, samples
    )[0]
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

    qrs = slice(before - _HALF_CANCELLED_QRS, before + _HALF_CANCELLED_QRS + 1)
    outside_qrs = np.ones(length, np.float32)
    outside_qrs[qrs] -= _QRS_TAPER
    model += _slow_variation(errors * outside_qrs) * (outside_qrs * shares)
    estimate = scatter(model, beats, before, samples)

    rest = leads - estimate * present(leads)
    leftovers = gather(rest, beats, _HALF_CANCELLED_QRS, len(_QRS_TAPER)) * _QRS_TAPER
    # Interpolation dulls the average's sharpest part, which would stay behind in step with the mother.
    common = median_beat(leftovers)
    variation = common + _qrs_variation((leftovers - common) * present(leftovers), rest, all_beats)
    return np.asarray(estimate + scatter(variation, beats, _HALF_CANCELLED_QRS, samples))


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
