"""The average fetal beat in every lead, with the noise that is really left in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, ndimage

from fecgbench.analysis.complexes import (
    MAX_CYCLE_MS,
    MIN_RR_MS,
    MIN_TEMPLATE_BEATS,
    PEAK_REACH_MS,
    QRS_SMOOTHING_MS,
    SAME_SHAPE,
    align_and_correlate,
    on_time,
    resampled_beats,
    smooth,
)
from fecgbench.analysis.rhythm import MIN_CONFIDENCE
from fecgbench.dsp.compiled import kernel
from fecgbench.dsp.cycles import cut, cycle_span, mean_cycle
from fecgbench.dsp.filters import FRAME_MS, low_pass, subtract_hum
from fecgbench.dsp.sampling import WORKING_FS, bridge_gaps, rate_ratio, resample_with_gaps
from fecgbench.values import Extraction, Floats, Indices, Mask

# Abdominal leads without the mother, the wander and the mains. Everything is at the working rate.
#
# Each heart is one fixed template, which cannot take the shape of a fetal wave or of the noise. What is
# left of the mother's changing beats counts as noise, and is weighted down like any other.

STEP_MS = 8
"""Means over this time still resolve a P wave."""

_WANDER_SHARE = 0.4  # The cutoff over the fetal rate; the filter then takes 2.5 % of a beat's fundamental.
_WANDER_HZ = (0.2, 1.0)
_ROUNDS = 2  # The second is weighted, which takes an artefact out of the templates again.
_SLOW_STEPS = 32  # Noise is gauged between this and one step: about 2 to 55 Hz.
_BURST_STEPS = 10  # Weights that follow the noise more closely make the average seem surer than it is.
_QUIETEST = 0.8  # Noise below this share of its median power is luck, and earns no more weight.


@dataclass(frozen=True, eq=False)
class Cleaned:
    """The leads as fetus plus noise."""

    fetus: Floats
    """Leads × samples: the fetal template at each beat."""
    noise: Floats
    """Leads × samples: what no template explains."""
    weights: Floats
    """For each sample, the inverse of the noise's power there. 0 where a lead is missing."""


