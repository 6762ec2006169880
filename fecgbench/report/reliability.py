"""Whether a method knows when it is wrong: its confidence in each beat, and its verdict on each case."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fecgbench.io.safe_text import write_csv
from fecgbench.report.plots.reliability import draw_reliability
from fecgbench.report.tables.entries import Entry, entries_of, folder_name, mark_notes, number, setting, split
from fecgbench.report.tables.sheet import Sheet, write_sheet

BINS = 10
GOOD_F1, FAILED_F1 = 95, 50
KEPT_PERCENTS = range(100, 49, -1)
_QUOTED_PERCENT = 90
_CASE = ["record", "channels"]
_NOTES = (
    f"A case is one record with one channel set. It is good at F1 {GOOD_F1} or more, and failed below "
    f"{FAILED_F1}. Absent and present count the cases where the method reports no fetus, or one.",
    "ECE is the mean gap between confidence and the share of beats that are right, over ten bins. "
    "AUC is the chance that a right beat has a higher confidence than a wrong one. "
    f"F1 is pooled over all beats, or over the most confident {_QUOTED_PERCENT}% and the misses beside them.",
)


def write_reliability(table: pd.DataFrame, beats: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Write the reliability plot, the curve of F1 against the share of beats kept, and the verdict counts."""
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
        draw_reliability(entries, bins, curves, place / "reliability")
        for entry, values in zip(entries, figures, strict=True):
            known = (key for key in ("good_absent", "failed_present", "ece", "auc") if pd.notna(values[key]))
            metrics |= {f"{name}/" * bool(name) + f"{k}/{entry.key}": round(values[k], 3) for k in known}
    return metrics


def calibration(beats: pd.DataFrame) -> pd.DataFrame:
    """For each bin of confidence that holds beats: their number, mean confidence and share that is right."""
    bins = (beats["confidence"] * BINS).astype(int).clip(upper=BINS - 1)
    return beats.groupby(bins).agg(
        beats=("correct", "size"), confidence=("confidence", "mean"), right=("correct", "mean")
    )


def kept_curve(beats: pd.DataFrame, missed: float) -> pd.DataFrame:
    """F1 when only the most confident beats are kept, with one threshold for all cases.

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
    """The entry's detections, unless the method gives no confidence."""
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
    gaps = (bins["confidence"] - bins["right"]).abs()
    return {
        **entry.identity,
        "good": int(good.sum()),
        "good_absent": int((good & ~present).sum()),
        "between": int(between.sum()),
        "between_absent": int((between & ~present).sum()),
        "failed": int(failed.sum()),
        "failed_present": int((failed & present).sum()),
        "ece": float(np.average(gaps, weights=bins["beats"])) if len(bins) else np.nan,
        "auc": _auc(beats),
        "f1_all": kept.get(100, np.nan),
        "f1_kept": kept.get(_QUOTED_PERCENT, np.nan),
    }


def _auc(beats: pd.DataFrame) -> float:
    right = int(beats["correct"].sum())
    pairs = right * (len(beats) - right)
    ranks = beats["confidence"].rank()[beats["correct"]]
    return float(ranks.sum() - right * (right + 1) / 2) / pairs if pairs else np.nan


def _sheet(entries: Sequence[Entry], figures: Sequence[dict[str, Any]]) -> Sheet:
    counts = (("good_absent", "good"), ("between_absent", "between"), ("failed_present", "failed"))
    rows = [
        [
            entry.heading,
            *(f"{values[part]} of {values[whole]}" for part, whole in counts),
            *(number(values[key], ".3f") for key in ("ece", "auc")),
            *(number(values[key]) for key in ("f1_all", "f1_kept")),
        ]
        for entry, values in zip(entries, figures, strict=True)
    ]
    header = ["", "Good, absent", "Between, absent", "Failed, present", "ECE", "AUC", "F1, all"]
    title = f"Verdicts and confidence on {setting(entries)}."
    return Sheet(title, [*header, f"F1, {_QUOTED_PERCENT}% kept"], rows, [*_NOTES, *mark_notes(entries)])
