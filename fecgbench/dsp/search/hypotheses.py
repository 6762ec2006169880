"""Finding a heart whose shape is unknown: many rough tracks, of which the best learn their shapes."""

from fecgbench.dsp.search.heart import Heart, follow_seed, refine
from fecgbench.dsp.search.locking import is_locked
from fecgbench.dsp.search.shapes import seed_shapes
from fecgbench.dsp.search.whitening import Whitened
from fecgbench.values import Floats

_BEYOND_DOUBT = 4.0  # Nats a second of margin. No track through noise comes near, so the search can stop.
_LOCKED_SHARE = 0.3  # Of its evidence that a track in step with the mother keeps.


def search(white: Whitened, maternal: Floats, hypotheses: int, rounds: int) -> Heart:
    def merit(heart: Heart) -> float:
        is_leftover = heart.evidence > 0 and is_locked(heart.positions, maternal)
        return heart.evidence * (_LOCKED_SHARE if is_leftover else 1)

    def is_clear(heart: Heart) -> bool:
        return heart.margin > _BEYOND_DOUBT and not is_locked(heart.positions, maternal)

    hearts = []
    for shape in seed_shapes(white):
        hearts += [follow_seed(white, shape), follow_seed(white, -shape)]
        if is_clear(max(hearts, key=merit)):
            break
    hearts = sorted(hearts, key=merit, reverse=True)[:hypotheses]
    for _ in range(rounds):
        if is_clear(hearts[0]):
            return refine(white, hearts[0])
        hearts = sorted((refine(white, heart) for heart in hearts), key=merit, reverse=True)
    return hearts[0]
