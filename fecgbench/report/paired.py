"""The table of each method against a reference method, on the same records and leads."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from fecgbench.analysis.measures import F1, MEASURES, shown_in
from fecgbench.report.entries import Entry, describe_run, mark_notes, method_label, number
from fecgbench.report.estimates import compare_pairs, spread_header, spread_text
from fecgbench.report.sheet import Cell, ColumnNote, Sheet, listed

Pair = tuple[Entry, Entry]
"""A method and its reference."""
TEST_NOTE = (
    "Each subject counts once. Wins, ties and losses count the subjects in whom the method does better, the "
    "same or worse. The sign-flip p is from a two-sided test of whether the two methods are exchangeable, "
    "corrected for multiple comparisons by the step-down max-T of Westfall and Young. Intervals are not "
    "corrected, so one can exclude 0 where p is large."
)
_T_TEST_P = "t-test p"
BOTH_P_COLUMNS: dict[str, Cell] = {
    "Sign-flip p": lambda row: p_text(row["p_max_t"]),
    _T_TEST_P: lambda row: p_text(row["p_holm"]),
}
HOLM_NOTE = ColumnNote(
    "The t-test p is a second opinion, from a paired t test with Hall's correction for skewness, corrected "
    "by Holm's rule. The two tests are separate, so either p can be the smaller.",
    _T_TEST_P,
)


def pairs_of(entries: Sequence[Entry], references: Sequence[str]) -> list[Pair]:
    """Pair each entry once with each reference at its window. The default reference is the first method."""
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
    """Test each pair's differences, and return the table and its numbers.

    Args:
        pairs: what to compare.
        notes: further lines under the table.
        family: the methods whose tests are corrected among themselves, so that no other method in the run
            changes their p. By default, all.
    """
    headings = {"heading": [one.heading for one, _ in pairs], "base": [base.heading for _, base in pairs]}
    parts = [
        compare_pairs(pairs, measure, family).assign(**headings)
        for measure in shown_in("paired")
        if measure.key in pairs[0][0].rows
    ]
    tests = pd.concat(parts, ignore_index=True)
    shown = tests[(tests["subjects"] > 0) | (tests["measure"] == F1.key)]
    entries = [entry for pair in pairs for entry in pair]
    scope = "Each measure's rows are corrected together."
    if family:
        members = listed([method_label(label) for label in family])
        scope = f"The rows of {members} are corrected among themselves, and any other row together with all."
    sheet = Sheet.from_frame(
        f"Paired differences, method minus reference, on {describe_run(entries)}. Means over subjects.",
        shown.assign(is_first=~shown["measure"].duplicated()),
        {
            "": lambda row: MEASURES[row["measure"]].header * row["is_first"],
            "Method": "{heading}",
            "Reference": "{base}",
            **test_columns(shown, with_t_test=True),
        },
        [
            f"{TEST_NOTE} {scope} A case counts only if both methods have a value in it.",
            HOLM_NOTE,
            *notes,
            *mark_notes(entries),
        ],
        stubs=3,
        span=5,
        rule_by="measure",
    )
    return sheet, tests.drop(columns=["each", *headings])


def test_columns(tests: pd.DataFrame, form: str = "", with_t_test: bool = False) -> dict[str, Cell]:
    """Return a sheet's columns for rows of `compare`. By default, each measure has its own format."""

    def signed(row: Mapping[Any, Any]) -> str:
        return "+" + (form or MEASURES.get(row["measure"], F1).form).removeprefix("+")

    return {
        "Difference": lambda row: number(row["difference"], signed(row)),
        spread_header(tests.dropna(subset="difference")): lambda row: spread_text(row, signed(row)),
        "Wins/ties/losses": "{wins:.0f}/{ties:.0f}/{losses:.0f}",
        **{header: cell for header, cell in BOTH_P_COLUMNS.items() if with_t_test or header != _T_TEST_P},
    }


def p_text(p: float) -> str:
    """Write a p-value with three decimals."""
    return "< 0.001" if p < 0.001 else number(p, ".3f")
