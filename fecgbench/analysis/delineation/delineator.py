"""The P, QRS and T waves of the average beat and of each beat, in either polarity, at fetal rates.

The average beat is delineated first. It then guides the search in each ordinary beat: which way up a
wave is, and about where. A beat of another shape is delineated on its own.
"""

import math
from dataclasses import dataclass

import numpy as np

from fecgbench.analysis.anatomy import (
    MAX_CYCLE_MS,
)
from fecgbench.analysis.delineation.average_beat import SHARE_AFTER, SHARE_BEFORE, AverageBeat, levelled_lead
from fecgbench.analysis.delineation.beat_waves import BeatWaves, Landmark, NoiseLevels, find_waves
from fecgbench.values import Floats, Indices

MARKS = ("p_onset", "p_peak", "qrs_onset", "q_peak", "r_peak", "s_peak", "qrs_end", "t_peak", "t_end")


@dataclass(frozen=True, eq=False)
class Waves:
    """For each of MARKS, a value for each beat. NaN is a wave that is absent, or lost in noise.

    `r_peak` is the largest QRS deflection, of either sign, since an abdominal lead has no fixed
    polarity. `q_peak` and `s_peak` are the opposite deflections before and after it.
    """

    time_ms: dict[str, Floats]
    amplitude: dict[str, Floats]
    """Signed, above the isoelectric level."""
    rr_ms: Floats
    """The interval before each beat."""
    qrs_height: Floats
    """From the lowest to the highest point of the QRS complex."""
    st_level: Floats
    """The amplitude 30 ms after the QRS end."""


def delineate_average(average: AverageBeat) -> Waves:
    """Mark the waves of an average beat, with times on `average.time_ms`."""
    return _collect([_average_waves(average)], np.zeros(1), np.array([average.rr_ms]))


def delineate_beats(ecg: Floats, fs: float, beats: Indices, r_sign: int = 0) -> Waves:
    """Mark the onset, peak and end of the waves in each beat of one clean lead.

    Args:
        ecg: one lead, in any unit. NaN is a missing sample.
        fs: its sampling rate in Hz.
        beats: the sample index of each QRS complex, in order.
        r_sign: 1 or -1 says which way up the ordinary beats' R peak is. 0 takes the larger deflection.

    Returns:
        A value for each beat, with times in ms from the start of `ecg`. All are NaN with under five beats.
    """
    marks_ms = np.asarray(beats) * 1000 / fs
    rr_ms = np.diff(marks_ms, prepend=math.nan)
    lead = levelled_lead(ecg, fs, beats)
    if lead is None:
        return _collect([BeatWaves()] * len(beats), marks_ms, rr_ms)
    average = _average_waves(lead.average, r_sign)
    noise = NoiseLevels.of(lead.average.noise * math.sqrt(lead.average.count))
    usual_rr = [round(lead.average.rr_ms)]
    gaps = np.concatenate([usual_rr, np.diff(lead.beats), usual_rr]).clip(0, MAX_CYCLE_MS).tolist()
    found = []
    for index, mark in enumerate(lead.beats.tolist()):
        start = max(0, mark - round(SHARE_BEFORE * gaps[index]))
        samples = lead.samples[start : mark + round(SHARE_AFTER * gaps[index + 1])]
        guide = average if lead.usual_shape[index] else BeatWaves()
        found.append(find_waves(samples, mark - start, gaps[index + 1], noise, guide))
    return _collect(found, lead.beats.astype(float), rr_ms)


def _average_waves(average: AverageBeat, r_sign: int = 0) -> BeatWaves:
    centre, rr_ms = -int(average.time_ms[0]), min(average.rr_ms, MAX_CYCLE_MS)
    guide = BeatWaves({"r_peak": Landmark(0, math.nan, r_sign)} if r_sign else {})
    return find_waves(average.samples, centre, rr_ms, NoiseLevels.of(average.noise), guide)


def _collect(beats: list[BeatWaves], marks_ms: Floats, rr_ms: Floats) -> Waves:
    missing = (math.nan, math.nan)
    values = {
        name: np.reshape([beat.marks.get(name, missing)[:2] for beat in beats], (-1, 2)) for name in MARKS
    }
    return Waves(
        time_ms={name: marks_ms + value[:, 0] for name, value in values.items()},
        amplitude={name: value[:, 1] for name, value in values.items()},
        rr_ms=rr_ms,
        qrs_height=np.array([beat.qrs_height for beat in beats]),
        st_level=np.array([beat.st_level for beat in beats]),
    )
