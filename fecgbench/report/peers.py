"""Our versions of published methods on set A, beside published scores and the authors' own programs."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.analysis.measures import F1, MAE
from fecgbench.analysis.scores import STANDARD_WINDOW_MS
from fecgbench.datasets.facts import facts_of
from fecgbench.datasets.store import data_root
from fecgbench.errors import InputError
from fecgbench.methods.peers.programs import PROGRAMS
from fecgbench.report.entries import (
    Entry,
    describe_run,
    entries_of,
    mark_notes,
    mean_and_sd,
    method_label,
    primary_rows,
)
from fecgbench.report.estimates import compare, estimate, rounded
from fecgbench.report.paired import TEST_NOTE, test_columns
from fecgbench.report.published import DATASET, RECORDS, published
from fecgbench.report.sheet import Cell, Sheet, Show, show_nothing, write_sheet

PEERS_FILE = Path("peers", "cinc2013_four_channels.csv")
SOURCE = "Jaeger et al. 2024"
LEFT_OUT = "a54"  # Its labels are faulty, and the published means go without it.
_ALL_CHANNELS = "1+2+3+4"
_SCORED_ALIKE = {
    "dataset": DATASET, "protocol": "whole", "channels": _ALL_CHANNELS, "window_ms": STANDARD_WINDOW_MS,
}  # fmt: skip
_NOTE = (
    f"Whole records, without {LEFT_OUT}. Published scores, from {SOURCE} (Physiol. Meas. 45 055009), "
    "are their figures, from their programs and their scorer. All others were run here."
)
_MEANS_ONLY_NOTE = "Of their figures, only the published means are shown, so nothing is tested against them."
_COLUMNS: dict[str, Cell] = {
    "Method": "{heading}",
    "Source": "{source}",
    "Records": "{records}",
    f"F1 without {LEFT_OUT} (%)": lambda row: mean_and_sd(row["f1"], row["f1_sd"]),
    "Median F1": "{f1_median:.2f}",
    "Worst F1": "{f1_worst:.2f}",
    "MAE (ms)": lambda row: mean_and_sd(row["mae_ms"], row["mae_ms_sd"]),
}
_OUR_NAMES = {"powermf": "power_mf"}
_PUBLISHED = "_published"  # Keeps their figures apart from those of our methods of the same names.


def write_published(table: pd.DataFrame, folder: Path, show: Show = show_nothing) -> None:
    """Write peers.*: a four-lead run beside the published means of Varanini's method and Power-MF."""
    _write_beside_published(table, folder, None, show)


def write_peers(
    table: pd.DataFrame, folder: Path, data_dir: str | None = None, show: Show = show_nothing
) -> None:
    """Write what `write_published` does, and more for a user who has the published score of each record.

    If the data folder has the file `PEERS_FILE`, peers_paired.* and peers_by_record.* are written too. Its
    columns are record, method (varanini or powermf), F1 (from 0 to 1) and MAE_ms.
    """
    _write_beside_published(table, folder, data_root(data_dir) / PEERS_FILE, show)


def _write_beside_published(table: pd.DataFrame, folder: Path, scores: Path | None, show: Show) -> None:
    alike = (table[list(_SCORED_ALIKE)] == pd.Series(_SCORED_ALIKE)).all(axis=1)
    table = table[alike & (table["record"] != LEFT_OUT)]
    if table.empty:  # The run was overridden into one that the peers' figures say nothing about.
        return
    ours, theirs = entries_of(table), _peer_entries(scores, table) if scores else []
    figures = [_figures(entry, "this run") for entry in ours]
    figures += [_figures(peer, SOURCE) | {"method": peer.key} for peer in theirs] or _published_means()
    numbers = pd.DataFrame(figures)
    sheet = Sheet.from_frame(
        f"Beside published methods on {describe_run(ours)}. Mean ± SD over records.",
        numbers,
        _COLUMNS,
        [_NOTE, *([] if theirs else [_MEANS_ONLY_NOTE]), *mark_notes(ours)],
        stubs=2,
        rule_by="source",
    )
    show(sheet)
    write_sheet(sheet, numbers.drop(columns="heading"), folder / "peers")
    if theirs:
        write_sheet(*_paired(ours, theirs), folder / "peers_paired")
    if twins := [(own, peer) for peer in theirs for own in ours if own.method == peer.method]:
        write_sheet(*_by_record(twins), folder / "peers_by_record")


def write_programs(table: pd.DataFrame, folder: Path, show: Show = show_nothing) -> dict[str, float]:
    """Write programs.*: each authors' program beside our version, on the leads that the program was given."""
    rows, lines, shown = primary_rows(table), [], []
    for name, program in PROGRAMS.items():
        theirs = rows[rows["method"] == name]
        if theirs.empty:
            continue
        ours = rows[(rows["method"] == program.our_version) & rows["channels"].isin(theirs["channels"])]
        both = pd.concat([theirs, ours])
        entries, f1 = entries_of(both), estimate(both, F1)["by_record"].tolist()
        tests = compare(both, F1, name).to_dict("records")
        line = {"program": name, "channels": theirs["channels"].iloc[0], "heading": entries[0].heading}
        lines.append(
            line | dict(zip(("program_f1", "our_f1"), f1, strict=False)) | (tests[0] if tests else {})
        )
        shown += entries
    if not lines:
        raise InputError(f"This report needs one of the methods {', '.join(PROGRAMS)}, on dataset={DATASET}.")
    numbers = pd.DataFrame(lines)
    columns: dict[str, Cell] = {
        "Program": "{heading}",
        "Leads": "{channels}",
        "Its F1 (%)": "{program_f1:.2f}",
    }
    if "our_f1" in numbers:
        columns |= {
            "Our version's (%)": "{our_f1:.2f}",
            **test_columns(numbers.dropna(subset="our_f1"), F1.form),
        }
    sheet = Sheet.from_frame(
        f"The authors' programs and our versions of their methods, on {rows['record'].nunique()} records of "
        f"{facts_of(DATASET).title}.",
        numbers,
        columns,
        [
            "F1 is the mean over records, as the authors give it. The difference is ours minus theirs as a "
            "mean over subjects, so it is not that of the two F1 columns. A dash means that we have no "
            "version of the method.",
            f"{TEST_NOTE} Each row is a family of its own, so the correction changes nothing here.",
            *mark_notes(shown),
        ],
        stubs=2,
    )
    show(sheet)
    write_sheet(sheet, numbers.drop(columns=["heading", "each"], errors="ignore"), folder / "programs")
    return {
        f"f1_difference_by_subject/{line['program']}": rounded(line["difference"])
        for line in lines
        if "difference" in line
    }


