"""Detected beats scored against reference beats."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.errors import InputError
from fecgbench.values import Indices

STANDARD_WINDOW_MS = 50.0  # The field's tolerance for fetal beats (Andreotti et al. 2014).
_ROUNDING_MS = 1e-6  # A beat exactly on the window's edge stays inside after conversion from seconds.


@dataclass(frozen=True)
class BeatScore:
    """F1, sensitivity and PPV are in percent. With no matched beat they are 0, and the errors NaN."""

    tp: int
    fp: int
    fn: int
    f1: float
    sensitivity: float
    ppv: float
    mae_ms: float
    bias_ms: float
    """Positive when the detections are late."""


class _Matching(NamedTuple):
    """A matching as its last pair and the matching before that."""

    merit: tuple[int, float]
    """The number of pairs, then minus their total distance."""
    pair: tuple[int, int] = (-1, -1)
    earlier: "_Matching | None" = None


def match_beats(reference: ArrayLike, detected: ArrayLike, window: float) -> tuple[Indices, Indices]:
    """Pair beats at most `window` apart, each beat at most once, and return the pairs' indices in time order.

    Of the matchings with the most pairs, this is the one with the least total distance.
    The beats need not be sorted, and `window` is in their unit.
    """
    truth, found = np.asarray(reference, dtype=float), np.asarray(detected, dtype=float)
    truth_order, found_order = np.argsort(truth, kind="stable"), np.argsort(found, kind="stable")
    truth, found = truth[truth_order], found[found_order]
    starts = np.searchsorted(found, truth - window, side="left").tolist()
    stops = np.searchsorted(found, truth + window, side="right").tolist()

    # On a line some best matching has no crossing pairs, so it can be built up from the left.
    # best[j] is the best matching of the reference beats so far with the first j detections.
    best = [_Matching((0, 0.0))]
    for i, (start, stop) in enumerate(zip(starts, stops, strict=True)):
        best += [best[-1]] * (stop + 1 - len(best))
        for j, earlier in enumerate(best[start:stop], start):
            count, closeness = earlier.merit
            paired = _Matching((count + 1, closeness - abs(found[j] - truth[i])), (i, j), earlier)
            best[j + 1] = max(best[j + 1], best[j], paired, key=lambda matching: matching.merit)

    pairs, last = [], best[-1]
    while last.earlier is not None:
        pairs.append(last.pair)
        last = last.earlier
    rows, columns = np.array(pairs[::-1], dtype=np.int64).reshape(-1, 2).T
    return truth_order[rows], found_order[columns]


def window_samples(window_ms: float, fs: float) -> float:
    return (window_ms + _ROUNDING_MS) * fs / 1000


def score_beats(reference: ArrayLike, detected: ArrayLike, fs: float, window_ms: float) -> BeatScore:
    """Score beats given in samples. A detection is right if it is within ±`window_ms` of its own beat."""
    if not 0 < window_ms < math.inf:
        raise InputError(f"The matching window is {window_ms!r} ms; it must be a positive number.")
    truth, found = np.asarray(reference, dtype=float), np.asarray(detected, dtype=float)
    rows, columns = match_beats(truth, found, window_samples(window_ms, fs))
    errors_ms = (found[columns] - truth[rows]) * 1000 / fs
    tp = len(errors_ms)
    return BeatScore(
        tp=tp,
        fp=len(found) - tp,
        fn=len(truth) - tp,
        f1=200 * tp / max(1, len(truth) + len(found)),
        sensitivity=100 * tp / max(1, len(truth)),
        ppv=100 * tp / max(1, len(found)),
        mae_ms=float(np.abs(errors_ms).mean()) if tp else math.nan,
        bias_ms=float(errors_ms.mean()) if tp else math.nan,
    )
