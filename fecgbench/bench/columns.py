"""The tidy table's columns, apart from table.py so that workers need not load pandas."""

from typing import Any

FORMAT_VERSION = 2
"""In version 1, events and rates counted only trusted beats, and `matched` judged those of the baselines."""
TEXT_COLUMNS = ("dataset", "protocol", "record", "subject", "channels", "method", "error")
BEAT_SCORES = ("tp", "fp", "fn", "f1", "sensitivity", "ppv", "mae_ms", "bias_ms")
COLUMNS = (
    "format_version", "dataset", "protocol", "record", "subject", "channels", "n_channels", "method",
    "oracle", "window_ms", *BEAT_SCORES, "fetal_detected", "error",
)  # fmt: skip
EVENT_COUNTS = ("early_beats", "early_kept", "pauses", "pauses_kept", "invented")
TRUSTED_COUNTS = ("trusted_early_kept", "trusted_pauses_kept", "trusted_invented")
OVERLAP_COUNTS = ("overlapped_beats", "overlapped_found")
RATE_SCORES = ("rmssd_error_ms", "stv_error_ms", "rate_agreement", "event_4", "event_5")
RUN_FACTS = ("cpu_s", "in_sample")
ADDED_COLUMNS = (
    "own_verdict", *EVENT_COUNTS, *TRUSTED_COUNTS, *OVERLAP_COUNTS, *RATE_SCORES, "twin_f1", *RUN_FACTS,
    "tuned_setting",
)  # fmt: skip
"""A table may lack any of these: it is older than they are, or they do not apply. New scores go here."""
RESERVED_COLUMNS = (*COLUMNS, *ADDED_COLUMNS, "part")
"""No setting or scorer may take these names."""
Row = dict[str, Any]
