"""Finding a heart whose shape is unknown: many rough tracks, of which the best learns its shape."""

from fecgbench.methods.matched.fetus.heart import (
    MIN_BEATS,
    Heart,
    centred,
    follow_seed,
    heart_signal,
    refine,
    settle,
)
from fecgbench.methods.matched.fetus.locking import is_locked
from fecgbench.methods.matched.fetus.shapes import Candidates, event_shapes, find_candidates, seed_shapes
from fecgbench.methods.matched.signal.whitening import Whitened, whiten
from fecgbench.values import Floats

# Nats a second. Steady tracks through noise stay below the first, free ones through spikes below the second.
_STEADY_MARGIN, _FREE_MARGIN = 1.0, 1.5
_BEYOND_DOUBT = 4.0  # Nats a second of margin. No track through noise comes near, so the search can stop.
_LEAST_GAIN = 0.2  # Nats a second. A shape that is learning noise gains less than this in a round.
_STRONG = 6.0  # Nats. A few huge artefacts must not outweigh many beats.
_LOCKED_SHARE = 0.3  # Of its evidence that a track in step with the mother keeps.


def is_heart(heart: Heart, maternal: Floats) -> bool:
    """Whether a track is a second heart, and neither noise nor what is left of the mother."""
    least = _FREE_MARGIN if heart.irregular else _STEADY_MARGIN
    is_rhythm = len(heart.positions) >= MIN_BEATS and heart.margin > least
    return is_rhythm and not is_locked(heart.positions, maternal)


def search(white: Whitened, maternal: Floats, rounds: int, irregular: bool) -> Heart:
    """The heart in these leads, or the likeliest track if there is none."""
    seeds: list[Candidates] = []
    first: Heart | None = None
    for shape in seed_shapes(white):
        seeds += [find_candidates(white, shape), find_candidates(white, -shape)]
        tracks = [follow_seed(white, seed, steady=True) for seed in seeds[-2:]]
        first = _best([first, *tracks] if first else tracks, maternal)
        if _is_clear(first, maternal):
            break
    assert first is not None
    steady = settle(white, _grown(white, first, maternal, rounds), irregular)
    if _is_clear(steady, maternal) or not irregular:
        return steady
    # A very slow or irregular heart escapes the steady tracks. Its beats must then be clear.
    strongest = max(seeds, key=lambda seed: seed.log_ratios.clip(0, _STRONG).sum())
    seeds = [strongest, *(find_candidates(white, shape) for shape in event_shapes(white))]
    free = _best([follow_seed(white, seed, steady=False) for seed in seeds], maternal)
    free = _grown(white, free, maternal, rounds)
    # Clear beats inflate a noise model that was fitted with them in it.
    free = settle(whiten(white.source, white.source - heart_signal(white.source, free), maternal), free)
    return free if is_heart(free, maternal) and free.margin > steady.margin else steady


def _grown(white: Whitened, heart: Heart, maternal: Floats, rounds: int) -> Heart:
    """Refine the heart until it is clear or stops gaining."""
    for _ in range(rounds):
        before, heart = heart, refine(white, heart)
        if _is_clear(before, maternal) or heart.evidence <= before.evidence + _LEAST_GAIN:
            break
    return centred(white.source, heart)


def _is_clear(heart: Heart, maternal: Floats) -> bool:
    return heart.margin > _BEYOND_DOUBT and is_heart(heart, maternal)


def _best(hearts: list[Heart], maternal: Floats) -> Heart:
    def merit(heart: Heart) -> float:
        is_leftover = heart.evidence > 0 and is_locked(heart.positions, maternal)
        return heart.evidence * (_LOCKED_SHARE if is_leftover else 1)

    return max(hearts, key=merit)
