"""How far a method's fetal beats can be trusted."""

import numpy as np

from fecgbench.values import Floats, Indices


def assess(residual: Floats, fetal_beats: Indices, maternal_beats: Indices) -> tuple[Floats, bool]:
    """Each beat's likeness to the average of the others, and whether most are alike."""
    if len(fetal_beats) < 4:
        return np.zeros(len(fetal_beats)), False
    slopes = np.pad(residual[:, 8:] - residual[:, :-8], ((0, 0), (34, 35)))
    beats = np.concatenate(slopes[:, fetal_beats[:, None] + np.arange(60)], axis=1)
    others = beats.sum(axis=0) - beats
    norms = np.linalg.norm(beats, axis=1) * np.linalg.norm(others, axis=1)
    likeness = ((beats * others).sum(axis=1) / np.maximum(norms, 1e-30)).clip(0, 1)
    return likeness, bool(np.median(likeness) > 0.7)
