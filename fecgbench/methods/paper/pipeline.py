"""The paper's pipeline. Most of its baselines are this with another canceller or another selection."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from scipy import ndimage

from fecgbench.dsp.cycles import rebuild, sorted_median
from fecgbench.dsp.decimation import decimate
from fecgbench.dsp.filters import MAINS_HZ, median_baseline, remove_interference
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.errors import InputError
from fecgbench.methods.paper.beats import (
    DESHAPE_FS,
    HOP,
    align_complexes,
    bsqi,
    deshape,
    fuse_beats,
    nearest_peaks,
    rate_grid,
    ridge,
    track_beats,
)
from fecgbench.methods.paper.shrinkage import noise_level, shrink
from fecgbench.methods.separation import Separation
from fecgbench.methods.sharing import narrowed, shared
from fecgbench.values import Floats, Indices

# Unit vectors that combine leads. Opposite vectors give the same lead, so half the sphere is enough.

_PAIR_STEPS = 7
_MOST_COMBINATIONS = 48  # Gives 33 for three leads and 44 for four; each costs one cancellation.


def combination_weights(leads: int) -> Floats:
    """Combinations × leads: the paper's 14 for two leads, and a lattice on the half sphere for more."""
    if leads == 1:
        return np.ones((1, 1))
    if leads == 2:
        second = np.arange(1 - _PAIR_STEPS, _PAIR_STEPS + 1) / _PAIR_STEPS
        return np.column_stack([np.sqrt(1 - second**2), second])
    total = 2  # The coarsest lattice: every lead, and the sum and difference of every pair.
    while len(_half_lattice(leads, total + 1)) <= _MOST_COMBINATIONS:
        total += 1
    points = np.array(_half_lattice(leads, total), dtype=float)
    return np.asarray(points / np.linalg.norm(points, axis=1, keepdims=True))


@cache
def _half_lattice(leads: int, total: int) -> list[tuple[int, ...]]:
    return [point for point in _lattice(leads, total) if point > (0,) * leads]


def _lattice(leads: int, total: int) -> Iterator[tuple[int, ...]]:
    """The integer vectors whose absolute values sum to `total`. They favour no lead and no sign."""
    if leads == 0:
        yield from [()] if total == 0 else []
        return
    for first in range(-total, total + 1):
        yield from ((first, *rest) for rest in _lattice(leads - 1, total - abs(first)))


# The parameters of the steps that the paper's method shares with its baselines.


@dataclass(frozen=True)
class BeatParams:
    """Preprocessing and beat tracking."""

    low_pass_hz: float = 100.0
    mains_hz: tuple[float, ...] = MAINS_HZ
    baseline_ms: tuple[int, ...] = (201, 601)
    """The moving medians that give the baseline of the waveforms."""
    detrend_ms: int = 101
    """The moving median taken off before beats are sought. It also takes off most of the P and T waves."""
    maternal_bpm: tuple[float, ...] = (30.0, 144.0)
    fetal_bpm: tuple[float, ...] = (60.0, 192.0)
    curve_penalty: float = 10.0
    """What the rate curve pays for a move of 1.2 bpm in 0.2 s."""
    rhythm_penalty: float = 50.0
    """What a beat pays for log²(interval / period), where the lead's median magnitude is 1."""
    voters: int = 5
    """How many combinations vote on the maternal beats."""
    align_beats: bool = True
    """Whether the voted beats are then aligned on their median QRS complex."""
    faster_is_fetal: bool = True
    """Whether the hearts change places when the one found second is the slower."""

    def __post_init__(self) -> None:
        self._require("low_pass_hz", 20, 120)
        self._require("mains_hz", 10, 490)
        self._require("baseline_ms", 20, 4000)
        self._require("detrend_ms", 20, 4000)
        self._require("curve_penalty", 0, 1e6)
        self._require("rhythm_penalty", 0, 1e6)
        self._require("voters", 1, 100)
        if not self.baseline_ms:
            raise InputError("baseline_ms is empty; give at least one window.")
        for name in ("maternal_bpm", "fetal_bpm"):
            self._require(name, 24, 360)
            rates = getattr(self, name)
            if len(rates) != 2 or rates[0] >= rates[1]:
                raise InputError(f"{name} is {list(rates)}; give a lower and then a higher rate.")

    def _require(self, name: str, low: float, high: float) -> None:
        """Refuse a parameter, or an item of one, that is out of range."""
        given = getattr(self, name)
        if not all(low <= value <= high for value in (given if isinstance(given, tuple) else [given])):
            raise InputError(f"{name} is {given!r}; it must be from {low:g} to {high:g}.")


