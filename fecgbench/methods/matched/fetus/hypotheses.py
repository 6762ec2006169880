"""Finding a heart whose shape is unknown: many rough tracks, of which the best learns its shape."""

import numpy as np

from fecgbench.methods.matched.fetus.following import FREE, SINUS, SLOW, follow_seed, refine, settle
from fecgbench.methods.matched.fetus.heart import CLEAR, MIN_BEATS, Heart, centred, heart_signal
from fecgbench.methods.matched.fetus.impostors import is_heart, is_impostor, is_machine
from fecgbench.methods.matched.fetus.locking import is_locked
from fecgbench.methods.matched.fetus.shapes import (
    Candidates,
    any_direction,
    event_shapes,
    find_candidates,
    seed_shapes,
)
from fecgbench.methods.matched.signal.primitives import middle
from fecgbench.methods.matched.signal.rhythm import Rhythm
from fecgbench.methods.matched.signal.whitening import Whitened, whiten
from fecgbench.values import Floats

_BEYOND_DOUBT = 4.0  # Nats a second of margin. No track through noise comes near, so the search can stop.
_LEAST_GAIN = 0.2  # Nats a second. A shape that is learning noise gains less than this in a round.
_STRONG = 6.0  # Nats. A few huge artefacts must not outweigh many beats.
_HOPELESS = -1.5  # Nats a second of margin, which no better model of the noise makes up.
_LOUDEST = 2
_LOCKED_SHARE = 0.3  # Of its evidence that a track in step with the mother keeps.


def search(white: Whitened, rounds: int, irregular: bool) -> Heart:
    """The heart in these leads, or the likeliest track if there is none."""
    heart = _search(white, rounds, irregular)
    if not is_machine(heart):
        return heart
    rest = white.source - heart_signal(white.source, heart)
    beneath = _search(whiten(rest, rest, white.maternal), rounds, irregular)
    return beneath if is_heart(beneath, white.maternal) else heart


def _search(white: Whitened, rounds: int, irregular: bool) -> Heart:
    maternal = white.maternal
    seeds, first = _first_track(white)
    best = settle(white, _grown(white, first, SINUS, rounds), irregular)
    if not _is_clear(best, maternal) and len(white.source) > _LOUDEST:
        other = settle(white, _in_loudest_directions(white, rounds), irregular)
        best = other if other.margin > best.margin and is_heart(other, maternal) else best
    if _is_clear(best, maternal) or not irregular:
        return best
    # A slow or irregular heart escapes the usual rhythm. Without its help, the beats must be clearer.
    strongest = max(seeds, key=lambda seed: seed.log_ratios.clip(0, _STRONG).sum())
    events = [find_candidates(white, shape) for shape in event_shapes(white)]
    for rhythm, starts in ((FREE, [strongest, *events]), (SLOW, [*seeds, *events])):
        other = _grown(
            white, _best([follow_seed(white, seed, rhythm) for seed in starts], maternal), rhythm, rounds
        )
        if other.margin < _HOPELESS and middle(other.log_ratios) < CLEAR:
            continue
        # Clear beats inflate a noise model that was fitted with them in it.
        other = settle(
            whiten(white.source, white.source - heart_signal(white.source, other), maternal), other
        )
        if is_heart(other, maternal):
            best = max(best, other, key=lambda heart: heart.margin)
        elif not is_heart(best, maternal) and _is_slow_and_plain(other, maternal):
            best = other
    return best


def _is_slow_and_plain(heart: Heart, maternal: Floats) -> bool:
    """Few beats make a small margin, however clear they are. Further shapes may still fill its holes."""
    if len(heart.positions) < MIN_BEATS or heart.irregular or is_impostor(heart, maternal):
        return False
    return middle(heart.log_ratios) > 2 * CLEAR and heart.evidence > _BEYOND_DOUBT


def _in_loudest_directions(white: Whitened, rounds: int) -> Heart:
    """Whitening lifts the small differences between like leads, among which a seed can miss the fetus."""
    loudest = np.linalg.eigh(white.source @ white.source.T)[1].T[-_LOUDEST:] @ white.source
    few = whiten(loudest, loudest, white.maternal)
    return _grown(few, _first_track(few)[1], SINUS, rounds)


def _first_track(white: Whitened) -> tuple[list[Candidates], Heart]:
    """The seeds that were tried, and the best track through any. A clear one ends the search."""
    seeds = [any_direction(white)]
    best = follow_seed(white, seeds[0], SINUS)
    for shape in () if _is_clear(best, white.maternal) else seed_shapes(white):
        seeds += [find_candidates(white, shape), find_candidates(white, -shape)]
        best = _best([best, *(follow_seed(white, seed, SINUS) for seed in seeds[-2:])], white.maternal)
        if _is_clear(best, white.maternal):
            break
    return seeds, best


def _grown(white: Whitened, heart: Heart, rhythm: Rhythm, rounds: int) -> Heart:
    """Refine the heart until it is clear or stops gaining."""
    for _ in range(rounds):
        before, heart = heart, refine(white, heart, rhythm)
        if _is_clear(before, white.maternal) or heart.evidence <= before.evidence + _LEAST_GAIN:
            break
    return centred(white.source, heart)


def _is_clear(heart: Heart, maternal: Floats) -> bool:
    return heart.margin > _BEYOND_DOUBT and not is_locked(heart.positions, maternal)


def _best(hearts: list[Heart], maternal: Floats) -> Heart:
    def merit(heart: Heart) -> float:
        is_leftover = heart.evidence > 0 and is_locked(heart.positions, maternal)
        return heart.evidence * (_LOCKED_SHARE if is_leftover else 1)

    return max(hearts, key=merit)
