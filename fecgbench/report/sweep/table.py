"""A sweep's table: a row for each point, and a column for each method."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import pandas as pd

from fecgbench.analysis.scores.statistics import PERCENT, subject_mean
from fecgbench.report.tables.entries import IN_SAMPLE_MARK, number
from fecgbench.report.tables.labels import method_label
from fecgbench.report.tables.sheet import Sheet

_MOST_WITH_INTERVALS = 4  # With more methods, only the means fit on a line.
_LARGEST_DENOMINATOR = 64


def sweep_summary(cases: pd.DataFrame, settings: Sequence[str]) -> pd.DataFrame:
    """Return a row for each method and point, with mean F1 and its interval. Each subject counts once."""
    points = []
    for keys, rows in cases.groupby(["method", *settings], sort=False):
        f1 = rows.groupby(["subject", "record"])["f1"].mean()
        mean, low, high, *_ = subject_mean(f1, f1.index.get_level_values("subject"), PERCENT)
        point = dict(zip(["method", *settings], keys, strict=True))
        counts = {"cases": len(rows), "failed": int((rows["error"] != "").sum())}
        in_sample = "in_sample" in rows and bool(rows["in_sample"].any())
        points.append(point | counts | {"f1": mean, "f1_low": low, "f1_high": high, "in_sample": in_sample})
    return pd.DataFrame(points)


def sweep_sheet(summary: pd.DataFrame, settings: Sequence[str], note: str) -> Sheet:
    methods = method_headings(summary)
    with_intervals = len(methods) <= _MOST_WITH_INTERVALS
    labels = [value_labels(summary[setting]) for setting in settings]
    rows = []
    for values, point in summary.groupby(list(settings), sort=False):
        cells = {one["method"]: _cell(one, with_intervals) for one in point.to_dict("records")}
        stubs = [label[value] for label, value in zip(labels, values, strict=True)]
        rows.append([*stubs, *(cells.get(method, "–") for method in methods)])
    intervals = ", with its interval" if with_intervals else "; sweep.csv has the intervals"
    title = f"Mean F1 (%) by {' and '.join(settings)}{intervals}."
    return Sheet(title, [*settings, *methods.values()], rows, [note], stubs=len(settings))


def method_headings(summary: pd.DataFrame) -> dict[str, str]:
    marked = summary.groupby("method", sort=False)["in_sample"].any()
    return {
        str(one): method_label(str(one)) + (IN_SAMPLE_MARK if mark else "") for one, mark in marked.items()
    }


def value_labels(values: Iterable[Any]) -> dict[Any, str]:
    """Return each value as it would be typed: 0.07 as a decimal, and 0.166667 as 1/6."""
    labels = {value: f"{value:g}" if isinstance(value, float) else str(value) for value in values}
    fractions = {value: _fraction(value) for value in labels}
    endless = [value for value, one in fractions.items() if one and 10**6 % one.denominator]
    if endless and all(one and one.numerator == 1 for one in fractions.values()):
        endless = list(labels)  # 1/4, 1/6, 1/8 reads better than 0.25, 1/6, 0.125.
    return labels | {value: str(fractions[value]) for value in endless}


def _fraction(value: Any) -> Fraction | None:
    """Return the simple fraction that equals the value to five decimals, if there is one."""
    if not isinstance(value, float) or not math.isfinite(value):
        return None
    fraction = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    return fraction if abs(fraction - value) < 5e-6 else None


def _cell(point: dict[Any, Any], with_interval: bool) -> str:
    mean, low, high = (number(point[name], ".1f") for name in ("f1", "f1_low", "f1_high"))
    return f"{mean} ({low} to {high})" if with_interval and pd.notna(point["f1_low"]) else mean
