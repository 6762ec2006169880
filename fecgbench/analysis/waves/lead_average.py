"""The average fetal beat in every lead, with the noise that is really left in it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, ndimage

from fecgbench.analysis.anatomy import (
    MAX_CYCLE_MS,
    MIN_RR_MS,
    PEAK_REACH_MS,
    QRS_SMOOTHING_MS,
)
from fecgbench.analysis.complexes import (
    SAME_SHAPE,
    align_and_correlate,
    on_time,
    resampled_beats,
    smooth,
)
from fecgbench.analysis.rhythm.heart_rate import MIN_CONFIDENCE
from fecgbench.analysis.waves.cleaning import STEP_MS, Cleaned, clean, in_steps
from fecgbench.dsp.cycles import cut, mean_cycle
from fecgbench.dsp.sampling import WORKING_FS, rate_ratio, resample_with_gaps
from fecgbench.values import Extraction, Floats, Indices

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
