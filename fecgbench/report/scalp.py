"""The `scalp` experiment: each method's intervals and average beat against adfecgdb's scalp lead."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fecgbench.analysis.delineation import average_beat
from fecgbench.analysis.intervals import average_intervals
from fecgbench.analysis.lead_average import lead_average
from fecgbench.analysis.measurement import measure
from fecgbench.analysis.rate_agreement import LIMIT_SDS
from fecgbench.analysis.waveform_scores import pasted_beats
from fecgbench.datasets.adfecgdb import Adfecgdb
from fecgbench.datasets.facts import facts_of, reads
from fecgbench.io.safe_text import write_csv
from fecgbench.report.entries import IN_SAMPLE_MARK, IN_SAMPLE_NOTE, ORACLE_MARK, method_label, tuned_on
from fecgbench.report.estimates import estimate
from fecgbench.report.sheet import Cell, Sheet, write_sheet
from fecgbench.report.strips import MethodOption, Variant
from fecgbench.report.style import FETAL_COLOUR, INPUT_COLOUR, page_figure, save_png_and_pdf, styled
from fecgbench.report.waves import INTERVALS, agreement_with_truth
from fecgbench.values import Extraction, Floats, Indices

_DATASET = "adfecgdb"
_READINGS = {"leads": "On the leads", "wave": "On the method's wave"}
_READINGS_NOTE = (
    "On the leads, the intervals are measured in the abdominal leads at the method's beats, as for a user's "
    "recording. That measurement was developed on these records. On the method's wave, they are measured in "
    "its fitted fetal ECG, which looks clean even where the recording is noisy."
)
_SCALP_NOTE = "The scalp lead's intervals are model-labelled."
_COLOURS = ("black", FETAL_COLOUR)  # One for each reading.
_LIKENESS = ("beat_correlation", "correlation_beside_qrs")
_NULL = f"Null{ORACLE_MARK}"
_SECONDS = 60
_CYCLE_MS = np.arange(-180, 300)  # From the R peak: the P wave to the T end, at these fetuses' rates.
_OUTSIDE_QRS = np.abs(_CYCLE_MS) > 40
_PEAK_WITHIN_MS = 50  # The R peak lies this near the beats' mark.
_SHOWN_HEIGHT = 0.45  # The R peak is cut off at this share, so that P and T can be seen.


@dataclass(frozen=True, eq=False)
class Minute:
    """A minute of a record's abdominal leads, and what its scalp lead shows."""

    record: str
    subject: str
    number: int
    leads: Floats
    fs: float
    scalp_intervals: dict[str, float]
    scalp_beat: Floats


@reads(_DATASET)
def write(
    folder: Path, methods: Sequence[MethodOption], minutes: int | None = None, data_dir: str | None = None
) -> dict[str, float]:
    """Compare each method with the scalp lead in every minute, or in each record's first `minutes`."""
    variants = [*map(Variant.of, methods)]
    cases = list(_minutes(Adfecgdb(data_dir), minutes))
    results = [(minute, method.label, *_compare(minute, method)) for method in variants for minute in cases]
    table = pd.DataFrame(
        {"method": method, "record": minute.record, "subject": minute.subject, "minute": minute.number, **row}
        for minute, method, rows, _ in results
        for row in rows
    )
    write_csv(table, folder / "minutes.csv")
    setting = (
        f"The cases are {len(cases)} minutes of {table['record'].nunique()} records of "
        f"{facts_of(_DATASET).title}, on all abdominal leads."
    ) + f" {IN_SAMPLE_NOTE}" * any(_DATASET in tuned_on(method.label) for method in variants)
    summary = _summarise(table)
    write_sheet(_interval_sheet(summary, setting), summary, folder / "intervals")
    _draw_differences(table, setting, folder)
    null = pd.DataFrame(
        {"method": _NULL, "record": minute.record, "subject": minute.subject, "error": ""}
        | _likeness(_null_beat(minute), minute)
        for minute in cases
    )
    _write_likeness(pd.concat([table[table["reading"] == "wave"], null]), folder, setting)
    first = variants[0].label
    firsts = [(minute, beat) for minute, method, _, beat in results if (minute.number, method) == (1, first)]
    _draw_average_beats(firsts, first, folder)
    return {
        "{method}/{reading}/{interval}/".format_map(row) + name: row[name]
        for row in summary.to_dict("records")
        for name in ("both", "agree_percent")
        if np.isfinite(row[name])
    }


