"""The beats of the largest heart, from all leads together."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import signal

from fecgbench.methods.matched.mother.ectopics import with_ectopics
from fecgbench.methods.matched.mother.shapes import MIN_TEMPLATE_BEATS
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.cycles import median_beat
from fecgbench.methods.matched.signal.gaps import present
from fecgbench.methods.matched.signal.primitives import (
    correlate,
    gather,
    moving_mean,
    peaks,
    quick_median,
    single,
)
from fecgbench.methods.matched.signal.qrs import qrs_centres
from fecgbench.methods.matched.signal.rhythm import RhythmModel
from fecgbench.methods.matched.signal.tracker import track
from fecgbench.methods.matched.signal.whitening import (
    filtered,
    inverse_root,
    peaky_directions,
    whitening_taps,
)
from fecgbench.values import Floats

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
