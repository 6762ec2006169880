"""Tables in the paper's layout, and our figures beside those that published.csv keeps as printed.

The layout gives F1 and MAE for each set of leads, and then for the best, the median and the mean of the sets.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache
from importlib.resources import files
from pathlib import Path

import pandas as pd

from fecgbench.analysis.measures import F1, MAE
from fecgbench.report.entries import (
    ORACLE_MARK,
    Entry,
    describe_run,
    mark_notes,
    mean_and_sd,
    number,
)
from fecgbench.report.events import failure_notes
from fecgbench.report.sheet import Bold, BoldNote, Sheet, write_sheet

BEST, MEDIAN, MEAN = "best", "median", "mean"
MEASURES = {measure.key: measure.header for measure in (F1, MAE)}
_SYMBOLS = {measure.key: measure.name for measure in (F1, MAE)}
_REMEMBERED_ENTRIES = 64  # Several tables and figures show each entry, and its statistics are slow to make.
_BOLD_NOTE = BoldNote("Bold marks the best mean in each row, among the columns that use no oracle.")
_ROWS_NOTE = (
    "For each record, F1(1) is the best F1 among its channel sets and MAE(1) the MAE of that set; "
    "(0.5) is the median over the sets, and the last row their mean."
)


def record_scores(entry: Entry, measure: str) -> pd.DataFrame:
    """Records × rows of the table: the channel sets and, if there are several, BEST, MEDIAN and MEAN."""
    sets = entry.rows["channels"].unique()
    f1, scores = (
        entry.rows.groupby(["record", "channels"])[name].mean().unstack()[sets] for name in ("f1", measure)
    )
    if len(sets) == 1:
        return scores
    # Sets often tie at F1 100. Their mean does not depend on how the channels are numbered.
    best = scores.where(f1.eq(f1.max(axis=1), axis=0)).mean(axis=1)
    return scores.assign(**{BEST: best, MEDIAN: scores.median(axis=1), MEAN: scores.mean(axis=1)})


@lru_cache(_REMEMBERED_ENTRIES)
def distribution(entry: Entry) -> pd.DataFrame:
    """Statistics over records, indexed by measure and row."""
    parts = {measure: record_scores(entry, measure) for measure in MEASURES}
    scores = pd.concat(parts, axis=1, names=["measure", "row"]).astype(float)
    shares = {"median": 0.5, "q1": 0.25, "q3": 0.75}
    moments = {"records": scores.count(), "mean": scores.mean(), "sd": scores.std()}
    return pd.DataFrame(moments | {name: scores.quantile(share) for name, share in shares.items()})


def distributions(entries: Sequence[Entry]) -> pd.DataFrame:
    """Every entry's statistics in one long table."""
    long = pd.concat(entry.labelled(distribution(entry).reset_index()) for entry in entries)
    long["oracle"] |= long["row"] == BEST
    return long


def row_label(measure: str, row: str) -> str:
    symbol = _SYMBOLS[measure]
    return {BEST: f"{symbol}(1){ORACLE_MARK}", MEDIAN: f"{symbol}(0.5)"}.get(row, row)


def stubbed_rows(cells: dict[tuple[str, str], list[str]]) -> list[list[str]]:
    """Put each row's labels before its cells, and draw the rules where the paper has them."""
    rows: list[list[str]] = []
    for measure, title in MEASURES.items():
        names = [row for of, row in cells if of == measure]
        for name in names:
            if rows and name in (names[0], BEST):
                rows.append([])
            rows.append([title if name == names[0] else "", row_label(measure, name), *cells[measure, name]])
    return rows


def paper_table(entries: Sequence[Entry]) -> tuple[Sheet, pd.DataFrame]:
    """Return the table in the paper's layout, as mean ± SD over records, and its numbers."""
    wide = pd.concat([distribution(entry)[["mean", "sd"]] for entry in entries], axis=1, sort=False)
    order = sorted(wide.index, key=lambda key: (key[0] != "f1", key[1] in (BEST, MEDIAN, MEAN)))
    wide = wide.loc[order]
    cells = {
        key: _cells(entries, values[::2], values[1::2], higher_wins=key[0] == "f1")
        for key, values in zip(order, wide.to_numpy().tolist(), strict=True)
    }
    several_sets = ("f1", BEST) in cells
    sheet = Sheet(
        title=f"Fetal beat detection on {describe_run(entries)}. Mean ± SD over records.",
        header=["", "channels", *(entry.heading for entry in entries)],
        rows=stubbed_rows(cells),
        notes=[*[_ROWS_NOTE] * several_sets, _BOLD_NOTE, *mark_notes(entries, oracle_rows=several_sets)],
        stubs=2,
    )
    wide.columns = pd.Index([f"{entry.heading} {name}" for entry in entries for name in ("mean", "SD")])
    wide.insert(0, "channels", [row_label(*key) for key in order])
    wide.insert(0, "measure", [MEASURES[measure] for measure, _ in order])
    return sheet, wide


