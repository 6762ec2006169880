"""Whether a track is a second heart, and not one of the things that pass for one."""

import numpy as np

from fecgbench.methods.matched.fetus.clock import keeps_time
from fecgbench.methods.matched.fetus.heart import CLEAR, MIN_BEATS, Heart
from fecgbench.methods.matched.fetus.locking import is_locked
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS
from fecgbench.methods.matched.signal.primitives import middle
from fecgbench.values import Floats

# Nats a second. Steady tracks through noise stay below the first, free ones through spikes below the second.
_STEADY_MARGIN, _FREE_MARGIN = 1.0, 1.5
_TOTAL_MARGIN = 20.0  # Nats. For a few seconds, noise can keep up a margin above those.
_WIDE_HZ, _SPIKE_HZ = 22.0, 52.0  # Fetal complexes centre between these.
_TINY = 1.2  # Of `Heart.size`: about a twenty-fifth of the mother's QRS.
_SCRAP = _TINY / 4
_FLUTTER_INTERVAL = 0.3 * SEARCH_FS
_SHORTEST_ERRATIC_INTERVAL = 0.21 * SEARCH_FS  # A heart above 285 bpm is in a tachycardia, which is regular.


def is_heart(heart: Heart, maternal: Floats) -> bool:
    return stands_out(heart) and not is_impostor(heart, maternal)


def stands_out(heart: Heart) -> bool:
    """With no rhythm to lean on, beats must be clear, and not as small or fast as a muscle's twitches."""
    if len(heart.positions) < MIN_BEATS or heart.is_fitted_noise:
        return False
    is_too_fast = middle(np.diff(heart.positions)) < _SHORTEST_ERRATIC_INTERVAL
    if heart.is_erratic and (middle(heart.log_ratios) < CLEAR or heart.size < _TINY or is_too_fast):
        return False
    least = _FREE_MARGIN if heart.irregular else _STEADY_MARGIN
    return heart.margin > least and heart.margin * heart.duration_s > _TOTAL_MARGIN


def is_impostor(heart: Heart, maternal: Floats) -> bool:
    """What is left of the mother's beats, her atria in flutter, or a machine."""
    return _is_leftover(heart, maternal) or _is_flutter(heart, maternal) or is_machine(heart)


def _is_leftover(heart: Heart, maternal: Floats) -> bool:
    """It falls at one point of her cycle, or is so small that scraps from several points could make it."""
    return is_locked(heart.positions, maternal) or (
        heart.size < _SCRAP and is_locked(maternal, heart.positions)
    )


def _is_flutter(heart: Heart, maternal: Floats) -> bool:
    """Its waves are wide, and at least two of these: tiny, fast, in step with her beats."""
    if heart.sharpness_hz > _WIDE_HZ:
        return False
    is_fast = middle(np.diff(heart.positions)) < _FLUTTER_INTERVAL
    return sum((is_fast, heart.size < _TINY, is_locked(maternal, heart.positions))) >= 2


def is_machine(heart: Heart) -> bool:
    """It is tiny and spiky, or one of these and keeps time. A calm or simulated fetus keeps time too."""
    is_tiny, is_spiky = heart.size < _TINY, heart.sharpness_hz > _SPIKE_HZ
    if len(heart.positions) < MIN_BEATS or not (is_tiny or is_spiky):
        return False
    commonest = heart.kinds == np.bincount(heart.kinds).argmax()
    return (is_tiny and is_spiky) or keeps_time(heart.positions[commonest])