def _compare(minute: Minute, method: Variant) -> tuple[list[dict[str, Any]], Floats]:
    """Return a row for each of the readings, and the average beat of the method's wave."""
    try:
        found, error = method.extract(minute.leads, minute.fs), ""
    except Exception as failure:
        found, error = Extraction(np.zeros(0, np.int64), fetal_detected=False), repr(failure)
    average = lead_average(minute.leads, minute.fs, found)
    measures = measure(average).measures if average else {}
    on_leads = {name: given.value for name, given in measures.items() if given}
    beats = found.fetal_beats if found.fetal_detected and len(found.fetal_ecg) else found.fetal_beats[:0]
    beat = _upright_beat(found.fetal_ecg, minute.fs, beats)
    on_wave = average_intervals(found.fetal_ecg, minute.fs, beats)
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
    return [rows[0], rows[1] | _likeness(beat, minute)], beat


def _likeness(beat: Floats, minute: Minute) -> dict[str, float]:
    parts = (np.ones_like(_OUTSIDE_QRS), _OUTSIDE_QRS)
    return {
        key: _correlation(beat[part], minute.scalp_beat[part])
        for key, part in zip(_LIKENESS, parts, strict=True)
    }


def _null_beat(minute: Minute) -> Floats:
    """Return the other fetuses' average beat, at the sign and lag that fit this scalp lead best."""
    size = len(_CYCLE_MS)
    wave = pasted_beats(
        np.array([_PEAK_WITHIN_MS - _CYCLE_MS[0]]), size + 2 * _PEAK_WITHIN_MS, 1000, minute.subject
    )
    fits = np.correlate(wave, minute.scalp_beat - minute.scalp_beat.mean(), "valid")
    start = int(np.abs(fits).argmax())
    return np.asarray(np.sign(fits[start]) * wave[start : start + size])


