"""The `arrhythmia` experiment. With no beat labels there is no F1: only strips, RR plots and agreement."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

from fecgbench.analysis.scores import STANDARD_WINDOW_MS, match_beats
from fecgbench.datasets.base import Dataset
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.io.safe_text import write_csv
from fecgbench.report import strips
from fecgbench.report.entries import method_label
from fecgbench.report.sheet import Cell, Sheet, write_sheet
from fecgbench.report.strips import MethodOption, Variant, gives_verdict
from fecgbench.report.style import method_colour, page_figure, save_png_and_pdf, styled
from fecgbench.values import Case, Floats, Indices

LeadPair = tuple[int, ...]

_STRIP_S = 6.0
_CAUTION = (
    f"Agreement is the share of two pairs' beats that lie within {STANDARD_WINDOW_MS:g} ms of one another. "
    "It is not accuracy: pairs share leads, and can agree on a wrong rhythm."
)


@dataclass(frozen=True, eq=False)
class _Survey:
    """One method on every pair of a record's leads."""

    method: str
    pairs: dict[LeadPair, strips.Separated]
    agreement: Floats
    """Pairs × pairs, in percent, with NaN on the diagonal."""


def write(
    folder: Path,
    dataset: Dataset,
    methods: Sequence[MethodOption],
    paper: Mapping[str, Sequence[int]],
    seconds: float,
) -> dict[str, float]:
    """Draw each record's strips and RR intervals, and tabulate how well its pairs of leads agree.

    `paper` gives the records to draw and their channels. If none is present, those present are drawn.
    Only the first `seconds` of a record are used.
    """
    variants, present, rows = [*map(Variant.of, methods)], dataset.names(), []
    for name in [name for name in paper if name in present] or present:
        case = _first_seconds(dataset.load(name), seconds)
        surveys = [_survey(case, method) for method in variants]
        pair = tuple(paper[name]) if name in paper else _most_typical(surveys)
        _draw_strips(case, pair, surveys, folder)
        _draw_rhythm(case, pair, surveys, folder)
        rows += [{"record": name, **row} for survey in surveys for row in _rows(survey)]
    table = pd.DataFrame(rows)
    write_csv(table, folder / "pairs.csv")
    summary = table.groupby(["record", "method"], sort=False, as_index=False).agg(
        pairs=("channels", "size"),
        fetus_detected=("fetal_detected", "sum"),
        own_verdict=("own_verdict", "any"),
        agreement_percent=("agreement_percent", "mean"),
        lowest_bpm=("bpm", "min"),
        highest_bpm=("bpm", "max"),
    )
    summary["fetus_detected"] = summary["fetus_detected"].where(summary.pop("own_verdict"))
    write_sheet(_sheet(summary, seconds), summary, folder / "agreement")
    return {
        f"{row['method']}/{row['record']}/agreement_percent": row["agreement_percent"]
        for row in summary.to_dict("records")
    }


def agreement_percent(first: Indices, second: Indices) -> float:
    """Return the share of two series' beats that match. Both are at the working rate."""
    return 200 * len(match_beats(first, second, STANDARD_WINDOW_MS)[0]) / max(1, len(first) + len(second))


def _first_seconds(case: Case, seconds: float) -> Case:
    signals = case.recording.signals[:, : round(seconds * case.recording.fs)]
    return replace(case, recording=replace(case.recording, signals=signals))


def _survey(case: Case, method: Variant) -> _Survey:
    channels = range(1, len(case.recording.signals) + 1)
    pairs: dict[LeadPair, strips.Separated] = {
        pair: strips.separated_by(method, strips.resampled_leads(case, pair))
        for pair in combinations(channels, 2)
    }
    beats = [separated.found.fetal_beats for separated in pairs.values()]
    agreement = np.full((len(beats), len(beats)), np.nan)
    for i, j in combinations(range(len(beats)), 2):
        agreement[i, j] = agreement[j, i] = agreement_percent(beats[i], beats[j])
    return _Survey(method.label, pairs, agreement)


