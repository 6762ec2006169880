"""Finding a fetus whose shape is unknown: several tracks are tried, and the likeliest fetus is kept."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fecgbench.methods.matched.fetus.following import fit_heart, follow_seed, refine
from fecgbench.methods.matched.fetus.heart import BEYOND_DOUBT, CLEAR, Heart, centred, heart_signal
from fecgbench.methods.matched.fetus.priors import FREE, SINUS, SLOW
from fecgbench.methods.matched.fetus.probability import Judged, judge
from fecgbench.methods.matched.fetus.shapes import (
    Candidates,
    any_direction,
    event_shapes,
    find_candidates,
    seed_shapes,
)
from fecgbench.methods.matched.fetus.traits import Mother
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.primitives import quick_median
from fecgbench.methods.matched.signal.rhythm import RhythmModel
from fecgbench.methods.matched.signal.whitening import Whitened, whiten
from fecgbench.values import Floats

RECURRING = 1.0  # Fitted on set A: nats a second of margin. Steady tracks through noise stay below it.
_HOPELESS = -1.5  # Fitted on set A: nats a second of margin, which no better model of the noise makes up.
_LEAST_GAIN = 0.2  # Fitted on set A: nats a second. A shape that is learning noise gains less in a round.
_STRONG = 6.0  # Fitted on set A: nats. A few huge artefacts must not outweigh many beats.
_LOUDEST = 2  # Structure: directions. The fewest in which a complex can turn.
_LONGEST_CYCLE = SEARCH_FS // 2  # Physiology: no wave of a heart lasts longer.


class Search(NamedTuple):
    """The result of a search."""

    tracks: list[Judged]
    """All that were tried, with the likeliest fetus first."""
    residual: Whitened
    """The leads in which that one was found. They lack any interference that hid it."""


def search(white: Whitened, mother: Mother, rounds: int, irregular: bool) -> Search:
    """Find the fetus in whitened leads, or the likeliest track if there is none.

    If what recurs most plainly is no fetus, such as atrial flutter or a recorder's tick, it is
    subtracted and the search is repeated beneath it.

    Args:
        white: the leads with the mother cancelled.
        mother: her beats and her complex.
        rounds: how often, at most, a track learns its shape.
        irregular: whether slow and irregular rhythms are tried too.
    """
    tracks = _judged_tracks(white, mother, rounds, irregular)
    plainest = max(tracks, key=lambda track: track.heart.margin).heart
    if tracks[0].is_fetus or plainest.margin < RECURRING:
        return Search(tracks, white)
    rest = white.source - _whole_cycles(white.source, plainest)
    beneath = whiten(rest, rest, white.maternal)
    hidden = _judged_tracks(beneath, mother, rounds, irregular)
    if hidden[0].log_odds > max(tracks[0].log_odds, 0):
        return Search(hidden + tracks, beneath)
    return Search(tracks + hidden, white)


def _judged_tracks(white: Whitened, mother: Mother, rounds: int, irregular: bool) -> list[Judged]:
    """Try tracks until one is beyond doubt, and return them in order of merit."""
    tracks = []
    for heart in _tracks(white, rounds, irregular):
        tracks.append(judge(white.source, heart, mother))
        if heart.margin > BEYOND_DOUBT:
            break
    if not any(track.is_fetus or track.heart.margin > 0 for track in tracks):
        return tracks  # If none stands out from noise, that with the usual rhythm is the best guess.
    return sorted(tracks, key=lambda track: track.merit, reverse=True)


def _tracks(white: Whitened, rounds: int, irregular: bool) -> Iterator[Heart]:
    """Yield a track for each rhythm, the usual one first."""
    seeds, first = _first_track(white)
    usual = _grown(white, first, SINUS, rounds)
    yield usual if usual.is_settled else fit_heart(white, usual, irregular)
    if len(white.source) > _LOUDEST:
        yield fit_heart(white, _in_loudest_directions(white, rounds), irregular)
    if not irregular:
        return
    strongest = max(seeds, key=lambda seed: seed.log_ratios.clip(0, _STRONG).sum())
    seeds = [strongest, *(find_candidates(white, shape) for shape in event_shapes(white))]
    for rhythm in (FREE, SLOW):
        heart = _grown(white, _best(follow_seed(white, seed, rhythm) for seed in seeds), rhythm, rounds)
        if heart.margin > _HOPELESS or quick_median(heart.log_ratios) > CLEAR:
            # Clear beats inflate a noise model that was fitted with them in it.
            noise = white.source - heart_signal(white.source, heart)
            yield fit_heart(whiten(white.source, noise, white.maternal), heart)


def _whole_cycles(leads: Floats, heart: Heart) -> Floats:
    """Return a track's part of the leads, with all that lies between its peaks."""
    cycle = int(min(quick_median(np.diff(heart.positions)), _LONGEST_CYCLE)) + 5
    even = replace(heart, amplitudes=np.ones(len(heart.positions)))
    return heart_signal(leads, even, cycle // 2, cycle)


def _in_loudest_directions(white: Whitened, rounds: int) -> Heart:
    """Whitening lifts the small differences between like leads, among which a seed can miss the fetus."""
    loudest = np.linalg.eigh(white.source @ white.source.T)[1].T[-_LOUDEST:] @ white.source
    few = whiten(loudest, loudest, white.maternal)
    return _grown(few, _first_track(few)[1], SINUS, rounds)


def _first_track(white: Whitened) -> tuple[list[Candidates], Heart]:
    """Return the seeds that were tried, and the best track through any. One that recurs is enough."""
    seeds = [any_direction(white)]
    best = follow_seed(white, seeds[0], SINUS)
    for shape in () if best.margin > RECURRING else seed_shapes(white):
        seeds += [find_candidates(white, shape), find_candidates(white, -shape)]
        best = _best([best, *(follow_seed(white, seed, SINUS) for seed in seeds[-2:])])
        if best.margin > BEYOND_DOUBT:
            break
    return seeds, best


def _grown(white: Whitened, heart: Heart, rhythm: RhythmModel, rounds: int) -> Heart:
    """Refine the track until it is clear or stops gaining."""
    for _ in range(rounds):
        before, heart = heart, refine(white, heart, rhythm)
        if before.margin > BEYOND_DOUBT or heart.evidence <= before.evidence + _LEAST_GAIN:
            break
    return centred(white.source, heart)


def _best(hearts: Iterable[Heart]) -> Heart:
    return max(hearts, key=lambda heart: heart.evidence)