def clean(leads: Floats, fetal_beats: Indices, other_hearts: Sequence[Indices]) -> Cleaned:
    """Split leads × samples into the fetal template and noise, given at least two fetal beats.

    A lead that is mostly missing becomes zero.
    """
    missing = np.isnan(leads)
    dead = missing.mean(axis=1) > 0.5
    known = ~missing[~dead].any(axis=0)
    noise = np.ascontiguousarray(bridge_gaps(leads))
    noise[dead] = 0
    wander_hz = round(_WANDER_SHARE * WORKING_FS / float(np.median(np.diff(fetal_beats))), 1)
    _subtract_wander(noise, float(np.clip(wander_hz, *_WANDER_HZ)))
    others = [_lags(beats, len(known)) for beats in other_hearts if len(beats) >= MIN_TEMPLATE_BEATS]
    fetal = _lags(fetal_beats, len(known))
    template, weights = np.zeros(1), known.astype(float)
    for _ in range(_ROUNDS):
        for lead in noise:
            subtract_hum(lead[: len(lead) // FRAME_MS * FRAME_MS])
        for lags in others:
            _subtract_template(noise, lags, weights)
        template = template + _subtract_template(noise, fetal, weights)
        weights = _inverse_power(noise, known)
    return Cleaned(template.take(fetal, axis=1), noise, weights)


def in_steps(samples: Floats) -> Floats:
    """Return the means over each whole STEP_MS of the last axis."""
    steps = samples.shape[-1] // STEP_MS
    parts = samples[..., : steps * STEP_MS].reshape(*samples.shape[:-1], steps, STEP_MS)
    return np.asarray(parts @ np.full(STEP_MS, 1 / STEP_MS))


def _lags(beats: Indices, length: int) -> Indices:
    """Return each sample's place in its cycle, from 1. It is 0 in a pause, which no template covers."""
    before, after = cycle_span(beats)
    seams = beats[1:] - np.diff(beats) * before // (before + after)
    lags = np.arange(length) - np.repeat(beats, np.diff(seams, prepend=0, append=length)) + before
    return np.where((lags > 0) & (lags < before + after), lags, 0)


def _subtract_template(leads: Floats, lags: Indices, weights: Floats) -> Floats:
    """Subtract each lead's weighted mean cycle in place, and return it. It shrinks where few cycles reach.

    Unlike with `dsp.cycles.cut`, no sample belongs to two cycles, so the template is a least-squares fit.
    """
    totals = np.bincount(lags, weights).astype(float) + 1
    totals[0] = np.inf  # A pause has no template.
    templates = np.zeros((len(leads), len(totals)))
    _subtract_means(leads, lags, weights, totals, templates)
    return templates


@kernel
def _subtract_means(leads: Floats, lags: Indices, weights: Floats, totals: Floats, means: Floats) -> None:
    for row in range(len(leads)):
        for index in range(len(lags)):
            means[row, lags[index]] += weights[index] * leads[row, index]
        for lag in range(len(totals)):
            means[row, lag] /= totals[lag]
        for index in range(len(lags)):
            leads[row, index] -= means[row, lags[index]]


def _subtract_wander(leads: Floats, cutoff_hz: float) -> None:
    """Subtract the baseline in place. It is slow, so filtering the means over steps is enough."""
    wander = low_pass(in_steps(leads), cutoff_hz, WORKING_FS / STEP_MS)
    for lead, slow in zip(leads, wander, strict=True):
        lead -= _between_steps(slow, len(lead))


def _between_steps(values: Floats, length: int) -> Floats:
    middles = STEP_MS * (np.arange(len(values)) + 0.5)
    return np.asarray(np.interp(np.arange(length, dtype=float), middles, values))


def _inverse_power(noise: Floats, known: Mask) -> Floats:
    band = in_steps(noise)
    band -= ndimage.uniform_filter1d(band, _SLOW_STEPS)
    weights, counted = np.ones(band.shape[1]), known[::STEP_MS][: band.shape[1]]
    for _ in range(2):  # The second time, bursts no longer set each lead's scale.
        white = np.linalg.pinv((band * weights) @ band.T, 1e-10, hermitian=True) @ band
        power = ndimage.gaussian_filter1d((band * white).sum(axis=0), _BURST_STEPS)
        usual = np.median(power[counted]) if counted.any() else 0
        weights = 1 / np.maximum(power / (usual or 1), _QUIETEST)
    return np.asarray(known * _between_steps(weights, len(known)))


BEFORE_MS, AFTER_MS = 256, 512
"""The reach of every average from the beats' mark, whatever the rate, so that averages can be pooled."""
MIN_AVERAGED_BEATS = 12
"""With fewer beats, the noise of their average cannot be estimated."""

_NOISE_DRAWS = 24
_LAGS = (BEFORE_MS + AFTER_MS) // STEP_MS
_RIDGE = 1e-9


@dataclass(frozen=True, eq=False)
class LeadAverage:
    """The mean of `count` fetal beats, which are `rr_ms` apart, in each lead at 1 kHz."""

    samples: Floats
    """Leads × milliseconds from -BEFORE_MS, in the input's units."""
    noise_draws: Floats
    """Draws × leads × milliseconds: the beats' departures averaged with random signs."""
    noise_covariance: Floats
    """Lags × leads × leads: the noise's covariance in `in_steps(samples)`, between steps a lag apart."""
    rr_ms: float
    count: int

    @cached_property
    def qrs(self) -> Floats:
        """The QRS complex, as leads × milliseconds."""
        return _near_mark(self.samples)

    @cached_property
    def qrs_noise(self) -> Floats:
        """The noise in `qrs`, as draws × leads × milliseconds."""
        return _near_mark(self.noise_draws.astype(float))

    @cached_property
    def qrs_directions(self) -> tuple[Floats, Floats]:
        """The complex's principal combinations of the leads, and its size in each over that in the first."""
        powers, directions = np.linalg.eigh(self.qrs @ self.qrs.T - self._qrs_noise_power)
        sizes = np.sqrt(powers[::-1].clip(0))
        return directions.T[::-1], sizes / (sizes[0] or 1)

    @property
    def clarity(self) -> float:
        """The complex's power over the noise's, in the best combination."""
        return float(_best_combinations(self.qrs, self._qrs_noise_power)[0][0])

    @property
    def _qrs_noise_power(self) -> Floats:
        return np.asarray(np.mean(self.qrs_noise @ self.qrs_noise.transpose(0, 2, 1), axis=0))

    def clearest_directions(self, most: int) -> Floats:
        """Return at most `most` orthonormal combinations of the leads, those that best show the complex."""
        if len(self.samples) <= most:
            return np.eye(len(self.samples))
        return np.linalg.qr(_best_combinations(self.qrs, self._qrs_noise_power)[1][:most].T)[0].T

    def mixed(self, mixing: Floats) -> "LeadAverage":
        """Return the average in the leads `mixing @ samples`."""
        covariance = mixing @ self.noise_covariance @ mixing.T
        return LeadAverage(
            mixing @ self.samples, mixing @ self.noise_draws, covariance, self.rr_ms, self.count
        )

    def pooled(self, other: "LeadAverage") -> "LeadAverage":
        """Average this with another, whose noise is independent. The clearer counts for more."""
        theirs = other.clarity / (self.clarity + other.clarity)
        ours = 1 - theirs
        return LeadAverage(
            ours * self.samples + theirs * other.samples,
            ours * self.noise_draws + theirs * other.noise_draws,
            ours**2 * self.noise_covariance + theirs**2 * other.noise_covariance,
            ours * self.rr_ms + theirs * other.rr_ms,
            self.count + other.count,
        )


def lead_average(
    signals: Floats, fs: float, found: Extraction, own: slice = slice(None)
) -> LeadAverage | None:
    """Average the trusted, ordinary fetal beats in every lead. No wave that a method fitted is used.

    Args:
        signals: the abdominal leads, channels × samples.
        fs: their sampling rate in Hz.
        found: the beats of the hearts in them.
        own: the samples whose beats are taken.

    Returns:
        The average with its noise, or None if there are too few such beats.
    """
    if not found.fetal_detected:
        return None
    ratio = rate_ratio(fs, WORKING_FS)
    leads = resample_with_gaps(signals, ratio)
    fetal, *others = (
        resampled_beats(beats, ratio, leads.shape[1])
        for beats in (found.fetal_beats, found.maternal_beats, found.twin_beats)
    )
    start, stop, _ = own.indices(signals.shape[1])
    chosen = (found.fetal_beats >= start) & (found.fetal_beats < stop)
    if len(found.confidence):
        chosen &= ~(found.confidence < MIN_CONFIDENCE)  # A beat without a confidence (NaN) stays.
    if chosen.sum() < MIN_AVERAGED_BEATS or np.median(np.diff(fetal)) < MIN_RR_MS:
        return None
    cleaned = clean(leads, fetal, others)
    fetal, likeness = align_and_correlate(_complexes(cleaned), fetal)
    rr_ms = float(np.median(np.diff(fetal)[chosen[1:]]))
    chosen &= on_time(fetal, rr_ms) & (likeness > SAME_SHAPE * np.median(likeness[chosen]))
    chosen &= (fetal >= BEFORE_MS) & (fetal + AFTER_MS <= leads.shape[1]) & (cleaned.weights[fetal] > 0)
    if chosen.sum() < MIN_AVERAGED_BEATS or rr_ms < MIN_RR_MS:
        return None
    average = _weighted_average(cleaned, fetal[chosen], rr_ms)
    return average if average.qrs.any() else None


def _complexes(cleaned: Cleaned) -> Floats:
    """The combination in which the fetal QRS complex stands out most, without what is slower or faster."""
    fetus, noise = (np.diff(in_steps(part)) for part in (cleaned.fetus, cleaned.noise * cleaned.weights))
    weights = _best_combinations(fetus, noise @ noise.T)[1][0]
    lead = weights @ cleaned.fetus + weights @ cleaned.noise
    return smooth(lead - ndimage.uniform_filter1d(lead, 2 * PEAK_REACH_MS), QRS_SMOOTHING_MS)


def _best_combinations(signal: Floats, noise_power: Floats) -> tuple[Floats, Floats]:
    """The ratios of the signal's power to the noise's, highest first, and the combinations that have them."""
    ridge = _RIDGE * (np.vdot(signal, signal) + np.trace(noise_power) or 1) * np.eye(len(signal))
    ratios, combinations = linalg.eigh(signal @ signal.T, noise_power + ridge)
    return ratios[::-1], combinations.T[::-1]


def _near_mark(samples: Floats) -> Floats:
    near = samples[..., BEFORE_MS - PEAK_REACH_MS : BEFORE_MS + PEAK_REACH_MS]
    return np.asarray(near - (near[..., :STEP_MS] + near[..., -STEP_MS:]).mean(axis=-1, keepdims=True) / 2)


def _weighted_average(cleaned: Cleaned, beats: Indices, rr_ms: float) -> LeadAverage:
    shares = cut(cleaned.weights, beats, BEFORE_MS, AFTER_MS)
    shares /= np.maximum(shares.sum(axis=0), np.finfo(float).tiny)
    cycles = cut(cleaned.fetus + cleaned.noise, beats, BEFORE_MS, AFTER_MS)
    mean = mean_cycle(cycles, shares)
    cycles -= mean[:, None]
    cycles *= shares
    signs = np.random.default_rng(beats).choice([-1.0, 1.0], (_NOISE_DRAWS, len(beats)))
    draws = (signs @ cycles).transpose(1, 0, 2).astype(np.float32)
    return LeadAverage(mean, draws, _noise_covariance(cleaned, beats, rr_ms), rr_ms, len(beats))


def _noise_covariance(cleaned: Cleaned, beats: Indices, rr_ms: float) -> Floats:
    """Estimate the average's noise from all the time that the beats cover, which gives far more samples."""
    marks = np.zeros(len(cleaned.weights) // STEP_MS)
    marks[beats // STEP_MS] = 1
    cycle = round(min(rr_ms, MAX_CYCLE_MS) / STEP_MS)
    covered = ndimage.gaussian_filter1d(ndimage.maximum_filter1d(marks, cycle + cycle // 4), cycle / 8)
    noise = in_steps(cleaned.noise * cleaned.weights) * covered
    time = covered @ covered
    mean_weight = in_steps(cleaned.weights) @ covered**2 / time
    products = [noise[:, : noise.shape[1] - lag] @ noise[:, lag:].T for lag in range(_LAGS)]
    return np.asarray(np.array(products) / (time * len(beats) * mean_weight**2))
