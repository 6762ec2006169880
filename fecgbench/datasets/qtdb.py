"""The QT Database at double speed: cardiologists' wave marks, against which the delineator is checked."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fecgbench.analysis.delineation import MARKS
from fecgbench.datasets import store
from fecgbench.datasets.simulation.donors import SPEED_UP, clean_beats
from fecgbench.dsp.sampling import WORKING_FS, bridge_gaps, rate_ratio, resample
from fecgbench.io.beats.annotations import BEAT_SYMBOLS, read_marks
from fecgbench.io.reading import open_source
from fecgbench.values import Floats, Indices

MARKED = tuple(mark for mark in MARKS if mark not in ("q_peak", "s_peak"))
TUNED_ON = frozenset(
    """
    sel100 sel102 sel103 sel116 sel123 sel14157 sel16272 sel16420 sel16483 sel16539 sel16786 sel17453
    sel221 sel223 sel230 sel301 sel302 sel307 sel32 sel37 sel42 sel47 sel52 sel808 sel820 sel847 sel883
    sele0106 sele0110 sele0112 sele0124 sele0166 sele0303 sele0509 sele0609
    """.split()  # noqa: SIM905
)
"""The records that the delineator was developed on. Add any that you look at while changing it."""

# What a peak's symbol marks, and the brackets just before and after it.
_WAVES = {
    "p": ("p_onset", "p_peak", None),
    "t": (None, "t_peak", "t_end"),
    **dict.fromkeys(BEAT_SYMBOLS, ("qrs_onset", "r_peak", "qrs_end")),
}
_MARGIN_S = 5  # Keeps the marked beats away from the ends.


@dataclass(frozen=True, eq=False)
class MarkedRecord:
    """The marked stretch of a record. The rate and all times are those of double speed."""

    leads: Floats
    fs: float
    beats: Indices
    """Every beat, model-labelled: the cardiologists marked only some."""
    marks_ms: dict[str, Floats]
    """For each of MARKED, a time for each marked beat; NaN where they marked no such wave."""


def record_paths(data_dir: str | None = None) -> dict[str, Path]:
    """Return the records on disk by name: the database's, and those of any `qtdb` folder one level down."""
    return store.record_paths("qtdb", data_dir)


def marked_record(record: Path) -> MarkedRecord:
    """Read the stretch of a record that holds the cardiologists' marks."""
    source = open_source(record.with_suffix(".hea"))
    samples, symbols, _ = read_marks(record.with_suffix(".q1c"))
    margin = round(_MARGIN_S * source.fs)
    start, stop = max(0, samples[0] - margin), min(source.length, samples[-1] + margin)
    leads = resample(bridge_gaps(source.read(start, stop)), rate_ratio(source.fs, WORKING_FS))
    times_ms = (samples - start) * 1000 / (SPEED_UP * source.fs)
    return MarkedRecord(leads, SPEED_UP * WORKING_FS, clean_beats(leads), marks_by_beat(symbols, times_ms))


def marks_by_beat(symbols: list[str], times_ms: Floats) -> dict[str, Floats]:
    """Sort a series such as `( p ) ( N ) t )` into beats. A P wave belongs to the beat that follows it."""
    is_beat = np.array([symbol in BEAT_SYMBOLS for symbol in symbols])
    latest_beat = np.cumsum(is_beat) - 1
    marks = {mark: np.full(is_beat.sum(), np.nan) for mark in MARKED}
    for index, symbol in enumerate(symbols):
        beat = latest_beat[index] + 1 if symbol == "p" else latest_beat[index]
        if symbol not in _WAVES or not 0 <= beat < is_beat.sum():
            continue
        for mark, at, expected in zip(
            _WAVES[symbol], range(index - 1, index + 2), ("(", symbol, ")"), strict=True
        ):
            if mark and symbols[at : at + 1] == [expected]:
                marks[mark][beat] = times_ms[at]
    return marks
