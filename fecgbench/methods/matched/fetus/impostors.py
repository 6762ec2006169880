"""Whether a track is a second heart, and not one of the things that pass for one."""

from fecgbench.methods.matched.fetus.heart import MIN_BEATS, Heart
from fecgbench.methods.matched.fetus.locking import is_locked
from fecgbench.values import Floats

# Nats a second. Steady tracks through noise stay below the first, free ones through spikes below the second.
_STEADY_MARGIN, _FREE_MARGIN = 1.0, 1.5


def is_heart(heart: Heart, maternal: Floats) -> bool:
    least = _FREE_MARGIN if heart.irregular else _STEADY_MARGIN
    return len(heart.positions) >= MIN_BEATS and heart.margin > least and not is_impostor(heart, maternal)


def is_impostor(heart: Heart, maternal: Floats) -> bool:
    """What is left of the mother; her atria in flutter, with which her beats keep step; or a machine."""
    beats = heart.positions
    return is_locked(beats, maternal) or is_locked(maternal, beats) or heart.is_clock