def _cells(entries: Sequence[Entry], means: list[float], sds: list[float], higher_wins: bool) -> list[str]:
    """Return one row's cells. The best method without an oracle at each window is bold."""
    merits = [round(mean if higher_wins else -mean, 2) for mean in means]
    cells = []
    for entry, merit, mean, sd in zip(entries, merits, means, sds, strict=True):
        rivals = [
            value
            for other, value in zip(entries, merits, strict=True)
            if other.window_ms == entry.window_ms and not other.oracle and not math.isnan(value)
        ]
        wins = len(rivals) > 1 and not entry.oracle and merit == max(rivals)
        cells.append((Bold if wins else str)(mean_and_sd(mean, sd)))
    return cells


DATASET, PROTOCOL, RECORDS = "cinc2013", "paper", 74
_PAPER = "Su et al."
_LACKING_NOTE = "The paper has no figures for a method with dashes in its columns."
_MEAN_NOTE = "The paper prints no mean over channel sets; the one here is the mean of its rows."


@cache
def published() -> pd.DataFrame:
    with files("fecgbench.report").joinpath("published.csv").open(encoding="utf-8") as file:
        return pd.read_csv(file, dtype={"row": str}).fillna({"note": ""})


def in_paper(entry: Entry) -> pd.DataFrame:
    """The paper's figures for this method, channel count and window on set A, by measure and row."""
    known, first = published(), entry.rows.iloc[0]
    wanted = {"method": entry.method, "oracle": entry.oracle, "window_ms": entry.window_ms}
    found = known["source"].str.startswith(_PAPER) & (first["dataset"] == DATASET)
    for key, value in {**wanted, "n_channels": first["n_channels"]}.items():
        found &= known[key] == value
    rows: pd.DataFrame = known[found]
    return rows.set_index(["measure", "row"])[["mean", "sd", "source", "note"]]


def comparable(entries: Sequence[Entry]) -> list[Entry]:
    """The entries that were scored as the paper scores, and that it has figures for."""
    return [e for e in entries if e.rows["protocol"].iloc[0] == PROTOCOL and not in_paper(e).empty]


def comparison(entries: Sequence[Entry]) -> tuple[Sheet, pd.DataFrame]:
    """Return the published figures, ours and their differences, for entries that are `comparable`."""
    parts = [_side_by_side(entry) for entry in entries]
    keys = list(dict.fromkeys(key for part in parts for key in part.index))
    cells: dict[tuple[str, str], list[str]] = {key: [] for key in keys}
    for part in parts:
        for key, row in zip(keys, part.reindex(keys).to_dict("records"), strict=True):
            cells[key] += [
                mean_and_sd(row["published"], row["published_sd"]),
                mean_and_sd(row["ours"], row["ours_sd"]),
                number(row["difference"], "+.2f"),
            ]
    sheet = Sheet(
        title=f"Published figures ({_PAPER}) and those found here on {describe_run(entries)}. "
        "Mean ± SD over records.",
        header=["", "channels", *(h for e in entries for h in (f"{e.heading}: paper", "here", "diff."))],
        rows=stubbed_rows(cells),
        notes=_notes(entries, parts),
        stubs=2,
        span=3,
    )
    long = pd.concat(e.labelled(part.reset_index()) for e, part in zip(entries, parts, strict=True))
    long["oracle"] |= long["row"] == BEST
    return sheet, long


