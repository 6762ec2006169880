"""The leaderboard's columns, and each method's standing in one: its means, interval and test."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from fecgbench.analysis.statistics import PERCENT, SIGNIFICANCE, sign_test_p, subject_share
from fecgbench.datasets.subjects import is_simulated_subject
from fecgbench.report.entries import Entry, by_subject, entries_of, has_verdict
from fecgbench.report.events import HEART_BLOCKS, ODD_RHYTHMS
from fecgbench.report.paired import holm_in_family

_RECORD = ["subject", "record"]
_NOT_NEGATIVE = (0.0, math.inf)
ByRecord = Callable[[pd.DataFrame], "pd.Series[float]"]
"""From one method's rows to a score for each record, indexed by subject and record."""


@dataclass(frozen=True)
class BoardColumn:
    """One question of the leaderboard, and how a method's rows answer it."""

    key: str
    header: str
    rows: str
    """Which rows it is taken from, as a query."""
    by_record: ByRecord
    form: str = ".1f"
    limits: tuple[float, float] = PERCENT
    lower_is_better: bool = False
    needs_verdict: bool = False
    is_yes_or_no: bool = False
    """Whether a record scores 0 or 100. Its interval and test are then the exact ones for counts."""


def _mean(name: str) -> ByRecord:
    return lambda rows: rows.groupby(_RECORD)[name].mean()


def _ratio(scale: float, parts: Sequence[str], wholes: Sequence[str], by: Sequence[str] = ()) -> ByRecord:
    """Counts are summed within a record, or within each value of `by`, which then count alike."""

    def by_record(rows: pd.DataFrame) -> "pd.Series[float]":
        sums = rows.groupby([*_RECORD, *by])[[*parts, *wholes]].sum(min_count=1)
        part, whole = (sums[list(names)].sum(axis=1, min_count=1) for names in (parts, wholes))
        return (scale * part / whole.where(whole > 0)).groupby(_RECORD).mean()

    return by_record


def kept_by_record(prefix: str = "") -> ByRecord:
    """The percentage of early beats and pauses kept. Each rhythm counts alike, or bigeminy would dominate."""
    return _ratio(100, [f"{prefix}early_kept", f"{prefix}pauses_kept"], ["early_beats", "pauses"], ["rhythm"])


def _invented(prefix: str = "") -> ByRecord:
    return _ratio(1000, [f"{prefix}invented"], ["tp", "fn"])


def _decibels(name: str) -> ByRecord:
    """For a method with waveforms, a case without one counts as silence, which scores 0 dB."""

    def by_record(rows: pd.DataFrame) -> "pd.Series[float]":
        lost = rows["ser_db"].isna() & bool(rows[name].notna().any())
        return _mean(name)(rows.assign(**{name: rows[name].mask(lost, 0)}))

    return by_record


def _reported(answer: bool) -> ByRecord:
    return lambda rows: _mean("said")(rows.assign(said=100.0 * rows["fetal_detected"].eq(answer)))


def _median_time(rows: pd.DataFrame) -> "pd.Series[float]":
    """The median leaves out a process's first case, which loads or compiles the method."""
    return rows.groupby(_RECORD)["cpu_s"].median()


def _leads(count: int) -> str:
    return f"dataset != 'transplant' and n_channels == {count}"


_NO_BLOCK, _BLOCK = f"rhythm.notna() and rhythm not in {HEART_BLOCKS}", f"rhythm in {HEART_BLOCKS}"
_ODD = f"rhythm in {ODD_RHYTHMS}"
_ERRORS: dict[str, Any] = {"limits": _NOT_NEGATIVE, "lower_is_better": True}
_DECIBELS: dict[str, Any] = {"limits": (-math.inf, math.inf)}
_WRONG_VERDICTS: dict[str, Any] = {"lower_is_better": True, "needs_verdict": True}

