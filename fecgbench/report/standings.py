"""The leaderboard's questions, and each method's standing in each: its means, its rank and its test."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from fecgbench.analysis import measures
from fecgbench.analysis.measures import F1, Measure, shown_in
from fecgbench.analysis.statistics import SIGNIFICANCE
from fecgbench.datasets.facts import facts_of
from fecgbench.report.entries import is_in_sample, simulated_subjects
from fecgbench.report.estimates import compare, estimate
from fecgbench.report.events import HEART_BLOCKS, ODD_RHYTHMS


@dataclass(frozen=True)
class Question:
    """One measure on one set of cases."""

    key: str
    """Its name in leaderboard.csv, metrics.json and MLflow."""
    heading: str
    measure: Measure
    cases: str
    """Which rows it is taken from, as a query. `is_main` is true for the dataset that gives the ranks."""
    note: str = ""


_SETTINGS = ("rhythm", "size", "shape_change")
_ONE, _TWO, _FOUR = (f"is_main and n_channels == {count}" for count in (1, 2, 4))
_NO_BLOCK, _BLOCK = f"rhythm.notna() and rhythm not in {HEART_BLOCKS}", f"rhythm in {HEART_BLOCKS}"
_ODD, _FIXED, _CHANGING = f"rhythm in {ODD_RHYTHMS}", "shape_change == 0", "shape_change == 1"
_STEADY_NOTE = "What a method loses here is due to the noise and the length of the clips, not to the rhythm."
_BLOCK_NOTE = (
    "Most methods were not made for a fetal heart that is slower than the mother's. Those of Su et al.'s "
    "pipeline take the faster heart for the fetus, unless faster_is_fetal is false."
)

# fmt: off
BY_LEADS = (
    Question("f1_one_lead", "F1 on one lead", F1, _ONE),
    Question("f1_two_leads", "F1 on two leads", F1, _TWO),
    Question("f1_four_leads", "F1 on four leads", F1, _FOUR),
)
HELD_OUT = Question("f1_held_out", "Held-out F1 on two leads", F1, "is_held_out and n_channels == 2")
CPU = Question("cpu_s", "CPU time on two leads", measures.CPU, _TWO)
_OTHERS = (
    Question("f1_steady", "F1 in a steady simulated rhythm", F1, "rhythm == 'steady'", _STEADY_NOTE),
    Question("f1_abnormal", "F1 in abnormal rhythms other than heart block", F1,
             f"{_NO_BLOCK} and rhythm != 'steady'"),
    Question("f1_rhythms", "F1 in those steady and abnormal rhythms together", F1, _NO_BLOCK),
    Question("odd_beats_reproduced", "Early beats and pauses reproduced", measures.REPRODUCED, _ODD),
    Question("f1_in_block", "F1 in 2:1 and complete heart block", F1, _BLOCK, _BLOCK_NOTE),
    Question("waveform_db", "Fidelity of a waveform whose shape is fixed", measures.SER, _FIXED),
    Question("changing_waveform_db", "Fidelity of a waveform whose shape changes from beat to beat",
             measures.SER, _CHANGING),
    Question("overlapped_waveform_db", "Fidelity of that changing waveform under the mother's QRS complex",
             measures.SER_OVERLAPPED, _CHANGING),
    Question("right_verdicts", "Right verdicts, where half of the cases have no fetus",
             measures.RIGHT_VERDICTS, "size in (0, 1)"),
    # A method that ignores the signal does well by the rest, so their measures are not ranked.
    Question("overlapped_found", "Beats found under maternal QRS", measures.OVERLAPPED_FOUND, _TWO),
    Question("odd_beats_kept", "Early beats and pauses kept", measures.KEPT, _ODD),
    Question(measures.INVENTED.stored_as("by_subject"), "Invented beats without heart block",
             measures.INVENTED, _NO_BLOCK),
    Question("invented_in_block", "Invented beats in heart block", measures.INVENTED, _BLOCK),
    Question("false_fetuses", "Fetus reported where there is none", measures.FETUS_REPORTED, "size == 0"),
    Question("missed_fetuses", "Fetus denied on two recorded leads", measures.FETUS_DENIED, _TWO),
    Question("trusted_odd_beats_kept", "Trusted early beats and pauses kept", measures.TRUSTED_KEPT, _ODD),
    Question("trusted_invented", "Trusted beats that are invented", measures.TRUSTED_INVENTED, _NO_BLOCK),
)
_OF_TEST = {"low": "difference_low", "high": "difference_high", "each": "difference_each"}
_TESTS = ["reference", "difference", *_OF_TEST, "p", "p_holm", "wins", "ties", "losses", "p_flip", "p_max_t"]
_COLUMNS = [
    "method", "measure", "value", "low", "high", "by_record", "women_only", "women_only_by_record",
    "subjects", "cases", "in_sample", *(_OF_TEST.get(name, name) for name in _TESTS), "among_best", "best",
    "rank", "each",
]
# fmt: on


def questions() -> list[Question]:
    """Return the questions in the order in which they are shown.

    A measure that is declared for the leaderboard is asked of the main dataset's pairs of leads.
    """
    declared = [
        Question(f"{measure.key}_two_leads", f"{measure.name} on two leads", measure, _TWO)
        for measure in shown_in("leaderboard")
    ]
    return [*BY_LEADS, HELD_OUT, CPU, *declared, *_OTHERS]


def board_cases(rows: pd.DataFrame, held_out: pd.DataFrame | None = None) -> dict[Question, pd.DataFrame]:
    """Return the rows from which each question is answered, in the order of `questions`.

    Args:
        rows: the tidy table, without oracles and at one window.
        held_out: the same for the held-out recordings.
    """
    rows = rows.assign(**{name: math.nan for name in _SETTINGS if name not in rows})
    is_recorded = rows["dataset"].map({one: not facts_of(one).is_simulated for one in set(rows["dataset"])})
    is_main = is_recorded if is_recorded.any() else rows[list(_SETTINGS)].isna().all(axis=1)
    if rows["shape_change"].isna().all():  # Without the part `waveform`, `fetal_size` may have waves.
        rows.loc[rows["size"] == 1, "shape_change"] = 0
    parts = [rows.assign(is_main=is_main, is_held_out=False)]
    if held_out is not None and len(held_out):
        parts.append(held_out.assign(is_main=False, is_held_out=True))
    cases = pd.concat(parts, ignore_index=True)
    asked_about = cases[["is_main", "is_held_out", "n_channels", *_SETTINGS]]
    queries = {question.cases for question in questions()}
    chosen = {query: cases.loc[asked_about.query(query, engine="python").index] for query in queries}
    return {question: chosen[question.cases] for question in questions()}


def incomplete_methods(rows: pd.DataFrame) -> list[str]:
    """Return the methods that lack some of these cases. Their means cannot be set beside the others'."""
    cases = rows.drop_duplicates(["method", "dataset", *_SETTINGS, "record", "channels"])
    counts = cases["method"].value_counts()
    return sorted(map(str, counts.index[counts < counts.max()]))


