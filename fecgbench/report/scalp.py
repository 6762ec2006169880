"""The `scalp` experiment: each method's intervals and average beat against adfecgdb's scalp lead."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fecgbench.analysis.delineation.average_beat import average_beat
from fecgbench.analysis.intervals import average_intervals
from fecgbench.analysis.waves.lead_average import lead_average
from fecgbench.analysis.waves.measurement import measure
from fecgbench.datasets.adfecgdb import Adfecgdb
from fecgbench.io.safe_text import write_csv
from fecgbench.methods.extraction import extract
from fecgbench.methods.maternal_beats import with_mother
from fecgbench.methods.registry import method_module
from fecgbench.report.plots.agreement import INTERVALS, LIMIT_SDS, draw_agreement
from fecgbench.report.plots.style import FETAL_COLOUR, INPUT_COLOUR, save_png_and_pdf, styled
from fecgbench.report.plots.waveforms import page_figure
from fecgbench.report.tables.labels import method_label
from fecgbench.report.tables.sheet import Sheet, write_sheet
from fecgbench.values import Extraction, Floats, Indices

_READINGS = {
    "leads": "Read on the leads at the method's beats, as for a user's recording.",
    "wave": "Read on the method's own fetal wave, which hides its noise.",
}
_SECONDS = 60
_CYCLE_MS = np.arange(-180, 300)  # From the R peak: the P wave to the T end, at these fetuses' rates.
_BESIDE_QRS = np.abs(_CYCLE_MS) > 40
_SHOWN_HEIGHT = 0.45  # Of the QRS complex, so that P and T can be seen.


@dataclass(frozen=True, eq=False)
class Minute:
    record: str
    number: int
    leads: Floats
    fs: float
    scalp_intervals: dict[str, float]
    scalp_beat: Floats


def write(
    folder: Path, methods: Sequence[str], minutes: int | None = None, data_dir: str | None = None
) -> dict[str, float]:
    """`minutes` limits each record to its first ones."""
    for method in methods:
        method_module(method)  # A misspelt name is the user's mistake, not a failure of the method.
    cases = list(_minutes(Adfecgdb(data_dir), minutes))
    results = [(minute, method, *compare(minute, method)) for method in methods for minute in cases]
    table = pd.DataFrame(
        {"method": method, "record": minute.record, "minute": minute.number, **row}
        for minute, method, rows, _ in results
        for row in rows
    )
    write_csv(table, folder / "minutes.csv")
    setting = (
        f"{len(cases)} minutes of {table['record'].nunique()} fetuses, on all abdominal leads. "
        "The scalp lead's marks are model-labelled. In-sample for Matched, and for the reading on the leads."
    )
    summary = summarise(table)
    for reading, how in _READINGS.items():
        part = summary[summary["reading"] == reading]
        write_sheet(_interval_sheet(part, [how, setting]), part, folder / f"intervals_on_{reading}")
        groups = table[table["reading"] == reading].groupby("method", sort=False)
        rows = {method_label(str(method)): group for method, group in groups}
        draw_agreement(rows, "scalp", f"{how} {setting}", folder / f"bland_altman_on_{reading}")
    _write_likeness(table[table["reading"] == "wave"], folder, setting)
    _draw_beats([(minute, method, beat) for minute, method, _, beat in results if minute.number == 1], folder)
    return {
        "{method}/{reading}/{interval}/".format_map(row) + name: row[name]
        for row in summary.to_dict("records")
        for name in ("both", "agree_percent")
        if np.isfinite(row[name])
    }


def compare(minute: Minute, method: str) -> tuple[list[dict[str, Any]], Floats]:
    """A row for each of the readings, and the average beat of the method's wave."""
    try:
        found, error = extract(minute.leads, minute.fs, method), ""
    except Exception as failure:
        found, error = Extraction(np.zeros(0, np.int64), fetal_detected=False), repr(failure)
    average = lead_average(minute.leads, minute.fs, with_mother(minute.leads, minute.fs, found))
    measures = measure(average).measures if average else {}
    on_leads = {name: given.value for name, given in measures.items() if given}
    beats = found.fetal_beats if found.fetal_detected and len(found.fetal_ecg) else found.fetal_beats[:0]
    beat = _upright_beat(found.fetal_ecg, minute.fs, beats)
    on_wave = average_intervals(found.fetal_ecg, minute.fs, beats)
    likeness = {
        "correlation": _correlation(beat, minute.scalp_beat),
        "correlation_beside_qrs": _correlation(beat[_BESIDE_QRS], minute.scalp_beat[_BESIDE_QRS]),
    }
    truth = {f"{name}_true": minute.scalp_intervals[name] for name in INTERVALS}
    rows = [
        {
            "reading": reading,
            **{name: values.get(name, math.nan) for name in INTERVALS},
            **truth,
            "error": error,
        }
        for reading, values in zip(_READINGS, (on_leads, on_wave), strict=True)
    ]
    return [rows[0], rows[1] | likeness], beat


