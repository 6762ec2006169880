"""The beats of the largest heart, from all leads together."""

import numpy as np
from scipy import signal

from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.primitives import (
    correlate,
    filter_leads,
    gather,
    middle,
    moving_mean,
    peaks,
)
from fecgbench.methods.matched.signal.rhythm import Rhythm, track
from fecgbench.methods.matched.signal.whitening import ORDER, inverse_root, peaky_directions, whitening_taps
from fecgbench.values import Floats

MIN_BEATS = 3
"""With fewer, there is no shape to learn."""

_ADULT_QRS_BAND = signal.firwin(41, [9, 30], fs=SEARCH_FS, pass_zero=False).astype(np.float32)
_ADULT_RHYTHM = Rhythm(jitter=0.05, surprise=0.15, typical_s=0.75, spread=0.3, shortest_s=0.3, longest_s=2.0)
_RIDGE = 0.01  # Mild whitening: it tames slow artefacts and tones, and does not favour the fetus.
_HALF_QRS = 16
_QRS = 2 * _HALF_QRS + 1
_LONGEST_INTERVAL = int(1.5 * SEARCH_FS)
_MAX_DIRECTIONS = 3
_CLEAR_CONTRAST = 6.0  # Beats picked from pure noise stand about three deviations above it.
_NATS_PER_HEIGHT = 20.0  # The mother is seldom faint, so her height alone stands in for a likelihood.


def find_mother(leads: Floats) -> Floats:
    """Track the energy of several views of the leads, and keep the largest beats that are clear."""
    white = filter_leads(leads, whitening_taps(leads, _RIDGE), ORDER)
    band = np.array(
        [correlate(lead[None], _ADULT_QRS_BAND[None], len(_ADULT_QRS_BAND) // 2) for lead in white]
    )
    best_merit, best_response = -np.inf, np.zeros(leads.shape[1], np.float32)
    for energy in _views(band):
        envelope = np.sqrt(np.abs(moving_mean(energy, _HALF_QRS // 2)))
        tops = np.maximum.reduceat(envelope, np.arange(0, len(envelope), _LONGEST_INTERVAL))
        beats = _track_heights(envelope / np.float32(middle(tops) + 1e-9))
        if len(beats) < MIN_BEATS:
            continue
        response = _matched_response(band, beats)
        contrast = 0.6745 / (middle(np.abs(response)) + 1e-9)
        size = median_beat(gather(leads, beats, _HALF_QRS, _QRS)).var(axis=1).sum()
        merit = size * min(1, contrast / _CLEAR_CONTRAST) ** 4
        if merit > best_merit:
            best_merit, best_response = merit, response
    beats = _track_heights(best_response)
    return _track_heights(_matched_response(band, beats)) if len(beats) >= MIN_BEATS else beats


def median_beat(pieces: Floats) -> Floats:
    """The median over the first axis. Sorting is several times as fast as numpy's median here."""
    return np.asarray(np.sort(pieces, axis=0)[len(pieces) // 2])


def _views(band: Floats) -> list[Floats]:
    total = np.einsum("at,at->t", band, band)
    if len(band) == 1:
        return [total]
    white = inverse_root(band @ band.T / band.shape[1]) @ band
    return [total, *(peaky_directions(white)[:_MAX_DIRECTIONS] @ white) ** 2]


def _track_heights(response: Floats) -> Floats:
    """Track a response that is about one at a beat. Half of that is even odds."""
    positions, heights = peaks(response, 0.15, SEARCH_FS // 10)
    log_ratios = _NATS_PER_HEIGHT * (np.minimum(heights, 1.2) - 0.5)
    return positions[
        track(positions / SEARCH_FS, log_ratios, len(response) / SEARCH_FS, _ADULT_RHYTHM).chosen
    ]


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