def standings(cases: Mapping[Question, pd.DataFrame]) -> pd.DataFrame:
    """Return a row for each question and each method that has all its cases, with the best method first.

    `measure` is the question's key. `value` is the mean by subject, or the median of a skewed measure. Every
    method is tested against the best one, and all of a question's tests are corrected together.
    """
    parts = [_standings_in(question, rows) for question, rows in cases.items() if len(rows)]
    return pd.DataFrame([row for part in parts for row in part.to_dict("records")], columns=_COLUMNS)


def _standings_in(question: Question, rows: pd.DataFrame) -> pd.DataFrame:
    measure = question.measure
    rows = rows[~rows["method"].isin(incomplete_methods(rows))]
    table = estimate(rows, measure).set_index("method").sort_index()
    if table.empty:
        return table
    is_woman = ~simulated_subjects(rows)
    women = table if is_woman.all() else estimate(rows[is_woman], measure).set_index("method")
    average = "median" if measure.is_skewed else "by_subject"
    tuning = rows.filter(["method", "dataset", "in_sample"]).drop_duplicates().groupby("method")
    table = table.assign(
        measure=question.key,
        value=table[average],
        women_only=women[average],
        women_only_by_record=women["by_record"],
        in_sample=pd.Series({name: question != CPU and is_in_sample(str(name), own) for name, own in tuning}),
        among_best=False,
    ).dropna(subset="value")
    if measure.is_skewed:  # The interval is that of the mean.
        table = table.assign(low=math.nan, high=math.nan, best=False)
    if table.empty or not measure.is_ranked or measure.is_skewed:
        return table.reset_index()
    table["rank"] = measure.merit(table["value"].round(9)).rank(method="min", ascending=False)
    table = table.sort_values("rank", kind="stable")
    tests = compare(rows, measure, table.index[0]).set_index("method")[_TESTS].rename(columns=_OF_TEST)
    table = table.join(tests).assign(reference=table.index[0])
    table["among_best"] = (table["rank"] == 1) | (table["p_max_t"].astype(float) >= SIGNIFICANCE)
    return table.reset_index()
