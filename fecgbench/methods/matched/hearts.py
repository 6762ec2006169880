"""Our method: cancel the mother in all leads, then follow the fetus by matched filter and likelihood."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from fecgbench.methods.matched.mother import align, estimate_mother, find_mother
from fecgbench.methods.matched.params import Params
from fecgbench.methods.matched.primitives import STEP, condition
from fecgbench.methods.matched.qrs import Profile, qrs_centres
from fecgbench.methods.matched.search import RECURRING, add_shapes, find_twins, search
from fecgbench.methods.matched.track import MIN_TRACK_BEATS, BeatTrack, centred, fit_heart, heart_signal
from fecgbench.methods.matched.verdict import (
    LIKELY,
    Mother,
    ScoredTrack,
    beat_confidence,
    is_locked,
    judge,
    mother_in,
)
from fecgbench.methods.matched.waveform import fit_waveforms
from fecgbench.methods.matched.whitening import whiten
from fecgbench.methods.separation import Separation, Verdict, WhichHeartWarning, warn_caller
from fecgbench.values import Floats, Indices

# The largest heart and the one beneath it, and which of them is the mother's.

_NARROW_HZ = 24.0  # Physiology: no adult complex is sharper, so beyond this both hearts look fetal.
_SLOW_BPM = 85.0  # Physiology: mothers at rest and fetuses in heart block both beat at any rate below this.
_FASTEST_MOTHER_BPM = 170.0  # Physiology: sinus tachycardia in labour or fever stays below this.
_LIKE_SIZES = np.log(2)  # Physiology: within this, either heart may be the larger.
_JUMP, _RAGGED = 0.15, 0.1  # Physiology: sinus rhythm makes so large a change of interval less often.
_FAR_LARGER = 3.0  # Fitted on set A: a track through both hearts is larger than what it leaves by less.
_BORDERLINE = Profile(sharpness_hz=20.0, bpm=115.0, size=5.0)  # Physiology: as like a mother as a fetus.
_SHARPNESS_NATS = 14.0  # Fitted on set A and transplant, by judgement: log odds for a ratio of e.
_RATE_NATS = 10.5  # Fitted on set A and transplant, by judgement.
_SIZE_NATS = 10.5  # Fitted on set A and transplant, by judgement.
_MOTHERLESS_NATS = 1.5  # Fitted on set A: an abdominal lead seldom shows a fetus and no trace of its mother.


class SearchState(NamedTuple):
    """The mother, and the tracks beneath her."""

    mother: Mother
    tracks: list[ScoredTrack]
    """The likeliest fetus comes first."""
    residual: Floats
    """The leads without the mother and the interference."""
    interference: Floats
    """What recurs, is no fetus, and hid the one that was found. Zero if nothing did."""

    @property
    def fetus(self) -> ScoredTrack:
        return self.tracks[0]


def tell_apart(leads: Floats, params: Params, maternal: Floats | None = None) -> SearchState:
    """Find the mother and the fetus in conditioned leads.

    The largest heart is tried as the mother's first. If the two then look swapped, or her track may not
    be one heart's, the search starts again from the fetus. Beats given as `maternal` are not doubted.
    """
    if maternal is not None:
        return _search_beneath(maternal, leads, params)
    first = _search_beneath(find_mother(leads), leads, params)
    is_plausible = first.mother.is_found and _order_odds(first, _borderline_odds) >= 0
    if is_plausible and not _has_doubtful_mother(first):
        return first
    second = _fetus_first(first, leads, params)
    other = _second_heart(second)
    if other and _order_odds(second, _borderline_odds) < 0:
        return first if is_plausible else _search_beneath(other.heart.positions, leads, params)
    return first if is_plausible and first.fetus.merit >= second.fetus.merit else second


def chance_rightly_told(hearts: SearchState) -> float:
    """Return the probability that the mother's beats have not been taken for the fetus's, or the reverse."""
    odds, traits = _order_odds(hearts, _lone_odds), hearts.fetus.traits
    if traits and hearts.fetus.is_fetus and _has_doubtful_mother(hearts):
        odds = min(odds, _lone_odds(traits.profile))  # The other heart may be the only one.
    return float(expit(odds))


def may_be_lone_fetus(hearts: SearchState) -> bool:
    """Return whether the only heart is taken for the mother's, though it beats at a fetal rate."""
    return not hearts.fetus.is_fetus and hearts.mother.profile.bpm > _BORDERLINE.bpm


def _has_doubtful_mother(hearts: SearchState) -> bool:
    """Whether her track has neither her size nor a rhythm, as one through artefacts or both hearts has."""
    mother, traits = hearts.mother, hearts.fetus.traits
    if not (mother.is_found and traits) or mother.profile.size > _FAR_LARGER * traits.size:
        return False
    return bool(np.mean(np.abs(np.diff(np.log(np.diff(mother.beats)))) > _JUMP) > _RAGGED)


