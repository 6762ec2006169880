"""The public face of `matched`: all that other modules may use of it.

Signals are leads × samples at the working rate, and beats are counted in those samples.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit

from fecgbench.methods.matched.hearts import MatchedResult, find_hearts, follow_on, verdict_at, with_waveforms
from fecgbench.methods.matched.mother import align, estimate_mother, find_mother
from fecgbench.methods.matched.params import Params
from fecgbench.methods.matched.primitives import SEARCH_FS, STEP, condition
from fecgbench.methods.matched.qrs import qrs_centres
from fecgbench.methods.matched.reduction import reducing_weights
from fecgbench.methods.matched.track import MIN_TRACK_BEATS, REFRACTORY_S, BeatTrack, fit_heart
from fecgbench.methods.matched.verdict import beat_confidence, is_locked, judge, mother_in
from fecgbench.methods.matched.waveform import fit_waveforms
from fecgbench.methods.matched.whitening import whiten
from fecgbench.methods.separation import Separation, Verdict
from fecgbench.values import Floats, Indices

__all__ = [
    "REFRACTORY_S",
    "Params",
    "Window",
    "assess",
    "fit_waveforms",
    "is_locked",
    "maternal_beats",
    "reducing_weights",
    "separate_from_known",
]

_SAME_BEAT = 0.04 * SEARCH_FS  # Physiology: half a fetal QRS complex.
_EVEN_SHARE = 0.55  # Structure: beats that miss nearly half of a fetus's, or add as many, are not its beats.
_SHARE_SCALE = 0.04  # Structure: so that the doubt is gone when three beats in four agree.
_RESUMING_ROUNDS = 3  # Structure: the first shape comes from a few beats, the next from all that it found.
_PLAIN = 20.0  # Fitted on set A: nats of a beat that shows plainly.


def assess(signals: Floats, fetal: Indices, maternal: Indices) -> Verdict:
    """Judge the fetal beats of any method as `matched` judges its own.

    It cancels the mother, learns a shape from the given beats, and tracks that shape. The given
    beats share that track's probability as far as they agree with it.

    Args:
        signals: leads × samples.
        fetal: the beats to judge.
        maternal: the mother's beats. If there are none, they are sought.
    """
    leads, given = condition(signals), fetal / STEP
    hers = maternal / STEP if len(maternal) else find_mother(leads)
    mother = mother_in(leads, align(leads, qrs_centres(leads, hers)))
    rest = leads - estimate_mother(leads, mother.beats)
    heart = fit_heart(whiten(rest, rest, mother.beats), BeatTrack.at(given))
    if min(len(given), len(heart.positions)) < MIN_TRACK_BEATS or is_locked(given, mother.beats):
        return verdict_at(0.0, np.zeros(len(given)))
    nearest = np.searchsorted((heart.positions[1:] + heart.positions[:-1]) / 2, given)
    is_tracked = np.abs(heart.positions[nearest] - given) < _SAME_BEAT
    share = heart.probability[nearest[is_tracked]].sum() / max(len(given), len(heart.positions))
    probability = judge(rest, heart, mother).probability
    verdict = verdict_at(probability * float(expit((share - _EVEN_SHARE) / _SHARE_SCALE)), np.zeros(0))
    # A beat that is right stays right, however many others are wrong.
    return replace(verdict, confidence=probability * is_tracked * beat_confidence(heart)[nearest])


def maternal_beats(signals: Floats) -> Floats:
    """Return the beats of the largest heart, in fractional samples. Leads without a heart give none."""
    leads = condition(signals)
    return STEP * align(leads, find_mother(leads))


def separate_from_known(
    signals: Floats, params: Params, known: Floats, her_beats: Indices | None
) -> Separation:
    """Separate the hearts, starting from `known` fetal beats, whose shape shows what a search misses."""
    leads, fetus = condition(signals), BeatTrack.at(known / STEP)
    maternal: Floats = np.zeros(0) if her_beats is None else her_beats / STEP
    for _ in range(_RESUMING_ROUNDS):
        found = follow_on(leads, params, maternal, fetus, is_told=her_beats is not None)
        maternal, fetus = found.maternal, found.fetus
    return with_waveforms(signals, found)


@dataclass(frozen=True, eq=False)
class Window:
    """The hearts in one window of a longer signal, from which the next window can start."""

    _found: MatchedResult

    @classmethod
    def searched(cls, signals: Floats, params: Params) -> "Window":
        """Search the window afresh."""
        return cls(find_hearts(condition(signals), params))

    def followed(self, signals: Floats, params: Params, later_s: float) -> "Window":
        """Follow these hearts through a window that starts `later_s` after this one."""
        shift = -later_s * SEARCH_FS
        maternal, fetus = self._found.maternal + shift, self._found.fetus.moved(shift)
        return Window(follow_on(condition(signals), params, maternal, fetus))

    @property
    def fetal_s(self) -> Floats:
        return self._found.fetus.positions / SEARCH_FS

    @property
    def maternal_s(self) -> Floats:
        return self._found.maternal / SEARCH_FS

    @property
    def verdict(self) -> Verdict:
        return self._found.verdict

    @property
    def merit(self) -> float:
        """Ranks results for the same window, as tracks are ranked in a search."""
        return self._found.tracks[0].merit

    @property
    def is_plain(self) -> bool:
        """Whether the fetus is so clear and steady that a short window is enough to follow it."""
        fetus = self._found.fetus
        return fetus.is_settled and bool(np.median(fetus.log_ratios) > _PLAIN)
