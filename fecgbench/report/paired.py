"""Each method against a reference method, on the same records and channels."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from fecgbench.analysis.statistics import CONFIDENCE_PERCENT, SIGNIFICANCE, holm
from fecgbench.report.entries import MEASURES, Entry, by_subject, mark_notes, method_label, number, setting
from fecgbench.report.sheet import Bold, Sheet

Pair = tuple[Entry, Entry]
"""A method and its reference."""
TEST_NOTE = (
    "Each subject counts once. The interval and p come from one paired t statistic, corrected for skewness, "
    f"so the interval excludes 0 exactly when p is below {SIGNIFICANCE}."
)
_NOTE = "Differences are the method minus the reference; for MAE, over the cases where both matched a beat."


def pairs_of(entries: Sequence[Entry], references: Sequence[str]) -> list[Pair]:
    """Every entry with each blind reference at its window, once. Failing those, with the first method."""
    methods = [entry.method for entry in entries]
    pairs: list[Pair] = []
    for name in [name for name in dict.fromkeys(references) if name in methods] or methods[:1]:
        for base in (entry for entry in entries if entry.method == name and not entry.oracle):
            rivals = (e for e in entries if e.window_ms == base.window_ms and e.method != name)
            pairs += [(rival, base) for rival in rivals if (base, rival) not in pairs]
    return pairs


def paired_tests(
    pairs: Sequence[Pair], notes: Sequence[str] = (), family: Sequence[str] = ()
) -> tuple[Sheet, pd.DataFrame]:
    """Test each pair's difference in F1 and in MAE, and return the table and its numbers.

    Args:
        pairs: what to compare.
        notes: further lines under the table.
        family: the methods whose tests Holm's rule corrects together, so that no other method in the run
            changes their p. By default, all.
    """
    parts = []
    for measure in MEASURES:
        tests = pd.DataFrame([paired_test(entry, base, measure) for entry, base in pairs])
        parts.append(tests.assign(p_holm=holm_in_family(tests, family)))
    tests = pd.concat(parts, ignore_index=True)
    shown = tests.assign(
        title=tests["measure"].map(MEASURES).mask(tests["measure"].duplicated(), ""),
        heading=[entry.heading for entry, _ in pairs] * len(MEASURES),
        base=[base.heading for _, base in pairs] * len(MEASURES),
    )
    entries = [entry for pair in pairs for entry in pair]
    members = ", ".join(map(method_label, family)) or "all these methods"
    holm_note = (
        f"Holm's p corrects for testing {members}, within each measure. It is bold below {SIGNIFICANCE}."
    )
    sheet = Sheet.from_frame(
        f"Paired differences on {setting(entries)}.",
        shown,
        {
            "": "{title}",
            "Method": "{heading}",
            "Reference": "{base}",
            "Difference": "{difference:+.2f}",
            f"{CONFIDENCE_PERCENT}% interval": "{low:.2f} to {high:.2f}",
            "p": lambda test: p_text(test["p"]),
            "Holm's p": lambda test: p_cell(test["p_holm"]),
            "Subjects": "{subjects}",
        },
        [f"{_NOTE} {TEST_NOTE} {holm_note}", *notes, *mark_notes(entries)],
        stubs=3,
        span=5,
        rule_by="measure",
    )
    return sheet, tests


def paired_test(entry: Entry, base: Entry, measure: str) -> dict[str, Any]:
    """Return the mean difference by subject in one measure, with its interval and p."""
    ours, theirs = (e.rows.groupby(["subject", "record", "channels"])[measure].mean() for e in (entry, base))
    estimate = by_subject((ours - theirs).dropna().groupby(["subject", "record"]).mean())
    return {
        **entry.identity,
        "reference": base.method,
        "measure": measure,
        "subjects": estimate.subjects,
        "difference": estimate.mean,
        "low": estimate.low,
        "high": estimate.high,
        "p": estimate.p,
    }


def holm_in_family(tests: pd.DataFrame, family: Sequence[str]) -> "pd.Series[float]":
    """Return Holm's p for the family's tests. A member that was not run counts as a test with p = 1."""
    members = tests[tests["method"].isin(family)] if family else tests
    absent = set(family) - {*tests["method"], *tests["reference"]}
    adjusted = holm([*members["p"], *[1.0] * len(absent)])
    return pd.Series(adjusted[: len(members)], members.index).reindex(tests.index)


def p_text(p: float) -> str:
    """Write a p-value with three decimals."""
    return "< 0.001" if p < 0.001 else number(p, ".3f")


def p_cell(p: float) -> str:
    """Write a p-value, in bold if it is significant."""
    return Bold(p_text(p)) if p < SIGNIFICANCE else p_text(p)
