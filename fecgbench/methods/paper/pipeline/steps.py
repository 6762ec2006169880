"""The steps of the paper's pipeline that find beats. Signals are at the working rate."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from fecgbench.dsp.cycles import sorted_median
from fecgbench.dsp.decimation import decimate
from fecgbench.dsp.filters import median_baseline, remove_interference
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.methods.paper.pipeline import fusion
from fecgbench.methods.paper.pipeline.beat_tracking import nearest_peaks, track_beats
from fecgbench.methods.paper.pipeline.combinations import combination_weights
from fecgbench.methods.paper.pipeline.deshape import DESHAPE_FS, HOP, deshape, rate_grid, ridge
from fecgbench.methods.paper.pipeline.params import BeatParams
from fecgbench.values import Floats, Indices

_STEP = WORKING_FS // DESHAPE_FS
_DETREND_SMOOTHING_MS = 21  # Rounds the steps of a short moving median, which would pass for beats.
_MATERNAL_WINDOW_S = 5.0
_FETAL_WINDOW_S = 3.0
_MATERNAL_BAND = 0.06  # Rates within this share of the mother's are probably her leftovers…
_MATERNAL_DAMPING = 0.1  # …and count for this much.
_PEAK_REACH = 0.05  # A peak is sought within this share of a period from its mark at 100 Hz.


@dataclass(frozen=True, eq=False)
class Leads:
    """The preprocessed channels × samples, in two versions."""

    for_beats: Floats
    for_waves: Floats


def preprocess(signals: Floats, params: BeatParams) -> Leads:
    """Step 1: low-pass, notch, and take off the baseline."""
    clean = remove_interference(signals, params.low_pass_hz, params.mains_hz)
    trend = median_baseline(clean, (params.detrend_ms,), _DETREND_SMOOTHING_MS)
    baseline = median_baseline(clean, params.baseline_ms)
    return Leads((clean - trend).astype(np.float32), (clean - baseline).astype(np.float32))


def combinations(leads: Floats) -> Floats:
    """The weights to try. The grid for two leads is finest around its first, so that is the weaker one."""
    ranks = np.abs(leads).mean(axis=1).argsort().argsort()
    return combination_weights(len(leads))[:, ranks]


def combine(weights: Floats, leads: Floats) -> Floats:
    return weights.astype(leads.dtype) @ leads


def find_maternal_beats(leads: Floats, params: BeatParams) -> Indices:
    """Step 2-1: track the mother in every combination, and let the steadiest vote."""
    series = [track_mother(combine(weights, leads), params) for weights in combinations(leads)]
    beats = fusion.fuse_beats(series, params.voters)
    return fusion.align_complexes(leads, beats) if params.align_beats else beats


def track_mother(lead: Floats, params: BeatParams) -> Indices:
    """The beats of the stronger heart in one lead."""
    coarse = _coarse(lead)
    rates_hz = rate_grid(*np.divide(params.maternal_bpm, 60))
    strengths = deshape(np.log1p(np.abs(coarse)), _MATERNAL_WINDOW_S, rates_hz)
    return _follow(lead, coarse, rates_hz[ridge(strengths, params.curve_penalty)], params)


def track_fetus(rough: Floats, maternal_beats: Indices, params: BeatParams) -> Indices:
    """Step 4: the beats in a lead that the mother has been taken from."""
    coarse = _coarse(rough)
    rates_hz = rate_grid(*np.divide(params.fetal_bpm, 60))
    strengths = deshape(coarse, _FETAL_WINDOW_S, rates_hz)
    if len(maternal_beats) > 1:
        intervals_s = ndimage.median_filter(np.diff(maternal_beats), 5) / WORKING_FS
        period_s = np.interp(np.arange(len(strengths)) * HOP * _STEP, maternal_beats[1:], intervals_s)
        strengths[np.abs(np.outer(period_s, rates_hz) - 1) < _MATERNAL_BAND] *= _MATERNAL_DAMPING
    return _follow(rough, coarse, rates_hz[ridge(strengths, params.curve_penalty)], params)


def remaining_heart(rough: Floats, fetal_beats: Indices, params: BeatParams) -> Indices:
    """The beats of the heart that cancellation left, be it the fetus or the mother.

    The fetal tracker follows a mother at two or three times her rate. Her own beats then explain more.
    """

    def energy_explained(beats: Indices) -> float:
        return len(beats) * float(np.median(rough[beats])) ** 2

    return max(fetal_beats, track_mother(rough, params), key=energy_explained)


def is_slower(beats: Indices, others: Indices) -> bool:
    """The paper tells the hearts apart by their median RR interval: the slower is the mother."""
    if min(len(beats), len(others)) < 2:
        return False
    return bool(np.median(np.diff(beats)) > np.median(np.diff(others)))


def _coarse(lead: Floats) -> Floats:
    """The lead at 100 Hz with a median magnitude of 1, the unit in which the penalties are stated."""
    coarse = decimate(lead, _STEP)
    magnitudes = np.abs(coarse)
    # The mean takes over in a lead that is flat for most of its length.
    typical = max(float(sorted_median(magnitudes)), 0.1 * float(magnitudes.mean()))
    return coarse / typical if typical > 0 else coarse


def _follow(lead: Floats, coarse: Floats, curve_hz: Floats, params: BeatParams) -> Indices:
    periods = DESHAPE_FS / np.interp(np.arange(len(coarse)), np.arange(len(curve_hz)) * HOP, curve_hz)
    beats, sign = track_beats(coarse, periods, params.rhythm_penalty)
    return nearest_peaks(sign * lead, beats * _STEP, round(_PEAK_REACH * WORKING_FS / curve_hz.mean()))
