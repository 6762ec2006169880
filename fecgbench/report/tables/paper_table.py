"""The paper's table: F1 and MAE for each channel set, then for the best, the median and the mean of them."""

import math
from collections.abc import Sequence

import pandas as pd

from fecgbench.report.tables.entries import MEASURES, ORACLE_MARK, Entry, mark_notes, mean_and_sd, setting
from fecgbench.report.tables.sheet import Bold, Sheet

BEST, MEDIAN, MEAN = "best", "median", "mean"
_SYMBOLS = {"f1": "F1", "mae_ms": "MAE"}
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
    """The cells of each measure and row behind their labels, ruled as in the paper."""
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
        title=f"Fetal beats on {setting(entries)}. Mean ± SD over records.",
        header=["", "channels", *(entry.heading for entry in entries)],
        rows=stubbed_rows(cells),
        notes=([_ROWS_NOTE] if several_sets else []) + mark_notes(entries, oracle_rows=several_sets),
        stubs=2,
    )
    wide.columns = pd.Index([f"{entry.heading} {name}" for entry in entries for name in ("mean", "SD")])
    wide.insert(0, "channels", [row_label(*key) for key in order])
    wide.insert(0, "measure", [MEASURES[measure] for measure, _ in order])
    return sheet, wide


def _cells(entries: Sequence[Entry], means: list[float], sds: list[float], higher_wins: bool) -> list[str]:
    """The best of the blind methods at each window is bold."""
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