def _second_heart(hearts: SearchState) -> ScoredTrack | None:
    """Return the track that may be the fetus, or else a plain one that may be the mother's heart."""
    if hearts.fetus.probability > 1 - LIKELY:
        return hearts.fetus
    plainest = max(hearts.tracks, key=lambda track: track.heart.margin)
    if plainest.heart.margin > 2 * RECURRING and not is_locked(plainest.heart.positions, hearts.mother.beats):
        return plainest
    return None


def _order_odds(hearts: SearchState, lone_odds: Callable[[Profile], float]) -> float:
    """Return the log odds that the hearts are not swapped. `lone_odds` judges one that has no other."""
    mother, second = hearts.mother, _second_heart(hearts)
    if second and second.traits:
        other = second.traits.profile
        return _fetal_odds(other, mother.profile) if mother.is_found else lone_odds(other)
    return -lone_odds(mother.profile) if mother.is_found else np.inf


def _fetal_odds(heart: Profile, other: Profile) -> float:
    """Return the log odds that `heart` is the fetal one of the two.

    Narrower, faster and smaller each count, so that no one of them decides: a blocked fetus is slow.
    """
    narrower = np.log(min(heart.sharpness_hz, _NARROW_HZ) / min(other.sharpness_hz, _NARROW_HZ))
    smaller = np.log(other.size / heart.size)
    smaller -= smaller.clip(-_LIKE_SIZES, _LIKE_SIZES)
    faster = np.log(max(heart.bpm, _SLOW_BPM) / max(other.bpm, _SLOW_BPM))
    return float(_SHARPNESS_NATS * narrower + _RATE_NATS * faster + _SIZE_NATS * smaller)


def _borderline_odds(heart: Profile) -> float:
    """Return the log odds for the best guess at a lone heart, in which its rate and size count too."""
    return _fetal_odds(heart, _BORDERLINE) if heart.bpm > _BORDERLINE.bpm else -np.inf


def _lone_odds(heart: Profile) -> float:
    """Return the log odds for the verdict on a lone heart. A fast mother differs only in width."""
    if heart.bpm <= _BORDERLINE.bpm:
        return -np.inf
    narrower = np.log(heart.sharpness_hz / _BORDERLINE.sharpness_hz)
    faster = max(np.log(heart.bpm / _FASTEST_MOTHER_BPM), 0)
    return float(_SHARPNESS_NATS * narrower + _RATE_NATS * faster - _MOTHERLESS_NATS)


def _search_beneath(maternal: Floats, leads: Floats, params: Params) -> SearchState:
    """Cancel these beats, and search what is left."""
    mother = mother_in(leads, align(leads, qrs_centres(leads, maternal)))
    return _searched(leads - estimate_mother(leads, mother.beats, params.mother_varies), mother, params)


def _searched(rest: Floats, mother: Mother, params: Params) -> SearchState:
    """Search for the fetus in conditioned leads from which the mother has been cancelled."""
    white = whiten(rest, rest, mother.beats, params.track_noise, params.colour_noise)
    tracks, searched = search(white, mother, params.rounds, params.irregular_rhythm)
    return SearchState(mother, tracks, searched.source, rest - searched.source)


def _fetus_first(tried: SearchState, leads: Floats, params: Params) -> SearchState:
    """Search with nothing cancelled, and then for the mother beneath the track that is found."""
    alone = _search_beneath(np.zeros(0), leads, params) if len(tried.mother.beats) else tried
    track = alone.fetus.heart
    maternal = find_mother(leads - heart_signal(leads, track))
    if len(maternal) < MIN_TRACK_BEATS or is_locked(maternal, track.positions):
        return alone
    return _search_beneath(maternal, leads, params)


# Every heart in conditioned leads, found afresh or followed on from beats that are known.

_SURE = 0.9  # Structure: below this chance that the hearts are rightly told apart, a warning says so.


class MatchedResult(NamedTuple):
    """The result of `matched`, at the search rate."""

    maternal: Floats
    tracks: list[ScoredTrack]
    """The fetus or the best guess at it, and then its rivals in the search."""
    verdict: Verdict
    twin: BeatTrack | None

    @property
    def fetus(self) -> BeatTrack:
        return self.tracks[0].heart


def find_hearts(leads: Floats, params: Params, her_beats: Floats | None = None) -> MatchedResult:
    """Find the mother, the fetus and a twin, and give the verdict.

    Args:
        leads: conditioned leads × samples.
        params: the method's switches.
        her_beats: the mother's beats in samples of `leads`, if a chest lead gave them.
    """
    return _completed(leads, params, tell_apart(leads, params, her_beats), is_told=her_beats is not None)