def _most_typical(surveys: list[_Survey]) -> LeadPair:
    """Return the pair that agrees best with the others, over all methods."""
    return list(surveys[0].pairs)[int(np.nanmean([s.agreement for s in surveys], axis=(0, 1)).argmax())]


def _label(pair: LeadPair) -> str:
    return "+".join(map(str, pair))


def _rows(survey: _Survey) -> list[dict[str, object]]:
    return [
        {
            "method": survey.method,
            "channels": _label(pair),
            "fetal_detected": separated.found.fetal_detected,
            "own_verdict": gives_verdict(separated.found),
            "bpm": 60 * WORKING_FS * len(separated.found.fetal_beats) / len(separated.lead),
            "agreement_percent": np.nanmean(agreement),
        }
        for (pair, separated), agreement in zip(survey.pairs.items(), survey.agreement, strict=True)
    ]


def _sheet(summary: pd.DataFrame, seconds: float) -> Sheet:
    columns: dict[str, Cell] = {
        "Record": "{record}",
        "Method": lambda row: method_label(row["method"]),
        "Pairs with a fetus reported": "{fetus_detected:.0f} of {pairs}",
        "Mean agreement (%)": "{agreement_percent:.1f}",
        "Range of the pairs' rates (bpm)": "{lowest_bpm:.0f} to {highest_bpm:.0f}",
    }
    title = f"Agreement between the beats found in each pair of abdominal leads, in the first {seconds:g} s."
    notes = [_CAUTION, "A dash is a method with no verdict of its own."]
    return Sheet.from_frame(title, summary, columns, notes, stubs=2)


def _title(survey: _Survey, pair: LeadPair) -> str:
    verdict = "" if survey.pairs[pair].found.fetal_detected else " (no fetus detected: a guess)"
    return f"{method_label(survey.method)}, leads {_label(pair)}{verdict}"


@styled()
def _draw_strips(case: Case, pair: LeadPair, surveys: list[_Survey], folder: Path) -> None:
    shown = [survey.pairs[pair] for survey in surveys]
    span = strips.most_irregular([one.found.fetal_beats for one in shown], len(shown[0].lead), _STRIP_S)
    figure = page_figure(
        0.9 + 2.3 * len(surveys),
        f"Record {case.name}, where the detected beats are most irregular; there are no reference beats. "
        "Where an estimated wave is smaller than the noise, it comes from other beats, and says nothing "
        "about the beat in which it is drawn.",
    )
    panels = figure.subplots(2 * len(surveys), sharex=True)
    for survey, separated, top, bottom in zip(surveys, shown, panels[::2], panels[1::2], strict=True):
        strips.draw_mother(top, separated, span)
        strips.draw_fetus(bottom, separated, span)
        strips.draw_beats(bottom, separated.found.fetal_beats, span, "black", "Detected fetal beat")
        top.set_title(_title(survey, pair), loc="left")
    strips.label_stack(panels, case)
    save_png_and_pdf(figure, folder / f"{case.name}_strips")


@styled()
def _draw_rhythm(case: Case, pair: LeadPair, surveys: list[_Survey], folder: Path) -> None:
    figure = page_figure(
        1.0 + 1.5 * len(surveys),
        "Each dot is the time since the detected beat before. There are no reference beats, so a long "
        "interval may be a pause or a missed beat.",
        f"Which rhythm does each method report in {case.name}?",
    )
    panels = figure.subplots(len(surveys), sharex=True, sharey=True, squeeze=False)[:, 0]
    for survey, axes in zip(surveys, panels, strict=True):
        beats = survey.pairs[pair].found.fetal_beats
        colour = method_colour(survey.method)
        axes.plot(beats[1:] / WORKING_FS, np.diff(beats), ".", color=colour, markersize=3)
        axes.set_title(_title(survey, pair), loc="left")
        axes.set_ylabel("RR interval (ms)")
        axes.grid(axis="y")
    panels[-1].set_xlabel("Time (s)")
    save_png_and_pdf(figure, folder / f"{case.name}_rhythm")
