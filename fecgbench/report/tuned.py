"""The `tuned` experiment: each method at its defaults, and with a setting chosen on the other subjects."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.analysis.measures import F1
from fecgbench.errors import InputError
from fecgbench.report.entries import (
    describe_run,
    entries_of,
    folder_name,
    mark_notes,
    named_leads,
    primary_rows,
    split,
)
from fecgbench.report.estimates import as_metrics, compare, estimate
from fecgbench.report.paired import TEST_NOTE, test_columns
from fecgbench.report.sheet import Sheet, Show, show_nothing, write_sheet

_DEFAULTS = "defaults"
_NOTE = (
    "Tuned scores each subject with the setting that had the best mean F1 on the other subjects "
    "(leave-one-subject-out), so tuning can also lose. The difference is Tuned minus Default, in points "
    "of F1. Settings counts those that were tried, and the last column the subjects who got the commonest."
)


def write(
    table: pd.DataFrame,
    folder: Path,
    config: Mapping[str, Any],
    reference: str = "matched",
    show: Show = show_nothing,
) -> dict[str, float]:
    """Write tuned.*, with what each method gains, and paired.*, which tests the tuned ones against another.

    Args:
        table: the tidy table of a run with `tune=true`.
        folder: where to write.
        config: given by the run. It says which methods were tuned, and among how many settings.
        reference: the method that the tuned ones are tested against, if it was run.
        show: given by a run, which prints what it is handed.

    Returns:
        Each method's mean F1 by subject.

    Raises:
        InputError: no method was tuned.
    """
    variants = [one for one in config["methods"] if "tuned_as" in one]
    if not variants:
        raise InputError("This report compares tuned methods with their defaults, so it needs tune=true.")
    untuned = {one["tuned_as"]: one["variant_of"] for one in variants}
    settings = Counter(one["tuned_as"] for one in variants)
    metrics: dict[str, float] = {}
    for name, rows in split(primary_rows(table)):
        place = folder / folder_name(name)
        sheets = {"tuned": _gains(rows, untuned, settings)}
        rivals = rows[rows["method"].isin([reference, *untuned])]
        if len(tests := compare(rivals, F1, reference)):
            sheets["paired"] = _against(rivals, tests, reference)
        for stem, (sheet, numbers) in sheets.items():
            write_sheet(sheet, numbers.drop(columns="each"), place / stem)
            show(sheet)
        prefix = f"{name}/" if name else ""
        metrics |= {prefix + key: value for key, value in as_metrics(estimate(rows, F1)).items()}
    return metrics


def _gains(
    rows: pd.DataFrame, untuned: Mapping[str, str], settings: Mapping[str, int]
) -> tuple[Sheet, pd.DataFrame]:
    """Return a line for each method, the best first. `untuned` gives a tuned method's own label."""
    f1 = estimate(rows, F1).set_index("method")["by_subject"]
    lines = []
    for label in f1.index.difference(list(untuned.values()), sort=False):
        if label not in untuned:
            lines.append({"method": label, "default_f1": f1[label]})
            continue
        chosen = rows[rows["method"] == label].groupby("subject")["tuned_setting"].first().value_counts()
        lines.append(
            {
                "method": label,
                "settings": settings[label],
                "default_f1": f1.get(untuned[label]),
                "tuned_f1": f1[label],
                "most_chosen": chosen.index[0],
                "times_chosen": chosen.iloc[0],
                "folds": chosen.sum(),
            }
        )
    numbers = pd.DataFrame(lines).astype({"default_f1": float})
    numbers = numbers.loc[
        numbers["tuned_f1"].fillna(numbers["default_f1"]).sort_values(ascending=False).index
    ]
    tests = _tests_of_gains(rows, untuned)
    numbers = numbers.merge(tests.drop(columns=["oracle", "window_ms", "reference", "measure"]), how="left")
    entries = entries_of(rows)
    headings = {entry.method: entry.heading for entry in entries}
    sheet = Sheet.from_frame(
        f"F1 at the defaults and after tuning, on {describe_run(entries)}. {_leads(rows)}",
        numbers,
        {
            "Method": lambda line: headings.get(untuned.get(line["method"], ""), headings[line["method"]]),
            "Settings": "{settings:.0f}",
            "Default": "{default_f1:.1f}",
            "Tuned": "{tuned_f1:.1f}",
            **test_columns(tests, ".1f"),
            "Most often chosen": "{most_chosen}",
            "Chosen for": "{times_chosen:.0f} of {folds:.0f}",
        },
        [_NOTE, TEST_NOTE, *mark_notes(entries)],
    )
    return sheet, numbers


def _tests_of_gains(rows: pd.DataFrame, untuned: Mapping[str, str]) -> pd.DataFrame:
    """Test every method's gain against zero, so that all the gains are corrected as one family."""
    case = ["record", "channels"]
    gains = []
    for label, default in untuned.items():
        own, before = (rows[rows["method"] == one] for one in (label, default))
        gains.append(own.assign(f1=own["f1"] - own[case].merge(before, how="left")["f1"].to_numpy()))
    no_gain = gains[0].assign(method=_DEFAULTS, f1=0.0)
    return compare(pd.concat([no_gain, *gains]), F1, _DEFAULTS)


def _against(rows: pd.DataFrame, tests: pd.DataFrame, reference: str) -> tuple[Sheet, pd.DataFrame]:
    entries = entries_of(rows)
    headings = {entry.method: entry.heading for entry in entries}
    tests = tests.sort_values("difference", ascending=False)
    sheet = Sheet.from_frame(
        f"F1 of each tuned method minus that of {headings[reference]}, on {describe_run(entries)}. "
        + _leads(rows),
        tests,
        {"Method": lambda test: headings[test["method"]], **test_columns(tests, ".1f")},
        [TEST_NOTE, *mark_notes(entries)],
    )
    return sheet, tests


def _leads(rows: pd.DataFrame) -> str:
    return f"Each record is scored on {named_leads(rows)}."
