"""Our four-channel scores on set A beside two methods that were published with scores for each record."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from fecgbench.analysis.scores import STANDARD_WINDOW_MS
from fecgbench.datasets.store import data_root
from fecgbench.errors import InputError
from fecgbench.report.entries import Entry, entries_of, mark_notes, mean_and_sd, method_label, setting
from fecgbench.report.paired import paired_tests, pairs_of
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
_COLUMNS: dict[str, Cell] = {
    "": "{heading}",
    "Source": "{source}",
    "Records": "{records}",
    "F1 (%)": lambda row: mean_and_sd(row["f1"], row["f1_sd"]),
    "Median F1": "{f1_median:.2f}",
    "Worst F1": "{f1_worst:.2f}",
    "MAE (ms)": lambda row: mean_and_sd(row["mae_ms"], row["mae_ms_sd"]),
}
_OUR_NAMES = {"powermf": "power_mf"}
_PUBLISHED = "_published"  # Keeps their figures apart from those of our methods of the same names.


def write_peers(
    table: pd.DataFrame, folder: Path, data_dir: str | None = None, show: Show = show_nothing
) -> None:
    """Write peers.*, and given their scores for each record, peers_paired.* and peers_by_record.*."""
    alike = (table[list(_SCORED_ALIKE)] == pd.Series(_SCORED_ALIKE)).all(axis=1)
    table = table[alike & (table["record"] != LEFT_OUT)]
    if table.empty:  # The run was overridden into one that the peers' figures say nothing about.
        return
    ours, theirs = entries_of(table), _peer_entries(data_root(data_dir) / PEERS_FILE, table)
    figures = [_figures(entry, "this run") for entry in ours]
    figures += [_figures(entry, SOURCE) for entry in theirs] or _published_means()
    numbers = pd.DataFrame(figures)
    sheet = Sheet.from_frame(
        f"Beside published methods on {setting(ours)}. Mean ± SD over records.",
        numbers,
        _COLUMNS,
        [_NOTE, *mark_notes(ours)],
        stubs=2,
        rule_by="source",
    )
    show(sheet)
    write_sheet(sheet, numbers.drop(columns="heading"), folder / "peers")
    if pairs := [pair for peer in theirs for pair in pairs_of([*ours, peer], [peer.method])]:
        write_sheet(*paired_tests(pairs, notes=[_NOTE]), folder / "peers_paired")
    if twins := [(own, peer) for peer in theirs for own in ours if own.method + _PUBLISHED == peer.method]:
        write_sheet(*_by_record(twins), folder / "peers_by_record")


def _by_record(twins: list[tuple[Entry, Entry]]) -> tuple[Sheet, pd.DataFrame]:
    """Our version of each published method beside its authors' scores."""
    columns: dict[str, pd.Series[float]] = {}
    cells = [("Record", "{record}")]
    for own, peer in twins:
        ours, theirs = (entry.records["f1"].droplevel("subject") for entry in (own, peer))
        columns |= {own.method: ours, peer.method: theirs, f"{own.method}_difference": ours - theirs}
        cells.append((f"{method_label(own.method)}: ours", f"{{{own.method}:.2f}}"))
        cells += [
            ("published", f"{{{peer.method}:.2f}}"),
            ("difference", f"{{{own.method}_difference:+.2f}}"),
        ]
    numbers = pd.DataFrame(columns).sort_index()
    with_mean = pd.concat([numbers, numbers.mean().to_frame("Mean").T]).rename_axis("record").reset_index()
    sheet = Sheet.from_frame(
        f"F1 (%) of each record on {setting([own for own, _ in twins])}.",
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
    return [
        replace(one, method=one.method + _PUBLISHED, heading=f"{one.heading}, published") for one in entries
    ]


def _figures(entry: Entry, source: str) -> dict[str, object]:
    f1, mae_ms = entry.records["f1"], entry.records["mae_ms"]
    return {
        "heading": entry.heading, **entry.identity, "source": source, "records": len(f1),
        "f1": f1.mean(), "f1_sd": f1.std(), "f1_median": f1.median(), "f1_worst": f1.min(),
        "mae_ms": mae_ms.mean(), "mae_ms_sd": mae_ms.std(),
    }  # fmt: skip


def _published_means() -> list[dict[str, object]]:
    known = published()
    return [
        {"heading": f"{method_label(row['method'])}, published", "method": row["method"] + _PUBLISHED,
         "source": SOURCE, "records": RECORDS, "f1": row["mean"]}
        for row in known[known["source"] == SOURCE].to_dict("records")
    ]  # fmt: skip
