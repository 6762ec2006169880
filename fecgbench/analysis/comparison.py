"""`score`: detected beats against a reference, each given as a file, an array or a table."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from numbers import Real
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fecgbench.analysis.scores import STANDARD_WINDOW_MS, BeatScore, score_beats
from fecgbench.errors import InputError
from fecgbench.io.beats.files import open_beats
from fecgbench.io.beats.series import StoredBeats, check_unit
from fecgbench.io.beats.text import parse_beats
from fecgbench.io.beats.variables import array_beats

Beats = str | PathLike[str] | pd.DataFrame | ArrayLike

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
            An array of whole numbers counts samples from 0.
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
        InputError: the beats cannot be read, or their unit or rate is unclear.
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
    times_s = truth.seconds(), found.seconds()
    return Comparison(truth, found, {float(w): score_beats(*times_s, fs=1, window_ms=w) for w in windows_ms})


def _series(role: str, beats: Beats, unit: str | None, fs: float | None) -> StoredBeats:
    check_unit(unit)
    if isinstance(beats, str | PathLike):
        return open_beats(Path(beats), unit, fs)
    if isinstance(beats, pd.Series) and isinstance(beats.name, str):  # Its name may give its unit.
        beats = beats.to_frame()
    if isinstance(beats, pd.DataFrame):
        return parse_beats(role, beats.to_csv(index=False, sep="\t", lineterminator="\n"), unit, fs)
    series = array_beats(role, beats, unit)
    return series if unit or (series.values % 1).any() else replace(series, unit="samples")
