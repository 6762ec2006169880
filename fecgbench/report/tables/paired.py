"""Each method against a reference method, on the same records and channels."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from fecgbench.analysis.scores.statistics import CONFIDENCE_PERCENT, holm, subject_interval, wilcoxon_p
from fecgbench.report.tables.entries import MEASURES, Entry, interval, mark_notes, number, setting
from fecgbench.report.tables.sheet import Bold, Sheet

SIGNIFICANCE = 0.05
_NOTE = (
    "Differences are the method minus the reference, averaged within each record; for MAE, over the "
    "cases where both matched a beat. Intervals resample subjects and are not adjusted. p is from a "
    "two-sided Wilcoxon signed-rank test over subjects, with Holm's correction within each measure; "
    f"it is bold below {SIGNIFICANCE}, which takes at least six subjects."
)


def pairs_of(entries: Sequence[Entry], references: Sequence[str]) -> list[tuple[Entry, Entry]]:
    """Every entry with each blind reference at its window, once. Failing those, with the first method."""
    methods = [entry.method for entry in entries]
    pairs: list[tuple[Entry, Entry]] = []
    for name in [name for name in dict.fromkeys(references) if name in methods] or methods[:1]:
        for base in (entry for entry in entries if entry.method == name and not entry.oracle):
            rivals = (e for e in entries if e.window_ms == base.window_ms and e.method != name)
            pairs += [(rival, base) for rival in rivals if (base, rival) not in pairs]
    return pairs


def paired_tests(
    pairs: Sequence[tuple[Entry, Entry]], notes: Sequence[str] = ()
) -> tuple[Sheet, pd.DataFrame]:
    rows: list[list[str]] = []
    frames = []
    for measure, title in MEASURES.items():
        tests = pd.DataFrame([_test(entry, base, measure) for entry, base in pairs])
        tests["p_holm"] = holm(tests["p"])
        frames.append(tests)
        rows += [[]] * bool(rows)
        for index, ((entry, base), test) in enumerate(zip(pairs, tests.to_dict("records"), strict=True)):
            names = [title * (index == 0), entry.heading, base.heading]
            size = [number(test["difference"], "+.2f"), interval(test["low"], test["high"])]
            rows.append([*names, *size, _p_cell(test["p_holm"]), str(test["subjects"])])
    entries = [entry for pair in pairs for entry in pair]
    sheet = Sheet(
        title=f"Paired differences on {setting(entries)}.",
        header=["", "Method", "Reference", "Difference", f"{CONFIDENCE_PERCENT}% interval", "p", "Subjects"],
        rows=rows,
        notes=[_NOTE, *notes, *mark_notes(entries)],
        stubs=3,
        span=4,
    )
    return sheet, pd.concat(frames, ignore_index=True)


def _test(entry: Entry, base: Entry, measure: str) -> dict[str, Any]:
    ours, theirs = (e.rows.groupby(["subject", "record", "channels"])[measure].mean() for e in (entry, base))
    differences = (ours - theirs).dropna().groupby(["subject", "record"]).mean()
    subjects = differences.index.get_level_values("subject")
    low, high = subject_interval(differences, subjects)
    return {
        **entry.identity,
        "reference": base.method,
        "measure": measure,
        "subjects": subjects.nunique(),
        "difference": differences.mean(),
        "low": low,
        "high": high,
        "p": wilcoxon_p(differences, subjects),
    }


def _p_cell(p: float) -> str:
    text = "< 0.001" if p < 0.001 else number(p, ".3f")
    return Bold(text) if p < SIGNIFICANCE else text
