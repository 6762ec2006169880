"""The `paper` experiment: Tables 1 to 4 beside the published figures, and a test of each claim on them."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.analysis.measures import F1
from fecgbench.analysis.scores import STANDARD_WINDOW_MS
from fecgbench.analysis.statistics import SIGNIFICANCE
from fecgbench.report import published
from fecgbench.report.boxplots import write_boxplots
from fecgbench.report.entries import Entry, as_in_paper, counted, entries_of, mark_notes, split
from fecgbench.report.estimates import compare_pairs
from fecgbench.report.paired import HOLM_NOTE, TEST_NOTE, Pair, test_columns
from fecgbench.report.sheet import Sheet, Show, show_nothing, write_sheet
from fecgbench.report.summary import beside_the_paper, mean_metrics

_TABLES = {"two_channels": 1, "three_channels": 2, "one_channel": 3, "windows": 4}
_CLAIM_NOTE = (
    "Each family is corrected on its own. An advantage is shown if the sign-flip p is below "
    f"{SIGNIFICANCE}, and reversed if the difference is then negative. The paper's difference and ours by "
    "record are means over records."
)
_STORED = [
    "family", "this", "against", "published", "by_record", "difference", "low", "high", "p", "p_holm",
    "subjects", "wins", "ties", "losses", "p_flip", "p_max_t",
]  # fmt: skip
_Claim = tuple[str, Entry, Entry]
"""A family of tests, what is said to be ahead, and what behind."""


@as_in_paper()
def write(table: pd.DataFrame, folder: Path, show: Show = show_nothing) -> dict[str, float]:
    """Write table_1.* to table_4.* with their boxplots, and claims.*. Return the mean F1 in each table."""
    metrics: dict[str, float] = {}
    in_paper: list[Entry] = []
    for part, rows in table.groupby("part", sort=False):
        name = f"table_{_TABLES[str(part)]}" if part in _TABLES else str(part)
        for _, group in split(rows):
            entries = entries_of(group)
            show(beside_the_paper(entries))
            if known := published.comparable(entries):
                published.write_comparison(known, folder / name)
                in_paper += known
            write_boxplots(entries, folder / name)
            metrics |= {f"{name}/{key}": value for key, value in mean_metrics(entries, [F1]).items()}
    if claims := list(_claims(in_paper)):
        write_sheet(*_claim_tests(claims), folder / "claims")
    return metrics


def _claims(entries: Sequence[Entry]) -> Iterator[_Claim]:
    """Yield those of the paper's comparisons of F1 whose two sides were both run."""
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
    families: dict[str, list[Pair]] = {}
    for family, this, other in claims:
        families.setdefault(family, []).append((this, other))
    tests = pd.concat([_family_tests(*family) for family in families.items()], ignore_index=True)
    sheet = Sheet.from_frame(
        "The paper's comparisons on set A: by how many points of F1 one side is ahead of the other.",
        tests,
        {
            "Family": "{family}",
            "This": "{this}",
            "Against": "{against}",
            "Paper": "{published:+.1f}",
            "Ours, by record": "{by_record:+.1f}",
            **test_columns(tests, ".1f", with_t_test=True),
            "Advantage": _outcome,
        },
        [f"{TEST_NOTE} {_CLAIM_NOTE}", HOLM_NOTE, *mark_notes([one for _, *pair in claims for one in pair])],
        stubs=3,
        rule_by="family",
    )
    return sheet, tests[_STORED]


def _family_tests(family: str, pairs: Sequence[Pair]) -> pd.DataFrame:
    def name(entry: Entry) -> str:
        heading = entry.heading.removesuffix(f" {STANDARD_WINDOW_MS:g} ms")
        return f"{heading}, {counted(_leads(entry), 'lead')}" if family == "Others" else heading

    # The two sides may have different sets of leads, so they are paired by record.
    tests = compare_pairs(pairs, F1, on=["record"]).rename(columns={"difference_by_record": "by_record"})
    return tests.assign(
        family=family,
        this=[name(this) for this, _ in pairs],
        against=[name(other) for _, other in pairs],
        published=[published.mean_f1(this) - published.mean_f1(other) for this, other in pairs],
    )


def _outcome(test: Mapping[str, Any]) -> str:
    if test["p_max_t"] < SIGNIFICANCE:
        return "shown" if test["difference"] > 0 else "reversed"
    return "not shown"


def _leads(entry: Entry) -> int:
    return int(entry.rows["n_channels"].iloc[0])
