"""Where the waves of a fetal beat can lie, and what is measured on them.

`delineation` and `waves` share these, so that one can be checked against the other.
"""

MEASURES = ("pr_ms", "qrs_ms", "qt_ms", "qtc_ms", "st_ms", "st_level", "t_qrs")

MIN_RR_MS = 150  # 400 bpm: anything faster is not a series of heartbeats.
MAX_CYCLE_MS = 800  # Waves lie no further from their QRS complex in a slower heart, or beside a missed beat.
PEAK_REACH_MS = 30  # From a beat's mark to the dominant peak of its QRS complex.
P_REACH_MS = 150  # From the QRS onset back to the P peak; covers first-degree block.
ISOELECTRIC_MS = 8  # The end of the PQ segment, over which the level is read.
ST_LEVEL_MS = 30  # The adult's J + 60 ms at double speed. It needs no T peak, which a raised ST can hide.
T_PEAK_SHARE = 0.68  # A peak after this share of the RR interval is a U or a P wave.
NEXT_P_MS = 110  # A peak closer than this to the next beat is that beat's P wave.

# The standard deviation of the Gaussian blur that takes noise off each wave and leaves its shape.
QRS_SMOOTHING_MS, P_SMOOTHING_MS, T_SMOOTHING_MS = 2, 4, 6
