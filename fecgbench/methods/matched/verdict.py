"""The probability that a track is a fetus, and how far each of its beats can be trusted."""

from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.special import expit, logit

from fecgbench.methods.matched import coefficients
from fecgbench.methods.matched.primitives import SEARCH_FS, gather, quick_median
from fecgbench.methods.matched.qrs import Profile, look_of, profile, shows, spectral_look
from fecgbench.methods.matched.track import CLEAR, MIN_TRACK_BEATS, UNSEEN, BeatTrack
from fecgbench.values import Floats

# The traits of a track, from which the probability that it is a fetus is judged.

_CHANCE_LOCKING = 1.2  # Structure: Kuiper's statistic of n random phases is about this over the root of n.
_LOCKED = 0.3  # Fitted on mitdb: what is left of ectopic beats reaches 0.45, and of usual ones 0.9.
_CLOCK_BAND_HZ = (20, 40)  # Structure: every clock has a harmonic here, and its phase shows milliseconds.
_LONGEST_FITTED_S = 60  # Structure: the model has seen nothing longer, so totals are for a minute at most.
_FASTER_SHARE = 0.15  # Structure: of the intervals. It is more than ectopic beats or errors usually make.
_HALF_QRS = 10  # Physiology: samples. The widest normal fetal complex lasts 80 ms.
_HALF_CYCLE = 48  # Structure: samples. It reaches the next wave of anything above 310 a minute.


class Mother(NamedTuple):
    """The heart to which a track is compared."""

    beats: Floats
    profile: Profile
    """All NaN if she was not found."""
    tilt: float
    shows: bool
    """Whether her complex is in the leads. If a chest lead gave her beats, it may not be."""

    @property
    def is_found(self) -> bool:
        return len(self.beats) >= MIN_TRACK_BEATS


class Traits(NamedTuple):
    """What tells a fetus from noise, from the mother's atria and residual, and from a machine."""

    total_margin: float
    """The nats by which a heart explains the peaks better than spikes at random times do."""
    certainty: float
    """The tracker's mean probability for a beat. A path through noise has many rivals."""
    clarity: float
    """The median log-likelihood ratio of a beat, in nats."""
    total_clarity: float
    """The nats that all beats together show, for each lead. A shape fitted to noise gains some 35."""
    sharpness_hz: float
    """The mean frequency of the average complex."""
    tilt: float
    """How far the complex's spectrum leans to high frequencies, beyond the mother's."""
    high_band: float
    """How far the average complex rises above the noise at high frequencies. A P wave has nothing there."""
    size: float
    """The average complex's size, in units of the leads' mean absolute value."""
    size_ratio: float
    """That over the mother's."""
    spill: float
    """The share of the average cycle's steepness that lies outside the QRS complex. A wave has no rest."""
    bpm: float
    top_bpm: float
    """The rate of its faster stretches. A fetus in a deceleration still reaches its baseline."""
    variability: float
    """The median change from one interval to the next but one, in per cent."""
    locking: float
    """How far the beats keep to one phase of the mother's cycle, as her residual does."""
    mother_locking: float
    """How far her beats keep to one phase of the track's cycle, as they do if it is her atria."""
    clock: float
    """How far the beats hold the phase of one pure tone, from 0 to 1. A heart's small changes add up."""

    @property
    def profile(self) -> Profile:
        return Profile(self.sharpness_hz, self.bpm, self.size)


def mother_in(leads: Floats, beats: Floats) -> Mother:
    """Measure the mother's complex in conditioned leads."""
    if len(beats) < MIN_TRACK_BEATS:
        return Mother(beats, Profile(np.nan, np.nan, np.nan), np.nan, shows=False)
    return Mother(beats, profile(leads, beats), spectral_look(leads, beats)[0], shows(leads, beats))


def track_traits(residual: Floats, heart: BeatTrack, mother: Mother) -> Traits:
    """Measure a track of at least four beats in the leads that are left when the mother is cancelled."""
    beats = heart.positions
    usual = beats[heart.kinds == np.bincount(heart.kinds).argmax()]
    (sharpness_hz, size), (tilt, high_band) = look_of(residual, usual), spectral_look(residual, usual)
    intervals = np.diff(beats)
    pairs = np.sort(beats[2:] - beats[:-2])  # Two intervals at a time, for the sake of bigeminy.
    minute_share = _LONGEST_FITTED_S / max(heart.duration_s, _LONGEST_FITTED_S)
    traits = Traits(
        total_margin=heart.margin * heart.duration_s * minute_share,
        certainty=float(heart.probability.mean()),
        clarity=quick_median(heart.log_ratios),
        total_clarity=float((heart.log_ratios - UNSEEN).sum()) / len(residual) * minute_share,
        sharpness_hz=sharpness_hz,
        tilt=tilt - mother.tilt,
        high_band=high_band,
        size=size,
        size_ratio=size / mother.profile.size,
        spill=_spill(residual, usual),
        bpm=120 * SEARCH_FS / quick_median(pairs),
        top_bpm=120 * SEARCH_FS / float(pairs[int(_FASTER_SHARE * len(pairs))]),
        variability=100 * quick_median(np.abs(intervals[2:] / intervals[:-2] - 1)),
        locking=locking(beats, mother.beats),
        mother_locking=locking(mother.beats, beats),
        clock=clock_coherence(usual),
    )
    return traits if mother.shows else traits._replace(tilt=np.nan, size_ratio=np.nan)