def summarise(table: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for (method, reading), group in table.groupby(["method", "reading"], sort=False):
        for name, (_, tolerance) in INTERVALS.items():
            difference = (group[name] - group[f"{name}_true"]).dropna()
            rows.append({
                "method": method, "reading": reading, "interval": name, "given": group[name].count(),
                "both": len(difference), "agree_percent": 100 * (difference.abs() <= tolerance).mean(),
                "bias_ms": difference.mean(), "limit_ms": LIMIT_SDS * difference.std(),
            })  # fmt: skip
    return pd.DataFrame(rows)


def _minutes(dataset: Adfecgdb, most: int | None) -> Iterator[Minute]:
    for name in dataset.names():
        case, scalp = dataset.load(name), dataset.scalp_lead(name)
        assert case.fetal_beats is not None
        fs, size = case.recording.fs, round(_SECONDS * case.recording.fs)
        for number, start in enumerate(range(0, len(scalp) - size + 1, size)[:most], 1):
            span, beats = slice(start, start + size), case.fetal_beats - start
            truth = scalp[span], fs, beats[(beats >= 0) & (beats < size)]
            leads = case.recording.signals[:, span]
            yield Minute(name, number, leads, fs, average_intervals(*truth), _upright_beat(*truth))


def _upright_beat(ecg: Floats, fs: float, beats: Indices) -> Floats:
    """The average beat over _CYCLE_MS, with its largest deflection at 0 ms and of height 1. Zero for none."""
    average = average_beat(ecg, fs, beats)
    if average is None:
        return np.zeros(len(_CYCLE_MS))
    peak = int((np.abs(average.samples) * (np.abs(average.time_ms) <= 50)).argmax())
    beat = np.interp(_CYCLE_MS, average.time_ms - average.time_ms[peak], average.samples)
    return np.asarray(beat / (average.samples[peak] or 1))


def _correlation(first: Floats, second: Floats) -> float:
    return float(np.corrcoef(first, second)[0, 1]) if first.std() and second.std() else 0.0


def _interval_sheet(summary: pd.DataFrame, notes: list[str]) -> Sheet:
    forms = {"given": "d", "both": "d", "agree_percent": ".0f", "bias_ms": "+.1f", "limit_ms": ".1f"}
    rows = [
        [method_label(row["method"]), INTERVALS[row["interval"]][0]]
        + [format(row[name], form) if np.isfinite(row[name]) else "–" for name, form in forms.items()]
        for row in summary.to_dict("records")
    ]
    header = ["Method", "Interval", "Given", "Scalp gives it too", "Agree, %", "Bias, ms", "Limits, ± ms"]
    limits = ", ".join(f"{label} within {tolerance} ms" for label, tolerance in INTERVALS.values())
    agreement = f"Agreement is {limits}. The limits are {LIMIT_SDS} standard deviations of the difference."
    return Sheet("Intervals against the scalp lead, in minutes.", header, rows, [*notes, agreement], stubs=2)


def _write_likeness(table: pd.DataFrame, folder: Path, setting: str) -> None:
    summary = table.groupby("method", sort=False, as_index=False).agg(
        correlation=("correlation", "median"),
        correlation_beside_qrs=("correlation_beside_qrs", "median"),
        failed=("error", lambda errors: (errors != "").sum()),
    )
    rows = [
        [method_label(method), f"{whole:.2f}", f"{beside:.2f}", str(failed)]
        for method, whole, beside, failed in summary.itertuples(index=False)
    ]
    note = "A minute without a fetal wave counts as 0. The scalp is another lead, so 1 is out of reach."
    title = "The average beat's correlation with the scalp lead's: medians."
    header = ["Method", "Whole beat", "Beside the QRS", "Failed"]
    write_sheet(Sheet(title, header, rows, [note, setting]), summary, folder / "average_beat")


@styled()
def _draw_beats(beats: Sequence[tuple[Minute, str, Floats]], folder: Path) -> None:
    methods = list(dict.fromkeys(method for _, method, _ in beats))
    figure = page_figure(
        0.8 + 0.85 * len(methods),
        "The average beat in each record's first minute: the scalp lead in grey, the method's own wave in "
        "colour. Each is scaled to an R peak of 1, which is cut off so that P and T show.",
    )
    panels = figure.subplots(
        len(methods), len(beats) // len(methods), sharex=True, sharey=True, squeeze=False
    )
    for axes, (minute, method, beat) in zip(panels.flat, beats, strict=True):
        axes.plot(_CYCLE_MS, minute.scalp_beat, color=INPUT_COLOUR, linewidth=0.7, alpha=0.6)
        if beat.any():
            axes.plot(_CYCLE_MS, beat, color=FETAL_COLOUR, linewidth=0.8)
        axes.set(xlabel="Time, ms", ylabel=method_label(method), ylim=(-_SHOWN_HEIGHT / 3, _SHOWN_HEIGHT))
        axes.set_title(minute.record if method == methods[0] else "")
        axes.label_outer()
    save_png_and_pdf(figure, folder / "average_beats")