@dataclass(frozen=True)
class PipelineParams(BeatParams):
    """The whole pipeline but its canceller."""

    second_pass: bool = True
    """Whether the mother is estimated again with the fetus taken off."""


@dataclass(frozen=True)
class ShrinkageParams(PipelineParams):
    """The pipeline wherever it uses optimal shrinkage."""

    noise_factor: float = 1.5
    """The paper's C, which keeps the noise level from being underestimated."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("noise_factor", 0, 100)


# The steps of the paper's pipeline that find beats. Signals are at the working rate.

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
    return _cleaned(signals, params.low_pass_hz, params.mains_hz, params.detrend_ms, params.baseline_ms)


@shared
def _cleaned(
    signals: Floats,
    cutoff_hz: float,
    mains_hz: tuple[float, ...],
    detrend_ms: int,
    baseline_ms: tuple[int, ...],
) -> Leads:
    clean = remove_interference(signals, cutoff_hz, mains_hz)
    trend = median_baseline(clean, (detrend_ms,), _DETREND_SMOOTHING_MS)
    baseline = median_baseline(clean, baseline_ms)
    return Leads((clean - trend).astype(np.float32), (clean - baseline).astype(np.float32))


def combinations(leads: Floats) -> Floats:
    """The weights to try. The grid for two leads is finest around its first, so that is the weaker one."""
    ranks = np.abs(leads).mean(axis=1).argsort().argsort()
    return combination_weights(len(leads))[:, ranks]


def combine(weights: Floats, leads: Floats) -> Floats:
    return weights.astype(leads.dtype) @ leads


def find_maternal_beats(leads: Floats, params: BeatParams) -> Indices:
    """Step 2-1: track the mother in every combination, and let the steadiest vote."""
    return _voted_beats(leads, narrowed(params, BeatParams))


@shared
def _voted_beats(leads: Floats, params: BeatParams) -> Indices:
    series = [track_mother(combine(weights, leads), params) for weights in combinations(leads)]
    beats = fuse_beats(series, params.voters)
    return align_complexes(leads, beats) if params.align_beats else beats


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


# The paper's pipeline. Most of its baselines are this with another canceller or another selector.

# The first beats may mix both hearts and outpace the fetus. It then takes two exchanges to reach the mother.
_MOST_EXCHANGES = 2

Estimator = Callable[[Floats, Indices], Floats]
"""From a lead and one heart's beats to that heart's part of the lead."""
Selector = Callable[[Floats, Indices], float]
"""From a rough fetal ECG and its beats to its quality. The highest wins."""


class Candidate(NamedTuple):
    """One combination with the mother cancelled."""

    weights: Floats
    rough: Floats
    """The residual, which the paper calls the rough fetal ECG."""
    fetal_beats: Indices
    quality: float


def _best(candidates: Iterable[Candidate]) -> Candidate:
    return max(candidates, key=lambda candidate: candidate.quality)


def optimal_shrinkage(noise_factor: float) -> Estimator:
    """Steps 2-2 and 2-3: cut the cycles, shrink their singular values, stitch them."""
    return partial(_shrunk, noise_factor=noise_factor)


@shared  # The adaptive filters take this as their reference.
def _shrunk(lead: Floats, beats: Indices, noise_factor: float) -> Floats:
    return rebuild(lead, beats, lambda cycles: shrink(cycles, noise_factor * noise_level(cycles)))


@dataclass(frozen=True)
class Pipeline:
    """Find the mother, cancel her in every combination of leads, and track the fetus in the best one.

    Parameters
    ----------
    params : PipelineParams
        The settings of the steps that all these methods share.
    estimate_mother, estimate_fetus : callable
        From one lead and a heart's beats to that heart's part of the lead. Methods differ mostly in these.
    rate_quality : callable
        Scores a combination from its residual and its fetal beats. The highest score wins.
    """

    params: PipelineParams
    estimate_mother: Estimator
    estimate_fetus: Estimator
    rate_quality: Selector = bsqi

    def separate(self, signals: Floats) -> Separation:
        """Separate the two hearts in channels × samples at 1 kHz."""
        leads = preprocess(signals, self.params)
        maternal_beats, best = self.first_pass(leads.for_beats)
        if self.params.second_pass:
            # On a faint fetus the second pass can lose a rate that the first one held.
            best = _best([self.repeat(best, leads.for_beats, maternal_beats), best])

        weights, rough, fetal_beats, _ = best
        lead = combine(weights, leads.for_waves)
        maternal_ecg, fetal_ecg = self.waveforms(lead, maternal_beats, fetal_beats)
        return Separation(fetal_beats, maternal_beats, fetal_ecg, maternal_ecg, weights, residual=rough)

    def first_pass(self, leads: Floats) -> tuple[Indices, Candidate]:
        """Steps 2 to 4: return the mother's beats, and the best combination once she is cancelled."""
        maternal_beats = find_maternal_beats(leads, self.params)
        best = self.select(leads, maternal_beats)
        for _ in range(_MOST_EXCHANGES if self.params.faster_is_fetal else 0):
            second_heart = remaining_heart(best.rough, best.fetal_beats, self.params)
            if not is_slower(second_heart, maternal_beats):
                break
            maternal_beats = align_complexes(leads, second_heart)  # The wrong heart was cancelled.
            best = self.select(leads, maternal_beats)
        return maternal_beats, best

    def candidates(self, leads: Floats, maternal_beats: Indices) -> Iterator[Candidate]:
        """Steps 2-2 to 4 on each combination, one at a time so that memory does not grow with them."""
        for weights in combinations(leads):
            lead = combine(weights, leads)
            yield self.tracked(weights, lead - self.estimate_mother(lead, maternal_beats), maternal_beats)

    def tracked(self, weights: Floats, rough: Floats, maternal_beats: Indices) -> Candidate:
        fetal_beats = track_fetus(rough, maternal_beats, self.params)
        return Candidate(weights, rough, fetal_beats, self.rate_quality(rough, fetal_beats))

    def select(self, leads: Floats, maternal_beats: Indices) -> Candidate:
        """Step 3: the combination whose rough fetal ECG has the highest quality."""
        return _best(self.candidates(leads, maternal_beats))

    def repeat(self, first: Candidate, leads: Floats, maternal_beats: Indices) -> Candidate:
        """Step 5: the fetus again, under a better estimate of the mother."""
        lead = combine(first.weights, leads)
        rough = lead - self.improve_mother(lead, first.rough, maternal_beats, first.fetal_beats)
        return self.tracked(first.weights, rough, maternal_beats)

    def improve_mother(
        self, lead: Floats, rough: Floats, maternal_beats: Indices, fetal_beats: Indices
    ) -> Floats:
        """The mother again, from the lead less the fetus."""
        return self.estimate_mother(lead - self.estimate_fetus(rough, fetal_beats), maternal_beats)

    def waveforms(self, lead: Floats, maternal_beats: Indices, fetal_beats: Indices) -> tuple[Floats, Floats]:
        """The maternal and the fetal ECG in a lead, given the beats of both."""
        maternal_ecg = self.estimate_mother(lead, maternal_beats)
        if self.params.second_pass:
            maternal_ecg = self.improve_mother(lead, lead - maternal_ecg, maternal_beats, fetal_beats)
        return maternal_ecg, self.estimate_fetus(lead - maternal_ecg, fetal_beats)


@dataclass(frozen=True)
class Baseline:
    """A method that is the pipeline with its own estimators. The registry points to these objects."""

    Params: type[PipelineParams]
    pipeline: Callable[[Any], Pipeline]
    """Builds the pipeline from the parameters."""

    def separate(self, signals: Floats, params: PipelineParams) -> Separation:
        return self.pipeline(params).separate(signals)


def baseline(params_class: type[PipelineParams]) -> Callable[[Callable[[Any], Pipeline]], Baseline]:
    """Make a method of a function that builds a `Pipeline` from these parameters."""
    return lambda build: Baseline(params_class, build)
