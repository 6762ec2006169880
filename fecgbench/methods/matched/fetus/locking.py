"""Whether beats keep step with the mother's, as her leftovers do and a second heart does not."""

import numpy as np

from fecgbench.values import Floats

_LOCKED = 0.3  # Leftovers of her ectopic beats reach 0.45, those of her usual ones 0.9.
_CHANCE = 1.2  # Over the root of the count: in a few seconds two hearts may keep step by chance.


def is_locked(beats: Floats, maternal: Floats) -> bool:
    """Kuiper's statistic of the beats' phases in her cycle: near 0 if they are even, 1 if all alike."""
    if len(maternal) < 2:
        return False
    inside = beats[(beats > maternal[0]) & (beats < maternal[-1])]
    if len(inside) == 0:
        return False
    phases = np.sort(np.interp(inside, maternal, np.arange(len(maternal))) % 1)
    return bool(
        np.ptp(np.arange(len(phases)) / len(phases) - phases) > _LOCKED + _CHANCE / len(phases) ** 0.5
    )