def locking(beats: Floats, others: Floats) -> float:
    """Return how unevenly `beats` fall in the cycle of `others`: 0 by chance, and near 1 at one phase."""
    inside = beats[(beats > others[0]) & (beats < others[-1])] if len(others) else others
    if len(inside) == 0:
        return 0.0
    phases = np.sort(np.interp(inside, others, np.arange(len(others))) % 1)
    kuiper = np.ptp(np.arange(len(phases)) / len(phases) - phases)
    return float(kuiper - _CHANCE_LOCKING / len(phases) ** 0.5)


def is_locked(beats: Floats, others: Floats) -> bool:
    """Return whether two series of beats keep step, and so come from one heart."""
    return locking(beats, others) > _LOCKED


def clock_coherence(beats: Floats) -> float:
    """Return the length of the beats' mean phasor at the best tone, less what so few beats give by chance."""
    train = np.zeros(fft.next_fast_len(2 * int(beats[-1] - beats[0] + 1), real=True), np.float32)
    train[np.rint(beats - beats[0]).astype(np.int64)] = 1
    low, high = (round(hertz * len(train) / SEARCH_FS) for hertz in _CLOCK_BAND_HZ)
    coherence = np.abs(fft.rfft(train)[low : high + 1]).max() / len(beats)
    return float(coherence - np.sqrt(np.log(high - low + 1) / len(beats)))


def _spill(residual: Floats, beats: Floats) -> float:
    slopes = np.diff(gather(residual, beats, _HALF_CYCLE, 2 * _HALF_CYCLE + 2))
    # Products of different beats only, so that noise adds nothing on average.
    shared = (slopes.sum(axis=0) ** 2 - (slopes**2).sum(axis=0)).sum(axis=0)
    inside = max(shared[_HALF_CYCLE - _HALF_QRS : _HALF_CYCLE + _HALF_QRS + 1].sum(), 0)
    outside = max(shared.sum() - inside, 0)
    return float(outside / (inside + outside + 1e-9))


# The probability that a track is a fetus: an additive logistic model on its traits.

LIKELY = 0.75
"""Structure: a fetus is reported from this probability on, and ruled out as far below one half."""
_MODEL_DOUBT = 0.02  # Structure: a fetus may be unlike all that were fitted. Below this, the margin decides.


class ScoredTrack(NamedTuple):
    """A track with the probability that it is a fetus. One of under four beats has no traits."""

    heart: BeatTrack
    traits: Traits | None
    log_odds: float

    @property
    def probability(self) -> float:
        return float(expit(self.log_odds))

    @property
    def is_fetus(self) -> bool:
        return self.probability >= LIKELY

    @property
    def merit(self) -> float:
        """The log of the probability times the margin. Of two sure tracks, one may have every second beat."""
        return float(np.log(self.probability + _MODEL_DOUBT) + np.log(np.logaddexp(0, self.heart.margin)))


def judge(residual: Floats, heart: BeatTrack, mother: Mother) -> ScoredTrack:
    """Weigh whether a track is a fetus.

    Args:
        residual: the conditioned leads with the mother cancelled, leads × samples.
        heart: the track through them.
        mother: her beats and her complex, to which the track is compared.
    """
    if len(heart.positions) < MIN_TRACK_BEATS:
        return ScoredTrack(heart, None, -np.inf)
    traits = track_traits(residual, heart, mother)
    return ScoredTrack(heart, traits, coefficients.INTERCEPT + sum(contributions(traits).values()))


def contributions(traits: Traits) -> dict[str, float]:
    """Return what each trait adds to the log odds of a fetus. One that is unknown adds nothing."""
    return {
        name: float(np.interp(value, list(curve), list(curve.values())))
        for name, curve in coefficients.CURVES.items()
        if not np.isnan(value := getattr(traits, name))
    }


# How far each beat of a track can be trusted.

# Fitted on set A: scales the tracker's log odds, since real noise has longer tails than its model.
_TEMPER = 0.5
# Fitted on transplant: the chance at each beat that the heart is lost from sight, or seen again.
_SIGHT_CHANGE = 0.05
# Structure: below one half, so a beat that only the rhythm vouches for is never trusted.
_UNSEEN_CONFIDENCE = 0.45


def beat_confidence(heart: BeatTrack) -> Floats:
    """Return for each beat the probability that it is there, given that the track is a fetus.

    The tracker assumes that the heart is always in sight. Here it may be hidden, as by a burst of
    noise: clear neighbours vouch for one hidden beat, but not for many.
    """
    ratios = np.exp((heart.log_ratios - UNSEEN).clip(-CLEAR, CLEAR), dtype=float)
    odds = ratios * _odds_from_earlier(ratios) * _odds_from_earlier(ratios[::-1].copy())[::-1]
    in_sight = odds / (1 + odds)
    # Rounded, since near one the logit would magnify the tracker's single-precision errors.
    is_there = expit(_TEMPER * logit(heart.probability.round(3)))
    return np.asarray(is_there * (_UNSEEN_CONFIDENCE + (1 - _UNSEEN_CONFIDENCE) * in_sight))


def _odds_from_earlier(ratios: Floats) -> Floats:
    """Return the odds that each beat is in sight, given the beats before it: a two-state Markov chain."""
    odds, carried = [], 1.0
    for ratio in ratios.tolist():
        carried = (carried * (1 - _SIGHT_CHANGE) + _SIGHT_CHANGE) / (
            carried * _SIGHT_CHANGE + 1 - _SIGHT_CHANGE
        )
        odds.append(carried)
        carried *= ratio
    return np.array(odds)
