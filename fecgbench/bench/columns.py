"""The tidy table's columns, apart from table.py so that workers need not load pandas."""

from typing import Any

from fecgbench.analysis.measures import MEASURES

FORMAT_VERSION = 2
"""In version 1, events and rates counted only trusted beats, and `matched` judged those of the baselines."""
TEXT_COLUMNS = ("dataset", "protocol", "record", "subject", "channels", "method", "error")
BEAT_SCORES = ("tp", "fp", "fn", "f1", "sensitivity", "ppv", "mae_ms", "bias_ms")
COLUMNS = (
    "format_version", "dataset", "protocol", "record", "subject", "channels", "n_channels", "method",
    "oracle", "window_ms", *BEAT_SCORES, "fetal_detected", "error",
)  # fmt: skip
"""Every table of every release has these."""
EVENT_COUNTS = ("early_beats", "early_kept", "pauses", "pauses_kept", "invented")
TRUSTED_COUNTS = ("trusted_early_kept", "trusted_pauses_kept", "trusted_invented")
RUN_FACTS = ("cpu_s", "in_sample")
_OF_MEASURES = [
    name for one in MEASURES.values() if one.compute for name in one.denominator + one.numerator or [one.key]
]
_RATE_SCORES = (
    "rmssd_error_ms", "stv_error_ms", "rate_agreement", "reference_epochs", "rated_epochs", "rate_bias_bpm",
    "rate_rmse_bpm", "event_4", "event_5",
)  # fmt: skip
ADDED_COLUMNS = (
    "own_verdict", *EVENT_COUNTS, *TRUSTED_COUNTS, *_OF_MEASURES, *_RATE_SCORES, "twin_f1", *RUN_FACTS,
    "tuned_setting",
)  # fmt: skip
"""A table may lack any of these, because it is older than they are or because they do not apply."""
RESERVED_COLUMNS = (*COLUMNS, *ADDED_COLUMNS, "part")
"""No setting or scorer may take these names. A scorer may replace the waveform's scores."""
Row = dict[str, Any]
