"""The tidy table's columns, apart from table.py so that workers need not load pandas."""

from typing import Any

FORMAT_VERSION = 1
TEXT_COLUMNS = ("dataset", "protocol", "record", "subject", "channels", "method", "error")
BEAT_SCORES = ("tp", "fp", "fn", "f1", "sensitivity", "ppv", "mae_ms", "bias_ms")
COLUMNS = (
    "format_version", "dataset", "protocol", "record", "subject", "channels", "n_channels", "method",
    "oracle", "window_ms", *BEAT_SCORES, "fetal_detected", "error",
)  # fmt: skip
Row = dict[str, Any]