F1_COLUMNS = (
    BoardColumn("f1_one_lead", "F1, 1 lead", _leads(1), _mean("f1")),
    BoardColumn("f1_two_leads", "F1, 2 leads", _leads(2), _mean("f1")),
    BoardColumn("f1_four_leads", "F1, 4 leads", _leads(4), _mean("f1")),
)
RECORDED_COLUMNS = (
    *F1_COLUMNS,
    BoardColumn(
        "overlapped_found", "Overlap", _leads(2), _ratio(100, ["overlapped_found"], ["overlapped_beats"])
    ),
    BoardColumn("cpu_s", "CPU, s", _leads(2), _median_time, ".2f", **_ERRORS),
)
SIMULATED_COLUMNS = (
    BoardColumn("f1_rhythms", "F1", _NO_BLOCK, _mean("f1")),
    BoardColumn("odd_beats_kept", "Kept", _ODD, kept_by_record(), ".0f"),
    BoardColumn("invented_per_1000", "Invented", _NO_BLOCK, _invented(), **_ERRORS),
    BoardColumn("f1_in_block", "Block F1", _BLOCK, _mean("f1")),
    BoardColumn("invented_in_block", "Block invented", _BLOCK, _invented(), ".0f", **_ERRORS),
    BoardColumn("waveform_db", "Fixed dB", "shape_change == 0", _decibels("ser_db"), **_DECIBELS),
    BoardColumn("changing_waveform_db", "Changing dB", "shape_change == 1", _decibels("ser_db"), **_DECIBELS),
    BoardColumn(
        "overlapped_waveform_db",
        "Overlap dB",
        "shape_change == 1",
        _decibels("ser_overlapped_db"),
        **_DECIBELS,
    ),
)
VERDICT_COLUMNS = (
    BoardColumn(
        "false_fetuses",
        "False fetus, %",
        "size == 0",
        _reported(True),
        ".0f",
        is_yes_or_no=True,
        **_WRONG_VERDICTS,
    ),
    BoardColumn("missed_fetuses", "Missed fetus, %", _leads(2), _reported(False), **_WRONG_VERDICTS),
    BoardColumn(
        "trusted_odd_beats_kept", "Trusted: kept", _ODD, kept_by_record("trusted_"), ".0f", needs_verdict=True
    ),
    BoardColumn(
        "trusted_invented",
        "Trusted: invented",
        _NO_BLOCK,
        _invented("trusted_"),
        needs_verdict=True,
        **_ERRORS,
    ),
)
ALL_COLUMNS = (*RECORDED_COLUMNS, *SIMULATED_COLUMNS, *VERDICT_COLUMNS)
_OPTIONAL = (
    "rhythm", "size", "shape_change", "cpu_s", "ser_db", "ser_overlapped_db", "early_beats", "early_kept",
    "pauses", "pauses_kept", "invented", "trusted_early_kept", "trusted_pauses_kept", "trusted_invented",
    "overlapped_beats", "overlapped_found",
)  # fmt: skip


def standings(cases: pd.DataFrame, family: Sequence[str]) -> pd.DataFrame:
    """Return a row for each column and each method that has a score in it, the best of a column first.

    Args:
        cases: the tidy table, without oracles and at one window.
        family: the methods whose tests against a column's leader Holm's rule corrects together.
    """
    cases = cases.assign(**{name: math.nan for name in _OPTIONAL if name not in cases})
    if cases["shape_change"].isna().all():  # Without the part `waveform`, `fetal_size` may have waves.
        cases.loc[cases["size"] == 1, "shape_change"] = 0
    parts = [
        _standings_in(column, cases.query(column.rows, engine="python"), family) for column in ALL_COLUMNS
    ]
    return pd.DataFrame([row for part in parts for row in part.to_dict("records")])


def _standings_in(column: BoardColumn, rows: pd.DataFrame, family: Sequence[str]) -> pd.DataFrame:
    entries = [entry for entry in entries_of(rows) if has_verdict(entry.rows) or not column.needs_verdict]
    scores = {entry.method: column.by_record(entry.rows).dropna() for entry in entries}
    means = [_means(column, entry, scores[entry.method]) for entry in entries if len(scores[entry.method])]
    if not means:
        return pd.DataFrame()
    table = pd.DataFrame(means).sort_values("value", ascending=column.lower_is_better, kind="stable")
    leader, *others = table["method"]
    tests = pd.DataFrame(
        [_test(column, (scores[method] - scores[leader]).dropna()) for method in others],
        table.index[1:],
        ["difference", "difference_low", "difference_high", "p"],
        float,
    )
    table = table.assign(reference=leader).join(tests)
    table["p_holm"] = holm_in_family(table, [method for method in family if method in others] or [leader])
    decisive_p = table["p_holm"].fillna(table["p"])
    return table.assign(among_best=(table["method"] == leader) | (decisive_p >= SIGNIFICANCE))


def _means(column: BoardColumn, entry: Entry, scores: "pd.Series[float]") -> dict[str, Any]:
    subjects = scores.index.get_level_values("subject")
    estimate = (
        subject_share(scores / 100, subjects) if column.is_yes_or_no else by_subject(scores, column.limits)
    )
    of_women = scores.loc[[not is_simulated_subject(subject) for subject in subjects]]
    return {
        "method": entry.method,
        "measure": column.key,
        "value": estimate.mean,
        "low": estimate.low,
        "high": estimate.high,
        "by_record": scores.mean(),
        "women_only": by_subject(of_women).mean,
        "women_only_by_record": of_women.mean(),
        "subjects": estimate.subjects,
        "cases": len(entry.rows),
        "in_sample": entry.in_sample and column.key != "cpu_s",
    }


def _test(column: BoardColumn, differences: "pd.Series[float]") -> tuple[float, float, float, float]:
    estimate = by_subject(differences)
    if column.is_yes_or_no:
        return estimate.mean, math.nan, math.nan, sign_test_p(differences.groupby("subject").mean())
    return estimate.mean, estimate.low, estimate.high, estimate.p
