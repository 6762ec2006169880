"""The clinical measures of delineated beats. NaN is a measure whose waves are missing."""

import math

import numpy as np

from fecgbench.analysis.complexes import MEASURES
from fecgbench.analysis.delineation import Waves, average_beat, delineate_average
from fecgbench.values import Floats, Indices

__all__ = ["MEASURES", "average_intervals", "intervals"]


def intervals(waves: Waves) -> dict[str, Floats]:
    """Return each of MEASURES for each beat. `st_level` and `t_qrs` are signed shares of the QRS height."""
    at = waves.time_ms
    qt_ms = at["t_end"] - at["qrs_onset"]
    return {
        "pr_ms": at["qrs_onset"] - at["p_onset"],
        "qrs_ms": at["qrs_end"] - at["qrs_onset"],
        "qt_ms": qt_ms,
        "qtc_ms": qt_ms / np.sqrt(waves.rr_ms / 1000),  # Bazett's correction, the usual one for fetuses.
        "st_ms": at["t_end"] - at["qrs_end"],
        "st_level": waves.st_level / waves.qrs_height,
        "t_qrs": waves.amplitude["t_peak"] / waves.qrs_height,
    }


def average_intervals(ecg: Floats, fs: float, beats: Indices) -> dict[str, float]:
    """Return each of MEASURES for the average beat of one clean lead, whose `beats` are sample indices."""
    average = average_beat(ecg, fs, beats)
    if average is None:
        return dict.fromkeys(MEASURES, math.nan)
    return {name: float(values[0]) for name, values in intervals(delineate_average(average)).items()}
