"""Our figures beside the published ones, which are kept as printed in published.csv."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from importlib.resources import files
from pathlib import Path

import pandas as pd

from fecgbench.report.tables.entries import MEASURES, Entry, mark_notes, mean_and_sd, number, setting
from fecgbench.report.tables.paper_table import BEST, MEAN, MEDIAN, distribution, row_label, stubbed_rows
from fecgbench.report.tables.sheet import Bold, Sheet, write_sheet

DATASET, PROTOCOL, RECORDS = "cinc2013", "paper", 74
_PAPER = "Su et al."
_MEAN_NOTE = "The paper prints no mean over channel sets; the one here is the mean of its rows."


@cache
def published() -> pd.DataFrame:
    with files("fecgbench.report.tables").joinpath("published.csv").open(encoding="utf-8") as file:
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
    """Published, ours and the difference, for entries that are `comparable`."""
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
        title=f"Published figures ({_PAPER}) and ours on {setting(entries)}. Mean ± SD over records.",
        header=["", "channels", *(h for e in entries for h in (f"{e.heading}: paper", "ours", "diff."))],
        rows=stubbed_rows(cells),
        notes=_notes(entries, parts),
        stubs=2,
        span=3,
    )
    long = pd.concat(e.labelled(part.reset_index()) for e, part in zip(entries, parts, strict=True))
    long["oracle"] |= long["row"] == BEST
    return sheet, long


def brief_comparison(entries: Sequence[Entry]) -> Sheet:
    """For a terminal: a line for each method, or the whole comparison if there is only one."""
    if len(entries) == 1:
        return comparison(entries)[0]
    parts = [_side_by_side(entry) for entry in entries]
    means = pd.DataFrame(
        {"heading": e.heading} | _means(part) for e, part in zip(entries, parts, strict=True)
    )
    columns = [("", "{heading}")]
    for measure, title in MEASURES.items():
        columns.append((f"{title}: paper", f"{{{measure}_published:.2f}}"))
        columns += [("ours", f"{{{measure}_ours:.2f}}"), ("diff.", f"{{{measure}_difference:+.2f}}")]
    source = in_paper(entries[0])["source"].iloc[0]
    title = f"{source}, and ours on {setting(entries)}. Means over records and channel sets."
    return Sheet.from_frame(title, means, columns, [*_unlike_notes(entries), *mark_notes(entries)])


def readable_comparison(entries: Sequence[Entry]) -> list[Sheet]:
    """For a screen: a line for each method, then a narrow table of each, as mean ± SD over records."""
    if len(entries) == 1:
        return [brief_comparison(entries)]
    header = ["", "channels", "paper", "ours", "diff."]
    each = (replace(comparison([e])[0], title=Bold(e.heading), header=header, notes=()) for e in entries)
    notes = ["Each method's channel sets follow, as mean ± SD over records.", *comparison(entries)[0].notes]
    return [replace(brief_comparison(entries), notes=notes), *each]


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


def _unlike_notes(entries: Sequence[Entry]) -> list[str]:
    records = min(len(entry.records) for entry in entries)
    note = f"Not like for like: ours cover {records} records and the paper's {RECORDS}."
    return [] if records == RECORDS else [note]


def _notes(entries: Sequence[Entry], parts: Sequence[pd.DataFrame]) -> list[str]:
    all_sets = any(("f1", MEAN) in part.index for part in parts)
    notes = [*_unlike_notes(entries), *([_MEAN_NOTE] if all_sets else [])]
    for entry, part in zip(entries, parts, strict=True):
        remarks = part[part["note"] != ""].reset_index().drop_duplicates("note").to_dict("records")
        notes += [f"{entry.heading}, {row_label(r['measure'], r['row'])}: {r['note']}" for r in remarks]
    return notes + mark_notes(entries, oracle_rows=all_sets)
