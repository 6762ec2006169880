"""The beats of the largest heart, from all leads together."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import signal

from fecgbench.methods.matched.mother.ectopics import with_ectopics
from fecgbench.methods.matched.mother.shapes import MIN_BEATS, median_beat
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.primitives import (
    correlate,
    filter_leads,
    gather,
    middle,
    moving_mean,
    peaks,
)
from fecgbench.methods.matched.signal.qrs import qrs_centres
from fecgbench.methods.matched.signal.rhythm import Rhythm
from fecgbench.methods.matched.signal.tracker import track
from fecgbench.methods.matched.signal.whitening import ORDER, inverse_root, peaky_directions, whitening_taps
from fecgbench.values import Floats

_ADULT_QRS_BAND = signal.firwin(41, [9, 30], fs=SEARCH_FS, pass_zero=False).astype(np.float32)
_ADULT_RHYTHM = Rhythm(jitter=0.05, surprise=0.15, typical_s=0.75, spread=0.3, shortest_s=0.3, longest_s=2.0)
_RIDGE = 0.01  # Mild whitening: it tames slow artefacts and tones, and does not favour the fetus.
_HALF_QRS = 16
_QRS = 2 * _HALF_QRS + 1
_LONGEST_INTERVAL = int(1.5 * SEARCH_FS)
_MAX_DIRECTIONS = 3
_CLEAR_CONTRAST = 6.0  # Beats picked from pure noise stand about three deviations above it.
_NATS_PER_HEIGHT = 20.0  # The mother is seldom faint, so her height alone stands in for a likelihood.
_SIZE_SLACK = 0.25  # Noise may take this much from a beat's size in the plain leads.
_FAINT_RHYTHM = _ADULT_RHYTHM._replace(jitter=0.025, surprise=0.03, pull=2.5)
_CLEAR_RHYTHM = _ADULT_RHYTHM._replace(shortest_s=0.22)  # A known shape cannot be a T wave, however early.
_FAINT_ROUNDS = 3
_NOISE_CONTRAST, _NOISE_JITTER = 3.0, 0.07  # A track through noise is both fainter and less steady.


class _Bands(NamedTuple):
    """The leads in the band of an adult QRS complex."""

    plain: Floats
    white: Floats


def find_mother(leads: Floats, known: Floats | None = None) -> Floats:
    """All her beats, of any shape, each at the centre of its complex. None if the leads show no heart.

    Enough `known` beats of hers say which heart to follow.
    """
    bands = _Bands(_adult_band(leads), _adult_band(filter_leads(leads, whitening_taps(leads, _RIDGE), ORDER)))
    first = known if known is not None and len(known) >= MIN_BEATS else _first_track(leads, bands)
    return with_ectopics(leads, qrs_centres(leads, _refined(bands, first)))


def _first_track(leads: Floats, bands: _Bands) -> Floats:
    """Track the energy of several views of the leads, and keep the largest beats that are clear."""
    best: Floats = np.zeros(0)
    best_merit = -np.inf
    for energy in _views(bands):
        envelope = np.sqrt(np.abs(moving_mean(energy, _HALF_QRS // 2)))
        tops = np.maximum.reduceat(envelope, np.arange(0, len(envelope), _LONGEST_INTERVAL))
        beats = _track(*_peaks(envelope / np.float32(middle(tops) + 1e-9)), len(envelope), _ADULT_RHYTHM)
        if len(beats) < MIN_BEATS:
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
        if len(beats) < MIN_BEATS:
            return beats
        response = _matched_response(bands.white, beats)
        candidates, contrast = _candidates(response, bands.plain, beats), _contrast(response)
        if turn and contrast > _CLEAR_CONTRAST:
            return _track(*candidates, len(response), _CLEAR_RHYTHM)
        beats = _track(*candidates, len(response), _ADULT_RHYTHM)
    if contrast < _NOISE_CONTRAST and middle(np.abs(np.diff(np.log(np.diff(beats))))) > _NOISE_JITTER:
        return np.zeros(0)
    return _track(*candidates, len(response), _FAINT_RHYTHM)


def _contrast(response: Floats) -> float:
    """A beat's height in deviations of the noise."""
    return 0.6745 / (middle(np.abs(response)) + 1e-9)


def _candidates(response: Floats, plain: Floats, beats: Floats) -> tuple[Floats, Floats]:
    """Peaks, none higher than its size in the plain leads allows: whitened, a fetus can pass for her."""
    positions, heights = _peaks(response)
    template = median_beat(gather(plain, beats, _HALF_QRS, _QRS))
    sizes = np.tensordot(gather(plain, positions, _HALF_QRS, _QRS), template) / ((template**2).sum() + 1e-9)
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


def _track(positions: Floats, heights: Floats, samples: int, rhythm: Rhythm) -> Floats:
    """A beat has a height of about one. Half of that is even odds."""
    log_ratios = _NATS_PER_HEIGHT * (np.minimum(heights, 1.2) - 0.5)
    return positions[track(positions / SEARCH_FS, log_ratios, samples / SEARCH_FS, rhythm).chosen]


def _matched_response(leads: Floats, beats: Floats) -> Floats:
    pieces = gather(leads, beats, _HALF_QRS, _QRS)
    template = median_beat(pieces)
    errors = (pieces - template).transpose(1, 0, 2).reshape(len(leads), -1)
    covariance = errors @ errors.T / len(beats) + np.diag(0.003 * (template**2).sum(axis=1) + 1e-9)
    taps = np.linalg.solve(covariance, template)
    return correlate(leads, (taps / ((taps * template).sum() + 1e-9)).astype(np.float32), _HALF_QRS)


def align(leads: Floats, beats: Floats) -> Floats:
    """Move each beat to where its slopes best match the average's, by a Gauss-Newton step."""
    if len(beats) < MIN_BEATS:
        return beats
    slopes = np.diff(gather(leads, beats, _HALF_QRS, _QRS))
    template = slopes.mean(axis=0)
    errors, change = slopes - template, np.gradient(template, axis=1)
    weighted = change / (median_beat((errors**2).sum(axis=2))[:, None] + 1e-9)
    shifts = np.tensordot(errors, weighted) / ((weighted * change).sum() + 1e-9)
    # Central differences understate the change, so a full step would overshoot.
    return np.asarray(beats - 0.8 * shifts.clip(-1, 1))