def _summarise(table: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for (method, reading), group in table.groupby(["method", "reading"], sort=False):
        for name, (_, tolerance) in INTERVALS.items():
            difference = (group[name] - group[f"{name}_true"]).dropna()
            bias, _, upper, *_ = agreement_with_truth(group, name)
            rows.append({
                "method": method, "reading": reading, "interval": name, "given": group[name].count(),
                "both": len(difference), "agree_percent": 100 * (difference.abs() <= tolerance).mean(),
                "bias_ms": bias, "limit_ms": upper - bias,
            })  # fmt: skip
    return pd.DataFrame(rows)


def _minutes(dataset: Adfecgdb, most: int | None) -> Iterator[Minute]:
    for name in dataset.names():
        case = dataset.load(name)
        scalp = case.scalp_ecg
        assert case.fetal_beats is not None and scalp is not None
        fs, size = case.recording.fs, round(_SECONDS * case.recording.fs)
        for number, start in enumerate(range(0, len(scalp) - size + 1, size)[:most], 1):
            span, beats = slice(start, start + size), case.fetal_beats - start
            truth = scalp[span], fs, beats[(beats >= 0) & (beats < size)]
            leads = case.recording.signals[:, span]
            shown = average_intervals(*truth), _upright_beat(*truth)
            yield Minute(name, case.subject, number, leads, fs, *shown)


def _upright_beat(ecg: Floats, fs: float, beats: Indices) -> Floats:
    """Return the average beat over _CYCLE_MS, with its largest deflection 1 at 0 ms. Zero for none."""
    average = average_beat(ecg, fs, beats)
    if average is None:
        return np.zeros(len(_CYCLE_MS))
    peak = int((np.abs(average.samples) * (np.abs(average.time_ms) <= _PEAK_WITHIN_MS)).argmax())
    beat = np.interp(_CYCLE_MS, average.time_ms - average.time_ms[peak], average.samples)
    return np.asarray(beat / (average.samples[peak] or 1))


def _correlation(first: Floats, second: Floats) -> float:
    return float(np.corrcoef(first, second)[0, 1]) if first.std() and second.std() else 0.0


def _heading(method: str) -> str:
    return method_label(method) + IN_SAMPLE_MARK * (_DATASET in tuned_on(method))


def _interval_sheet(summary: pd.DataFrame, setting: str) -> Sheet:
    columns: dict[str, Cell] = {
        "Measured": lambda row: _READINGS[row["reading"]],
        "Interval": lambda row: INTERVALS[row["interval"]][0],
        "Method": lambda row: _heading(row["method"]),
        "Minutes with it": "{given}", "On the scalp too": "{both}", "Agree (%)": "{agree_percent:.0f}",
        "Bias (ms)": "{bias_ms:+.1f}", "Limits (± ms)": "{limit_ms:.1f}",
    }  # fmt: skip
    limits = ", ".join(f"{label} within {tolerance} ms" for label, tolerance in INTERVALS.values())
    agreement = (
        f"{_SCALP_NOTE} Agreement is {limits}. The limits are {LIMIT_SDS} standard deviations of the "
        "difference, allowing for the repeated minutes of one subject (Bland and Altman 2007)."
    )
    return Sheet.from_frame(
        "Each minute's intervals from the abdomen, minus those from the fetal scalp.",
        summary.sort_values(["reading", "interval"], kind="stable"),
        columns,
        [_READINGS_NOTE, agreement, setting],
        stubs=3,
        rule_by="interval",
    )


def _write_likeness(table: pd.DataFrame, folder: Path, setting: str) -> None:
    medians = estimate(table.assign(oracle=False, window_ms=0), _LIKENESS).set_index(["measure", "method"])
    first = medians.loc[_LIKENESS[0]]
    summary = pd.DataFrame({f"median_{key}": medians.loc[key, "median"] for key in _LIKENESS})
    summary = summary.assign(failed=first["failed"]).reset_index()
    columns: dict[str, Cell] = {
        "Method": lambda row: _heading(row["method"]), "Whole beat": "{median_beat_correlation:.2f}",
        "Without the QRS": "{median_correlation_beside_qrs:.2f}", "Failed": "{failed}",
    }  # fmt: skip
    note = (
        "A minute without a fetal wave counts as 0. The scalp is another lead, so 1 is out of reach. The "
        "null is the average scalp beat of the other fetuses, which knows nothing of this one. "
        f"{ORACLE_MARK} Oracle: its sign and lag were chosen with the scalp lead."
    )
    title = "The median correlation of a minute's average beat with that of the scalp lead."
    write_sheet(Sheet.from_frame(title, summary, columns, [note, setting]), summary, folder / "average_beat")


@styled()
def _draw_differences(table: pd.DataFrame, setting: str, folder: Path) -> None:
    methods = list(table["method"].unique())
    figure = page_figure(
        2.1 + 0.35 * len(methods),
        "A dot is a minute, measured on the leads (black) or on the method's wave (orange). The grey band "
        f"counts as agreement. {_READINGS_NOTE} {_SCALP_NOTE} {setting}",
        "Do the intervals from the abdomen agree with those from the scalp?",
    )
    panels = figure.subplots(1, len(INTERVALS), sharey=True)
    for axes, (name, (label, tolerance)) in zip(panels, INTERVALS.items(), strict=True):
        axes.axvspan(-tolerance, tolerance, color=INPUT_COLOUR, alpha=0.12, linewidth=0)
        for reading, shift, colour in zip(_READINGS, (-0.15, 0.15), _COLOURS, strict=True):
            rows = table[table["reading"] == reading]
            places = rows["method"].map(methods.index) + shift
            axes.scatter(rows[name] - rows[f"{name}_true"], places, 8, colour, alpha=0.6, lw=0)
        axes.set(title=label, xlabel="Abdomen − scalp (ms)", xmargin=0.15, ylim=(len(methods) - 0.5, -0.5))
        axes.set_yticks(range(len(methods)), map(_heading, methods))
        axes.tick_params(axis="y", length=0)
    save_png_and_pdf(figure, folder / "intervals")


@styled()
def _draw_average_beats(beats: Sequence[tuple[Minute, Floats]], method: str, folder: Path) -> None:
    figure = page_figure(
        2.5,
        "The average beat in each record's first minute: the scalp lead in grey, and the wave of "
        f"{method_label(method)} in colour. Each is scaled to an R peak of 1, which is cut off so that P and "
        "T show. The two are different leads, so their heights need not agree.",
        "Do the P and T waves lie where the scalp lead has them?",
    )
    panels = figure.subplots(1, len(beats), sharex=True, sharey=True, squeeze=False)[0]
    for axes, (minute, beat) in zip(panels, beats, strict=True):
        axes.plot(_CYCLE_MS, minute.scalp_beat, color=INPUT_COLOUR, linewidth=0.7, alpha=0.6)
        if beat.any():
            axes.plot(_CYCLE_MS, beat, color=FETAL_COLOUR, linewidth=0.8)
        axes.set(title=minute.record, xlabel="Time (ms)", ylim=(-_SHOWN_HEIGHT / 3, _SHOWN_HEIGHT))
    panels[0].set_ylabel("Share of the R peak")
    save_png_and_pdf(figure, folder / "average_beats")
