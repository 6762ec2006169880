"""Whether a method knows when it is wrong: its confidence in each beat, and its verdict on each case."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fecgbench.analysis.measures import F1
from fecgbench.io.safe_text import write_csv
from fecgbench.report.entries import (
    Entry,
    describe_run,
    entries_of,
    folder_name,
    has_verdict,
    mark_notes,
    split,
)
from fecgbench.report.estimates import estimate
from fecgbench.report.sheet import Sheet, write_sheet
from fecgbench.report.style import INPUT_COLOUR, method_colours, page_figure, save_png_and_pdf, styled

BINS = 10
GOOD_F1, FAILED_F1 = 95, 50
KEPT_PERCENTS = range(100, 49, -1)
_QUOTED_PERCENT = 90
_MIN_BIN_BEATS = 30  # The share of fewer beats is mostly chance.
_PLOT_NOTE = (
    "On the diagonal, confidence is the chance of being right. Below it a method is too sure, and above it "
    f"too doubtful. Larger dots hold more beats, and bins of fewer than {_MIN_BIN_BEATS} are not drawn."
)
_CASE = ["record", "channels"]
_NOTES = (
    "The first three columns group the cases by their F1, and count those in which the method denies that "
    "there is a fetus, or reports one. A case is one record with one set of leads. A dash is a method with "
    "no verdict or confidence of its own.",
    f"The expected calibration error (ECE) is the mean gap, over {BINS} bins, between confidence and the "
    "share of beats that are right. "
    "AUC is the chance that a right beat has a higher confidence than a wrong one. "
    f"F1 is pooled over all beats, or over the most confident {_QUOTED_PERCENT}% and the misses beside them.",
)


def write_reliability(table: pd.DataFrame, beats: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Write the verdict counts, the reliability plot, and F1 against the share of beats kept.

    Args:
        table: the run's scores.
        beats: a row for each detection, with its confidence and whether it is right.
        folder: where the files go.
    """
    metrics: dict[str, float] = {}
    for name, group in split(table[~table["oracle"] & table["f1"].notna()]):
        entries, place = entries_of(group), folder / folder_name(name)
        rated = [_beats_of(entry, beats) for entry in entries]
        bins = [calibration(own) for own in rated]
        curves = [kept_curve(own, e.rows["fn"].sum()) for e, own in zip(entries, rated, strict=True)]
        figures = [_figures(*parts) for parts in zip(entries, rated, bins, curves, strict=True)]
        write_sheet(_sheet(entries, figures), pd.DataFrame(figures), place / "verdicts")
        for file, frames in (("calibration.csv", bins), ("kept.csv", curves)):
            labelled = (entry.labelled(frame) for entry, frame in zip(entries, frames, strict=True))
            write_csv(pd.concat(labelled), place / file)
        _draw(entries, bins, place / "reliability")
        for entry, values in zip(entries, figures, strict=True):
            known = (key for key in ("good_absent", "failed_present", "ece", "auc") if pd.notna(values[key]))
            metrics |= {f"{name}/{k}/{entry.key}".removeprefix("/"): round(values[k], 3) for k in known}
    return metrics


def calibration(beats: pd.DataFrame) -> pd.DataFrame:
    """Return the number of beats, their mean confidence and the share that is right, in each filled bin."""
    bins = (beats["confidence"] * BINS).astype(int).clip(upper=BINS - 1)
    return beats.groupby(bins).agg(
        beats=("correct", "size"), confidence=("confidence", "mean"), right=("correct", "mean")
    )


def kept_curve(beats: pd.DataFrame, missed: float) -> pd.DataFrame:
    """Return F1 when only the most confident beats are kept, with one threshold for all cases.

    `f1` scores the time that is kept: a missed beat goes with the detection nearest to it.
    `f1_of_all` still counts every reference beat. Beats of equal confidence are dropped in equal part.
    """
    levels = beats.assign(beats=1).groupby("confidence")[["beats", "correct", "missed"]].sum()[::-1]
    counts = np.array(KEPT_PERCENTS) * len(beats) / 100
    totals = np.vstack([np.zeros(3), levels.cumsum()])
    right, beside = (np.interp(counts, totals[:, 0], totals[:, column]) for column in (1, 2))
    unattached = missed - beats["missed"].sum()  # In cases without a detection; they always count.
    curve = {
        "kept_percent": KEPT_PERCENTS,
        "threshold": np.append(levels.index, np.nan)[np.searchsorted(totals[1:, 0], counts)],
        "f1": 200 * right / np.maximum(counts + right + beside + unattached, 1),
        "f1_of_all": 200 * right / np.maximum(counts + beats["correct"].sum() + missed, 1),
    }
    return pd.DataFrame(curve) if len(beats) else pd.DataFrame(columns=list(curve), dtype=float)


