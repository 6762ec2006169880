"""The `leaderboard` experiment: every method by every question, from the other experiments' rows."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from fecgbench.analysis.scores.statistics import CONFIDENCE_PERCENT, subject_mean
from fecgbench.errors import InputError
from fecgbench.report.plots.leaderboard import draw_leaderboard
from fecgbench.report.tables import events
from fecgbench.report.tables.entries import IN_SAMPLE_MARK, IN_SAMPLE_NOTE, Entry, number
from fecgbench.report.tables.labels import method_label
from fecgbench.report.tables.sheet import Bold, Sheet, write_sheet


class _Measure(NamedTuple):
    header: str
    rows: str
    """Which it is taken from, as a query."""
    value: Callable[[pd.DataFrame], float]
    form: str
    best: Callable[[pd.Series], float] = pd.Series.max


def _pooled(name: str) -> Callable[[pd.DataFrame], float]:
    return lambda rows: events.pooled(rows)[name]


def _odd_beats_kept(rows: pd.DataFrame) -> float:
    """Each rhythm counts alike, or bigeminy would outweigh the rest."""
    return float(pd.Series([events.pooled(one)["kept_percent"] for _, one in rows.groupby("rhythm")]).mean())


def _set_a(leads: int) -> str:
    return f"dataset == 'cinc2013' and n_channels == {leads}"


_MEASURES = {
    "f1_one_lead": _Measure("F1, 1 lead", _set_a(1), _pooled("f1"), ".1f"),
    "f1_two_leads": _Measure("F1, 2 leads", _set_a(2), _pooled("f1"), ".1f"),
    "f1_four_leads": _Measure("F1, 4 leads", _set_a(4), _pooled("f1"), ".1f"),
    "odd_beats_kept": _Measure(
        "Odd beats kept, %", f"rhythm in {events.ODD_RHYTHMS}", _odd_beats_kept, ".0f"
    ),
    "invented_per_1000": _Measure(
        "Invented per 1000", "rhythm.notna()", _pooled("invented_per_1000"), ".0f", pd.Series.min
    ),
    "waveform_db": _Measure("Waveform, dB", "size == 1", _pooled("ser_db"), ".1f"),
    "false_fetuses": _Measure("False fetuses", "size == 0", _pooled("fetal_detected"), ".0f", pd.Series.min),
    "cpu_s": _Measure("CPU, s", _set_a(2), _pooled("cpu_s"), ".2f", pd.Series.min),
}
_RANKED_BY = ["f1_two_leads", "f1_four_leads", "f1_one_lead", "odd_beats_kept"]


def write(table: pd.DataFrame, folder: Path, version: int = 1) -> dict[str, float]:
    table = table.assign(**{name: math.nan for name in ("rhythm", "size") if name not in table})
    chosen = {key: table.query(measure.rows, engine="python") for key, measure in _MEASURES.items()}
    entries = {key: events.contenders(rows) for key, rows in chosen.items() if len(rows)}
    if not entries:
        raise InputError("The leaderboard needs rows of cinc2013, or of transplant by rhythm or size.")
    figures = pd.DataFrame(_figure(key, entry) for key, own in entries.items() for entry in own)
    values = figures.pivot(index="method", columns="measure", values="value").reindex(columns=list(_MEASURES))
    methods = list(values.sort_values(_RANKED_BY, ascending=False).index)

    cells = {key: _cells(_MEASURES[key], figures[figures["measure"] == key]) for key in entries}
    rows = [[method_label(method), *(own.get(method, "–") for own in cells.values())] for method in methods]
    headers = {key: _MEASURES[key].header for key in entries}
    notes = [
        _legend(chosen),
        *events.failure_notes(table),
        *[IN_SAMPLE_NOTE] * bool(figures["in_sample"].any()),
    ]
    sheet = Sheet(
        f"Every method under the same rules, in protocol version {version}.",
        ["", *headers.values()],
        rows,
        notes,
    )
    write_sheet(sheet, figures, folder / "leaderboard")
    note = " ".join(
        [*notes, f"Lines are {CONFIDENCE_PERCENT}% intervals over women; pale bars are in-sample."]
    )
    draw_leaderboard(figures, methods, headers, note, folder / "leaderboard")
    known = figures.dropna(subset="value")
    return dict(zip(known["measure"] + "/" + known["method"], known["value"].round(2), strict=True))


def _figure(key: str, entry: Entry) -> dict[str, Any]:
    measure, f1 = _MEASURES[key], entry.records["f1"]
    subjects = f1.index.get_level_values("subject")
    low, high = subject_mean(f1, subjects)[1:3] if key.startswith("f1") else (math.nan, math.nan)
    value = measure.value(entry.rows)
    return {
        "method": entry.method,
        "measure": key,
        "value": value,
        "shown": number(value, measure.form),
        "low": low,
        "high": high,
        "cases": len(entry.rows),
        "in_sample": entry.in_sample and key != "cpu_s" and not math.isnan(value),
    }


def _cells(measure: _Measure, figures: pd.DataFrame) -> dict[str, str]:
    best = number(measure.best(figures["value"]), measure.form)
    return {
        method: (Bold if shown == best != "–" else str)(shown + IN_SAMPLE_MARK * marked)
        for method, shown, marked in zip(
            figures["method"], figures["shown"], figures["in_sample"], strict=True
        )
    }


def _legend(chosen: dict[str, pd.DataFrame]) -> str:
    records = {key: rows["record"].nunique() for key, rows in chosen.items()}
    return (
        f"F1 (%) is the mean over {records['f1_two_leads']} records of set A and every choice of leads, "
        "and CPU the time for a two-lead minute. The rest is from a known fetus in real noise, on two leads. "
        "Odd beats are its early beats and pauses. Invented beats are per 1000 true ones, and a method that "
        "reports little also invents little. Waveform is the signal-to-error ratio. False fetuses are those "
        f"reported in {records['false_fetuses']} cases that have none. Proposed is the paper's method. "
        "A dash was not run, or does not apply."
    )