def brief_comparison(entries: Sequence[Entry]) -> Sheet:
    """For a terminal: a line for each method, or the whole comparison if there is only one.

    One of the entries must be `comparable`. A method that the paper lacks gets dashes for its figures.
    """
    known = comparable(entries)
    entries = [e for e in entries if e in known or e.method not in {one.method for one in known}]
    if len(entries) == 1:
        return comparison(entries)[0]
    means = pd.DataFrame(
        {"heading": e.heading} | _means(_side_by_side(e) if e in known else _ours_alone(e)) for e in entries
    )
    columns = [("", "{heading}")]
    for measure, title in MEASURES.items():
        columns.append((f"{title}: paper", f"{{{measure}_published:.2f}}"))
        columns += [("here", f"{{{measure}_ours:.2f}}"), ("diff.", f"{{{measure}_difference:+.2f}}")]
    source = in_paper(known[0])["source"].iloc[0]
    title = (
        f"Published figures ({source}) and those found here on {describe_run(entries)}. "
        "Means over records and channel sets."
    )
    notes = [_LACKING_NOTE] * (len(known) < len(entries)) + _unlike_notes(known)
    notes += failure_notes(pd.concat(entry.rows for entry in entries))
    return Sheet.from_frame(title, means, columns, [*notes, *mark_notes(entries)])


def readable_comparison(entries: Sequence[Entry]) -> list[Sheet]:
    """For a screen: a line for each method, then a narrow table of each, as mean ± SD over records."""
    if len(entries) == 1:
        return [brief_comparison(entries)]
    header = ["", "channels", "paper", "here", "diff."]
    brief = brief_comparison(entries)
    brief = replace(
        brief, notes=[*brief.notes, "Each method's channel sets follow, as mean ± SD over records."]
    )
    *each, last = (
        replace(comparison([e])[0], title=Bold(e.heading), header=header, notes=()) for e in entries
    )
    notes = [note for note in comparison(entries)[0].notes if note not in brief.notes]
    return [brief, *each, replace(last, notes=notes)]


def write_comparison(entries: Sequence[Entry], stem: Path) -> None:
    write_sheet(*comparison(entries), stem, markdown=readable_comparison(entries))


def mean_f1(entry: Entry) -> float:
    """Return the paper's F1, averaged over the channel sets that the entry has too."""
    return _means(_side_by_side(entry))["f1_published"]


def _means(part: pd.DataFrame) -> dict[str, float]:
    sets = part[~part.index.get_level_values("row").isin([BEST, MEDIAN, MEAN])]
    means = sets[["published", "ours", "difference"]].astype(float).groupby("measure").mean()
    rows = means.reindex(list(MEASURES)).to_dict("index")
    return {f"{measure}_{name}": mean for measure, row in rows.items() for name, mean in row.items()}


@lru_cache(_REMEMBERED_ENTRIES)
def _side_by_side(entry: Entry) -> pd.DataFrame:
    theirs, ours = in_paper(entry), distribution(entry)
    sets = theirs.drop([BEST, MEDIAN], level="row")
    if sets.index.isin(ours.index).all():
        for measure, mean in sets["mean"].groupby("measure").mean().items():
            theirs.loc[(measure, MEAN), ["mean", "note"]] = [mean, ""]
            theirs = theirs.sort_index()
    else:  # The best of some channel sets is not the best of all.
        theirs = sets
    shared = ours.index[ours.index.isin(theirs.index)]
    both = theirs.loc[shared].rename(columns={"mean": "published", "sd": "published_sd"})
    both = both.assign(ours=ours["mean"], ours_sd=ours["sd"], difference=ours["mean"] - both["published"])
    return both[["published", "published_sd", "ours", "ours_sd", "difference", "source", "note"]]


def _ours_alone(entry: Entry) -> pd.DataFrame:
    return (
        distribution(entry)[["mean"]]
        .set_axis(["ours"], axis=1)
        .assign(published=math.nan, difference=math.nan)
    )


def _unlike_notes(entries: Sequence[Entry]) -> list[str]:
    records = min(len(entry.records) for entry in entries)
    note = f"Not like for like: this run has {records} records, and the paper {RECORDS}."
    return [] if records == RECORDS else [note]


def _notes(entries: Sequence[Entry], parts: Sequence[pd.DataFrame]) -> list[str]:
    all_sets = any(("f1", MEAN) in part.index for part in parts)
    notes = [*_unlike_notes(entries), *([_MEAN_NOTE] if all_sets else [])]
    for entry, part in zip(entries, parts, strict=True):
        remarks = part[part["note"] != ""].reset_index().drop_duplicates("note").to_dict("records")
        notes += [f"{entry.heading}, {row_label(r['measure'], r['row'])}: {r['note']}" for r in remarks]
    return notes + mark_notes(entries, oracle_rows=all_sets)