def _beats_of(entry: Entry, beats: pd.DataFrame) -> pd.DataFrame:
    """Return the entry's detections; none if the method gives no confidence."""
    columns = {"confidence": float, "correct": bool, "missed": int}
    if beats.empty:
        return pd.DataFrame(columns=list(columns)).astype(columns)
    names = list(beats.columns)
    keys = list(dict.fromkeys([*names[: names.index("record")], *_CASE, "method", "window_ms"]))
    own = beats.merge(entry.rows[keys].drop_duplicates(), on=keys)
    return own[list(columns)].dropna().astype(columns)


def _figures(entry: Entry, beats: pd.DataFrame, bins: pd.DataFrame, curve: pd.DataFrame) -> dict[str, Any]:
    f1, present = entry.rows["f1"], entry.rows["fetal_detected"].astype(bool)
    good, failed = f1 >= GOOD_F1, f1 < FAILED_F1
    between, kept = ~good & ~failed, curve.set_index("kept_percent")["f1"]
    verdicts = {
        "good_absent": good & ~present,
        "between_absent": between & ~present,
        "failed_present": failed & present,
    }
    gaps = (bins["confidence"] - bins["right"]).abs()
    return {
        **entry.identity,
        "good": int(good.sum()),
        "between": int(between.sum()),
        "failed": int(failed.sum()),
        **{name: cases.sum() if has_verdict(entry.rows) else np.nan for name, cases in verdicts.items()},
        "ece": float(np.average(gaps, weights=bins["beats"])) if len(bins) else np.nan,
        "auc": _auc(beats),
        "f1_all": estimate(entry.rows, F1)["pooled"].item(),
        "f1_kept": kept.get(_QUOTED_PERCENT, np.nan),
    }


def _auc(beats: pd.DataFrame) -> float:
    right = int(beats["correct"].sum())
    pairs = right * (len(beats) - right)
    ranks = beats["confidence"].rank()[beats["correct"]]
    return float(ranks.sum() - right * (right + 1) / 2) / pairs if pairs else np.nan


def _sheet(entries: Sequence[Entry], figures: Sequence[dict[str, Any]]) -> Sheet:
    columns = {
        "Method": "{heading}",
        f"Denied, F1 ≥ {GOOD_F1}": "{good_absent:.0f} of {good}",
        f"Denied, F1 {FAILED_F1} to {GOOD_F1}": "{between_absent:.0f} of {between}",
        f"Reported, F1 under {FAILED_F1}": "{failed_present:.0f} of {failed}",
        "ECE": "{ece:.3f}",
        "AUC": "{auc:.3f}",
        "Pooled F1, all": "{f1_all:.2f}",
        f"Pooled F1, {_QUOTED_PERCENT}% kept": "{f1_kept:.2f}",
    }
    shown = pd.DataFrame(figures).assign(heading=[entry.heading for entry in entries])
    title = f"Verdicts and confidence on {describe_run(entries)}."
    return Sheet.from_frame(title, shown, columns, [*_NOTES, *mark_notes(entries)])


@styled()
def _draw(entries: Sequence[Entry], bins: Sequence[pd.DataFrame], stem: Path) -> None:
    """Draw a line for each entry, from its table of `calibration`."""
    note = " ".join([f"On {describe_run(entries)}. {_PLOT_NOTE}", *mark_notes(entries)])
    figure = page_figure(4.2, note, "Is a beat's confidence its chance of being right?")
    axes = figure.subplots()
    colours = method_colours(dict.fromkeys(entry.method for entry in entries))
    axes.plot([0, 1], [0, 1], "--", color=INPUT_COLOUR, linewidth=0.8)
    lines = {}
    for entry, own in zip(entries, bins, strict=True):
        colour, full = colours[entry.method], own[own["beats"] >= _MIN_BIN_BEATS]
        axes.scatter(full["confidence"], full["right"], 2 * np.cbrt(full["beats"]), colour, zorder=3)
        if len(full):
            lines[entry.heading] = axes.plot(full["confidence"], full["right"], color=colour)[0]
    axes.set(aspect="equal", xlabel="Confidence", ylabel="Share of beats that are right")
    axes.grid()
    axes.legend(lines.values(), lines.keys(), loc="lower right", frameon=True)
    save_png_and_pdf(figure, stem)
