"""Delineation of one clean lead, beat by beat. For noisy abdominal leads, see `analysis.waves`."""

from fecgbench.analysis.delineation.delineator import MARKS, Waves, delineate_average, delineate_beats

__all__ = ["MARKS", "Waves", "delineate_average", "delineate_beats"]
