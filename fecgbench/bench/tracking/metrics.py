"""The few figures that stand for each method's rows in MLflow."""

import pandas as pd

from fecgbench.bench.columns import COLUMNS, EVENT_COUNTS
from fecgbench.bench.table import cohort_columns
from fecgbench.report.tables.entries import split

_MEANS = (
    "f1", "sensitivity", "ppv", "mae_ms", "bias_ms", "fetal_detected", "rate_agreement", "event_4", "event_5",
    "twin_f1", "cpu_s",
)  # fmt: skip


def method_metrics(table: pd.DataFrame) -> dict[str, dict[str, float]]:
    """For each method: the means of its scores, its counts and failures, and the medians of other columns.

    A name begins with what tells its rows from others in the table, as in `snr_db=10/25ms/f1`.
    """
    known = (*COLUMNS, *cohort_columns(table), *_MEANS, *EVENT_COUNTS)
    extras = [name for name in table.select_dtypes("number") if name not in known]
    several_windows = table["window_ms"].nunique() > 1
    metrics: dict[str, dict[str, float]] = {}
    for group, part in split(table):
        for (method, oracle, window_ms), rows in part.groupby(["method", "oracle", "window_ms"], sort=False):
            prefix = f"{group}/" if group else ""
            prefix += (f"{window_ms:g}ms/" if several_windows else "") + ("oracle/" if oracle else "")
            figures = {name: rows[name].mean() for name in _MEANS if name in rows}
            figures |= {name: rows[name].sum(min_count=1) for name in EVENT_COUNTS if name in rows}
            figures |= {f"median_{name}": rows[name].dropna().median() for name in extras}
            figures["failures"] = (rows["error"] != "").sum()
            own = metrics.setdefault(str(method), {})
            own |= {prefix + name: float(value) for name, value in figures.items() if pd.notna(value)}
    return metrics
