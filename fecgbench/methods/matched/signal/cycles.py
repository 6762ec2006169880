"""What the mother's and the fetus's cycles share: their extent, their average and their variation."""

import numpy as np

from fecgbench.dsp.cycles import median_cycle
from fecgbench.dsp.low_rank import leading_components
from fecgbench.values import Floats, Mask

SHARE_BEFORE = 1 / 3  # Physiology: the last third of an interval holds the next beat's P wave.
_LARGEST_GAIN_CHANGE = 0.4  # Physiology: breathing changes the size of a beat by less.


def median_beat(pieces: Floats) -> Floats:
    """Return the median over the first axis, as of beats × leads × samples."""
    return median_cycle(pieces.reshape(len(pieces), -1)).reshape(pieces.shape[1:])


def is_other_shape(gains: Floats) -> Mask:
    """Return which beats hold far less or far more than one template, given how much each holds.

    Noise adds to a beat but leaves the template in it, whereas an ectopic beat lacks the template.
    Each caller also asks for as much evidence against noise as a wrong answer would cost it.
    """
    return np.asarray(np.abs(gains - 1) > _LARGEST_GAIN_CHANGE)


def cycle_shares(beats: Floats, before: int, length: int, fade: int) -> Floats:
    """Return, as beats × length, how much of each sample of a window round a beat belongs to that beat.

    A window starts `before` samples ahead of its beat. Neighbours cross-fade over `fade` samples.
    """
    lags = np.arange(length, dtype=np.float32) - before
    intervals = np.concatenate([[np.inf], np.diff(beats), [np.inf]], dtype=np.float32)[:, None]
    first = np.maximum(-SHARE_BEFORE * intervals[:-1], lags[0] + fade / 2)
    last = np.minimum((1 - SHARE_BEFORE) * intervals[1:], lags[-1] - fade / 2)
    return np.asarray((np.minimum(lags - first, last - lags) / fade + 0.5).clip(0, 1))


def shapes_above_noise(rows: Floats) -> tuple[Floats, Floats]:
    """Return the principal shapes of rows in white noise of unit variance, and the gain for each.

    The gains are Gavish and Donoho's optimal shrinker for the squared error: the best estimate of the
    rows without their noise is `(rows @ shapes.T * gains) @ shapes`.
    """
    aspect = min(rows.shape) / max(rows.shape)
    values, shapes = leading_components(rows / max(rows.shape) ** 0.5, above=1 + aspect**0.5)
    return shapes, np.sqrt(((values**2 - aspect - 1) ** 2 - 4 * aspect).clip(0)) / values**2
