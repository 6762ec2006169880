"""The `paper` experiment: Tables 1 to 4 beside the published figures, and a test of each claim on them."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.analysis.scores import STANDARD_WINDOW_MS
from fecgbench.analysis.statistics import CONFIDENCE_PERCENT, SIGNIFICANCE, holm
from fecgbench.report import published
from fecgbench.report.entries import Entry, by_subject, counted, entries_of, mark_notes, split
from fecgbench.report.paired import TEST_NOTE, p_cell, p_text
from fecgbench.report.sheet import Sheet, Show, show_nothing, write_sheet
from fecgbench.report.summary import beside_the_paper

_TABLES = {"two_channels": 1, "three_channels": 2, "one_channel": 3, "windows": 4}
_CLAIM_COLUMNS = {
    "Family": "{family}",
    "This": "{this}",
    "Against": "{against}",
    "Paper": "{published:+.1f}",
    "Ours, by record": "{by_record:+.1f}",
    "By subject": "{difference:+.1f}",
    f"{CONFIDENCE_PERCENT}% interval": "{low:.1f} to {high:.1f}",
}
_CLAIM_NOTE = (
    "Holm's p corrects for the tests of one family. The lead is shown if that p is below "
    f"{SIGNIFICANCE}, and reversed if it is then negative. The paper's own difference is a mean over records."
)
_Claim = tuple[str, Entry, Entry]
"""A family of tests, what is said to be ahead, and what behind."""


def write(table: pd.DataFrame, folder: Path, show: Show = show_nothing) -> dict[str, float]:
    """Write table_1.* to table_4.* and claims.*, and return each method's mean F1 in each table."""
    metrics: dict[str, float] = {}
    in_paper: list[Entry] = []
    for part, rows in table.groupby("part", sort=False):
        name = f"table_{_TABLES[str(part)]}" if part in _TABLES else str(part)
        for _, group in split(rows):
            entries = entries_of(group)
            for sheet in beside_the_paper(entries):
                show(sheet)
            if known := published.comparable(entries):
                published.write_comparison(known, folder / name)
                in_paper += known
            metrics |= {f"{name}/f1/{e.key}": round(float(e.records["f1"].mean()), 2) for e in entries}
    if claims := list(_claims(in_paper)):
        write_sheet(*_claim_tests(claims), folder / "claims")
    return metrics


def _claims(entries: Sequence[Entry]) -> Iterator[_Claim]:
    """The paper's comparisons of F1, as far as both sides were run."""
    found = {(entry.method, _leads(entry), entry.window_ms): entry for entry in entries}

    def claim(family: str, this: tuple[str, int, float], other: tuple[str, int, float]) -> list[_Claim]:
        return [(family, found[this], found[other])] if this in found and other in found else []

    usual = STANDARD_WINDOW_MS
    for method, leads, window in found:
        if method != "proposed" and window == usual:
            yield from claim(counted(leads, "lead"), ("proposed", leads, usual), (method, leads, usual))
    for leads in (2, 3):
        yield from claim("Others", ("proposed", leads, usual), ("proposed", leads - 1, usual))
    yield from claim("Others", ("ts_pca", 2, usual), ("saver", 2, usual))
    yield from claim("Others", ("proposed", 2, 25), ("saver", 2, usual))
    yield from claim("Others", ("saver", 2, usual), ("proposed", 2, 10))


def _claim_tests(claims: Sequence[_Claim]) -> tuple[Sheet, pd.DataFrame]:
    tests = pd.DataFrame(_test(*claim) for claim in claims)
    tests["p_holm"] = tests.groupby("family")["p"].transform(holm)
    entries = [entry for _, *pair in claims for entry in pair]
    sheet = Sheet.from_frame(
        "The paper's comparisons: by how many points of F1 one side leads, on set A.",
        tests,
        {
            **_CLAIM_COLUMNS,
            "p": lambda test: p_text(test["p"]),
            "Holm's p": lambda test: p_cell(test["p_holm"]),
            "Lead": _outcome,
        },
        [f"{TEST_NOTE} {_CLAIM_NOTE}", *mark_notes(entries)],
        stubs=3,
        rule_by="family",
    )
    return sheet, tests


def _test(family: str, this: Entry, other: Entry) -> dict[str, Any]:
    differences = (this.records["f1"] - other.records["f1"]).dropna()
    estimate = by_subject(differences)

    def name(entry: Entry) -> str:
        heading = entry.heading.removesuffix(f" {STANDARD_WINDOW_MS:g} ms")
        return f"{heading}, {counted(_leads(entry), 'lead')}" if family == "Others" else heading

    return {
        "family": family,
        "this": name(this),
        "against": name(other),
        "published": published.mean_f1(this) - published.mean_f1(other),
        "by_record": differences.mean(),
        "difference": estimate.mean,
        "low": estimate.low,
        "high": estimate.high,
        "p": estimate.p,
    }


def _outcome(test: Mapping[str, Any]) -> str:
    if test["p_holm"] < SIGNIFICANCE:
        return "shown" if test["difference"] > 0 else "reversed"
    return "not shown"


def _leads(entry: Entry) -> int:
    return int(entry.rows["n_channels"].iloc[0])