def follow_on(
    leads: Floats, params: Params, maternal: Floats, fetus: BeatTrack, is_told: bool = False
) -> MatchedResult:
    """Learn the shapes from the known beats that lie in the leads, and follow them through the rest.

    If `is_told`, `maternal` holds all the mother's beats, and they are not sought again.
    """
    if not is_told:
        maternal = align(leads, find_mother(leads, maternal[(maternal >= 0) & (maternal < leads.shape[1])]))
    rest = leads - estimate_mother(leads, maternal, varies=False)
    known = ScoredTrack(fetus.within(leads.shape[1]), None, 0.0)
    hearts = SearchState(mother_in(leads, maternal), [known], rest, np.zeros_like(rest))
    return _completed(leads, params, hearts, is_told)


def verdict_at(probability: float, confidence: Floats) -> Verdict:
    """Return the verdict on a track, given its probability and the confidence of each beat if it is real."""
    is_middling = 1 - LIKELY < probability < LIKELY
    return Verdict(probability * confidence, probability >= LIKELY, probability, is_middling)


def _completed(leads: Floats, params: Params, hearts: SearchState, is_told: bool) -> MatchedResult:
    """Fit the mother, the noise and the fetus again, add further shapes and a twin, and judge the result."""
    leads, mother, fetus = leads - hearts.interference, hearts.mother, hearts.fetus.heart
    rest = noise = hearts.residual
    if params.refit_mother:  # Her model and the noise's have absorbed part of the fetus.
        fetal = heart_signal(rest, fetus)
        mother = mother._replace(beats=align(leads - fetal, mother.beats))
        rest = leads - estimate_mother(leads - fetal, mother.beats, params.mother_varies)
        noise = rest - fetal
    white = whiten(rest, noise, mother.beats, params.track_noise, params.colour_noise)
    fetus = fit_heart(white, fetus, params.irregular_rhythm)
    if params.other_shapes:
        fetus = add_shapes(white, fetus, params.irregular_rhythm)
    track, twin = judge(rest, centred(rest, fetus), mother), None
    if params.twins and track.is_fetus:
        twins = find_twins(white, mother, track.heart, params.rounds, params.irregular_rhythm)
        if twins:
            track, twin = judge(rest, twins[0], mother), twins[1]
    hearts = hearts._replace(mother=mother, tracks=[track, *hearts.tracks[1:]])
    return MatchedResult(mother.beats, hearts.tracks, _verdict(hearts, is_told), twin)


def _verdict(hearts: SearchState, is_told: bool) -> Verdict:
    """Weigh the probability of the track with the chance that the hearts are rightly told apart."""
    chance = 1.0 if is_told else chance_rightly_told(hearts)
    verdict = verdict_at(chance * hearts.fetus.probability, beat_confidence(hearts.fetus.heart))
    if chance < _SURE:
        message = "The leads do not show which heart is the mother's. A lead from her chest would settle it."
        warn_caller(WhichHeartWarning(message))
    if chance < _SURE or (not is_told and may_be_lone_fetus(hearts)):
        return replace(verdict, cannot_tell=not verdict.fetal_detected)
    return verdict


# The method as a whole. docs/matched.md explains each step.


def separate(signals: Floats, params: Params) -> Separation:
    """Find the hearts in leads × samples at the working rate, and fit their waveforms."""
    return separate_given_mother(signals, params, None)


def separate_given_mother(signals: Floats, params: Params, her_beats: Indices | None) -> Separation:
    """Do as `separate`, with the mother's beats from a chest lead if there are any."""
    found = find_hearts(condition(signals), params, None if her_beats is None else her_beats / STEP)
    return with_waveforms(signals, found)


def detect(residuals: Floats, maternal_beats: Indices, params: Params) -> Indices:
    """Return the fetal beats in leads from which another method has cancelled the mother.

    This is the detector alone. The mother is not estimated again, and the tracks are not compared with her
    QRS complex, which is no longer there. There is no verdict, because its model was fitted on whole leads.
    """
    rest = condition(residuals)
    mother = mother_in(rest, maternal_beats / STEP)._replace(shows=False)
    found = _completed(
        rest, replace(params, refit_mother=False), _searched(rest, mother, params), is_told=True
    )
    return np.unique(_samples(found.fetus.positions, residuals.shape[1]))


def with_waveforms(signals: Floats, hearts: MatchedResult) -> Separation:
    """Fit the waveforms at the beats that were found, and return all at the working rate."""
    maternal, fetus, verdict, twin = hearts.maternal, hearts.fetus, hearts.verdict, hearts.twin
    maternal_beats, fetal_beats = (_samples(beats, signals.shape[1]) for beats in (maternal, fetus.positions))
    waves = fit_waveforms(signals, maternal_beats, fetal_beats)
    found = Separation(
        fetal_beats, maternal_beats, waves.fetal_ecg, waves.maternal_ecg, waves.weights, verdict=verdict
    )
    if twin is None or not verdict.fetal_detected:
        return found
    twin_beats = _samples(twin.positions, signals.shape[1])
    return replace(found, twin_beats=twin_beats, twin_confidence=beat_confidence(twin))


def _samples(positions: Floats, length: int) -> Indices:
    return np.rint(positions * STEP).astype(np.int64).clip(0, length - 1)
