"""`score`: detected beats against a reference, each given as a file, an array or a table."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from numbers import Real

import numpy as np
import pandas as pd

from fecgbench.analysis.scores import STANDARD_WINDOW_MS, BeatScore, score_beats
from fecgbench.errors import InputError, warn
from fecgbench.io.beats.files import Beats, is_bare_array, open_beats
from fecgbench.io.beats.reference import check_reference, describe_stretches, outside, unlabelled_stretches
from fecgbench.io.beats.series import StoredBeats

_LEAST_CLOCK_OFFSET_S = 60  # A detector's few beats can miss a short reference by less.
MAX_WINDOW_MS = 1000  # Beyond a beat's length every detection is near some beat.


@dataclass(frozen=True)
class Comparison:
    """Two series of beats as they were read, with their scores."""

    reference: StoredBeats
    detected: StoredBeats
    scores: dict[float, BeatScore]
    """By window."""

    def rows(self) -> list[dict[str, float]]:
        return [{"window_ms": window} | asdict(score) for window, score in self.scores.items()]


def score(
    reference: Beats,
    detected: Beats,
    fs: float | None = None,
    *,
    window_ms: float | Sequence[float] = STANDARD_WINDOW_MS,
    unit: str | None = None,
    reference_unit: str | None = None,
    detected_unit: str | None = None,
) -> pd.DataFrame:
    """Score detected beats against a reference, as `fecgbench score` does.

    Args:
        reference: a file of beats, a DataFrame with a column such as `sample` or `time_s`, or an array.
            An array of whole numbers counts samples from 0. Stretches that a file of corrected beats marks
            as unreadable or doubtful are not scored.
        detected: the same.
        fs: the rate in Hz of samples that state none. By default, the rate that the other file states.
        window_ms: how far a detection may be from its beat; one value or several.
        unit: samples, seconds or milliseconds, where the beats do not make it plain.
        reference_unit: that of the reference alone.
        detected_unit: that of the detections alone.

    Returns:
        A row for each window: `window_ms`, `tp`, `fp`, `fn`, `f1`, `sensitivity`, `ppv` (in percent),
        `mae_ms` and `bias_ms`.

    Raises:
        InputError: the beats cannot be read, their unit or rate is unclear, or the reference is not
            the beats of one heart.

    Examples:
        >>> import fecgbench
        >>> scores = fecgbench.score([400, 830, 1260, 1690], [404, 826, 1500], fs=1000)
        >>> scores[["tp", "fp", "fn"]].values.tolist()
        [[2, 1, 2]]
    """
    units = reference_unit or unit, detected_unit or unit
    return pd.DataFrame(compare(reference, detected, fs, np.ravel(window_ms).tolist(), units).rows())


def compare(
    reference: Beats,
    detected: Beats,
    fs: float | None,
    windows_ms: Sequence[float],
    units: tuple[str | None, str | None],
) -> Comparison:
    """Read both series and score them at each window. `units` are the reference's and the detections'."""
    if fs is not None and not (isinstance(fs, Real) and 0 < fs < math.inf):
        raise InputError(f"The sampling rate is {fs!r}; it must be a positive number of Hz.")
    if not windows_ms or not all(isinstance(w, Real) and 0 < w <= MAX_WINDOW_MS for w in windows_ms):
        raise InputError(f"The window is {windows_ms} ms; it must be above 0 and at most {MAX_WINDOW_MS}.")
    truth = _series("reference", reference, units[0], fs)
    found = _series("detected", detected, units[1], fs or truth.fs)
    fs = fs or truth.fs or found.fs
    truth, found = truth.resolved(fs), found.resolved(fs)
    if not len(truth.values):
        raise InputError(f"{truth.source} holds no beats to score against.")
    true_s, found_s = truth.seconds(), found.seconds()
    check_reference(truth.source, true_s)
    _check_comparable(truth, found)
    unscored = truth.unreadable_s + truth.doubtful_s
    times_s = true_s[outside(true_s, unscored)], found_s[outside(found_s, unscored)]
    return Comparison(truth, found, {float(w): score_beats(*times_s, fs=1, window_ms=w) for w in windows_ms})


def _check_comparable(truth: StoredBeats, found: StoredBeats) -> None:
    """Refuse series on different clocks, and warn of detections for which the reference says nothing."""
    true_s, found_s = truth.seconds(), found.seconds()
    if not len(found_s):
        return
    apart_s = max(found_s[0] - true_s[-1], true_s[0] - found_s[-1])
    if apart_s > max(np.ptp(true_s), np.ptp(found_s), _LEAST_CLOCK_OFFSET_S):
        raise InputError(
            f"{truth.source} and {found.source} do not overlap: they lie {apart_s:,.0f} s apart. One may be "
            "on another clock, such as Unix time or the time of day. Count both from the recording's start."
        )
    span_s = min(true_s[0], found_s[0]), max(true_s[-1], found_s[-1])
    gaps = unlabelled_stretches(true_s, truth.unreadable_s + truth.doubtful_s, *span_s)
    if count := np.count_nonzero(~outside(found_s, gaps)):
        warn(
            f"{truth.source} has no beats {describe_stretches(gaps)}, where {count} detections count as "
            "false. Check that it covers the recording, and that both series are at the same rate."
        )


def _series(role: str, beats: Beats, unit: str | None, fs: float | None) -> StoredBeats:
    series = open_beats(beats, unit, fs, role)
    are_indices = is_bare_array(beats) and not unit and not (series.values % 1).any()
    return replace(series, unit="samples") if are_indices else series