def _paired(ours: Sequence[Entry], theirs: Sequence[Entry]) -> tuple[Sheet, pd.DataFrame]:
    """Test each of our methods against each published one."""
    ours = [entry for entry in ours if not entry.oracle]
    rows = pd.concat(entry.rows for entry in ours)
    tests = pd.concat(
        compare(pd.concat([rows, peer.rows.assign(method=peer.key)]), measure, peer.key)
        for measure in (F1, MAE)
        for peer in theirs
    )
    headings = {own.method: own.heading for own in ours} | {peer.key: peer.heading for peer in theirs}
    stubs: dict[str, Cell] = {
        "Measure": lambda test: (F1 if test["measure"] == F1.key else MAE).header,
        "Method": lambda test: headings[test["method"]],
        "Reference": lambda test: headings[test["reference"]],
    }
    sheet = Sheet.from_frame(
        f"Paired differences from the published scores, on {describe_run(ours)}.",
        tests,
        stubs | test_columns(tests, F1.form),
        [f"Differences are the method minus the reference. {TEST_NOTE}", _NOTE, *mark_notes(ours)],
        stubs=len(stubs),
        rule_by="reference",
    )
    return sheet, tests.drop(columns="each")


def _by_record(twins: list[tuple[Entry, Entry]]) -> tuple[Sheet, pd.DataFrame]:
    """Set our version of each published method beside its published score in each record."""
    columns: dict[str, pd.Series[float]] = {}
    cells = [("Record", "{record}")]
    for own, peer in twins:
        ours, theirs = (_of_records(entry, F1.key) for entry in (own, peer))
        columns |= {own.method: ours, peer.key: theirs, f"{own.method}_difference": ours - theirs}
        cells.append((f"{method_label(own.method)}: here", f"{{{own.method}:.2f}}"))
        cells += [
            ("published", f"{{{peer.key}:.2f}}"),
            ("difference", f"{{{own.method}_difference:+.2f}}"),
        ]
    numbers = pd.DataFrame(columns).sort_index()
    with_mean = pd.concat([numbers, numbers.mean().to_frame("Mean").T]).rename_axis("record").reset_index()
    sheet = Sheet.from_frame(
        f"F1 (%) of each record on {describe_run([own for own, _ in twins])}.",
        with_mean.assign(is_mean=with_mean["record"] == "Mean"),
        cells,
        [_NOTE],
        span=3,
        rule_by="is_mean",
    )
    return sheet, numbers.reset_index()


def _peer_entries(path: Path, ours: pd.DataFrame) -> list[Entry]:
    """The peers on the records of our run, or nothing if their scores are not in the data folder."""
    if not path.is_file():
        return []
    try:
        scores = pd.read_csv(path, usecols=["record", "method", "F1", "MAE_ms"])
        scores = scores.astype({"F1": float, "MAE_ms": float})
    except ValueError as error:
        raise InputError(
            f"{path} must be a CSV file with the columns record, method, F1 and MAE_ms."
        ) from error
    if not scores["F1"].between(0, 1).all():
        raise InputError(f"{path} must give every F1 as a share from 0 to 1.")
    cases = ours[["record", "subject", "n_channels", *_SCORED_ALIKE]].drop_duplicates()
    rows = cases.merge(scores, on="record").rename(columns={"MAE_ms": "mae_ms"})
    methods = rows["method"].replace(_OUR_NAMES)
    rows = rows.assign(method=methods, f1=100 * rows["F1"], oracle=False)
    entries = entries_of(rows.reindex(columns=ours.columns)) if len(rows) else []
    return [replace(one, key=one.method + _PUBLISHED, suffix=f"{one.suffix}, published") for one in entries]


def _figures(entry: Entry, source: str) -> dict[str, Any]:
    f1, mae_ms = _of_records(entry, F1.key), _of_records(entry, MAE.key)
    means = estimate(entry.rows, [F1, MAE]).set_index("measure")["by_record"]
    return {
        "heading": entry.heading, **entry.identity, "source": source, "records": len(f1),
        "f1": means[F1.key], "mae_ms": means.get(MAE.key, math.nan),
        "f1_sd": f1.std(), "f1_median": f1.median(), "f1_worst": f1.min(), "mae_ms_sd": mae_ms.std(),
    }  # fmt: skip


def _of_records(entry: Entry, measure: str) -> "pd.Series[float]":
    return estimate(entry.rows, measure, "record").set_index("record")["by_record"].astype(float)


def _published_means() -> list[dict[str, object]]:
    known = published()
    return [
        {"heading": f"{method_label(row['method'])}, published", "method": row["method"] + _PUBLISHED,
         "source": SOURCE, "records": RECORDS, "f1": row["mean"]}
        for row in known[known["source"] == SOURCE].to_dict("records")
    ]  # fmt: skip
