"""The `waveform` experiment: each method's fetal ECG against the true one, also under the mother's QRS."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from fecgbench.analysis.scores import OVERLAP_MS
from fecgbench.analysis.statistics import CONFIDENCE_PERCENT
from fecgbench.errors import InputError
from fecgbench.report.entries import Entry, blind_cases, entries_of, mark_notes, setting
from fecgbench.report.events import failure_notes
from fecgbench.report.plots import draw_dots, means_of
from fecgbench.report.sheet import Sheet, write_sheet

_INTERVAL = f"{CONFIDENCE_PERCENT}% interval"
_SER_NOTE = "SER is the true wave's power over the error's, so silence scores 0 dB."
_SHAPE_NOTE = (
    "A fixed shape rewards averaging over beats. The variants in brackets do that, and suit sinus rhythm "
    "only. Baselines without such a step would probably gain from one too."
)
_OVERLAP_NOTE = (
    f"A fetal beat is overlapped if it lies within {OVERLAP_MS} ms of one of the mother's, whose times are "
    "model-labelled. The SER is that of the fetal QRS complexes alone, and the loss is how much lower it is "
    "in overlapped beats. A method that pastes an average beat loses little, without having recovered the "
    "hidden beat itself."
)
_OVERLAP_COLUMNS = {
    "": "{heading}",
    "Found, clear (%)": "{found_clear:.1f}", "Found, overlapped (%)": "{found_overlapped:.1f}",
    "SER, clear (dB)": "{ser_clear_db:.1f}", "SER, overlapped (dB)": "{ser_overlapped_db:.1f}",
    "Loss (dB)": "{loss_db:.1f}", _INTERVAL: "{low:.1f} to {high:.1f}",
}  # fmt: skip


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Write the SER at each `shape_change`, and the scores under the mother's QRS at the largest."""
    if not {"shape_change", "ser_db"} <= set(table):
        raise InputError(
            "The waveform report needs a grid over dataset.shape_change, and at least one extraction scored "
            "by fecgbench.analysis.morphology.score_fidelity."
        )
    changes = sorted(set(table["shape_change"]))
    entries = [
        _scored(entry) for entry in entries_of(blind_cases(table)) if entry.rows["ser_db"].notna().any()
    ]
    order = means_of(entries, "ser_db", {"shape_change": changes[-1]})["mean"].argsort()
    entries = [entries[place] for place in order[::-1]]
    marks = [*failure_notes(table), *mark_notes(entries)]

    means = {change: means_of(entries, "ser_db", {"shape_change": change}) for change in changes}
    shown, columns = means[changes[0]][["heading"]], [("", "{heading}")]
    for i, (change, ser) in enumerate(means.items()):
        ser["median"] = [e.rows.loc[e.rows["shape_change"] == change, "ser_db"].median() for e in entries]
        shown = shown.join(ser.add_suffix(str(i)))
        columns += [
            (f"{_shape(change)}, mean (dB)", f"{{mean{i}:.1f}}"),
            (_INTERVAL, f"{{low{i}:.1f}} to {{high{i}:.1f}}"),
            ("Median", f"{{median{i}:.1f}}"),
        ]
    title = f"The signal-to-error ratio (SER) of a simulated fetus, on {setting(entries)}."
    numbers = pd.concat(ser.assign(shape_change=change) for change, ser in means.items())
    sheet = Sheet.from_frame(title, shown, columns, [f"{_SER_NOTE} {_SHAPE_NOTE}", *marks], span=3)
    write_sheet(sheet, numbers.drop(columns="heading"), folder / "waveform")
    draw_dots(
        {_shape(change): ser for change, ser in means.items()},
        "How close is a method's fetal ECG to the true one?",
        "SER, dB (higher is better)",
        " ".join([title, _SER_NOTE, _SHAPE_NOTE, *marks]),
        folder / "waveform",
        zero_line=True,
    )

    overlap = _overlap(entries, changes[-1])
    title = f"Beats under the mother's QRS complex, on {setting(entries)}. {_shape(changes[-1])}."
    sheet = Sheet.from_frame(title, overlap, _OVERLAP_COLUMNS, [_OVERLAP_NOTE, *marks])
    write_sheet(sheet, overlap.drop(columns="heading"), folder / "overlap")
    return {
        f"ser_db/shape_change_{row['shape_change']:g}/{row['method']}": round(row["mean"], 2)
        for row in numbers.to_dict("records")
    }


def _scored(entry: Entry) -> Entry:
    """Add each case's scores for overlapped and clear beats. A failed case is silence, at 0 dB."""
    rows = entry.rows.copy()
    rows.loc[rows["ser_db"].isna(), ["ser_db", "ser_clear_db", "ser_overlapped_db"]] = 0.0
    clear_beats = rows["tp"] + rows["fn"] - rows["overlapped_beats"]
    rows["found_clear"] = 100 * (rows["tp"] - rows["overlapped_found"]) / clear_beats
    rows["found_overlapped"] = 100 * rows["overlapped_found"] / rows["overlapped_beats"]
    rows["loss_db"] = rows["ser_clear_db"] - rows["ser_overlapped_db"]
    return replace(entry, rows=rows)


def _overlap(entries: Sequence[Entry], change: float) -> pd.DataFrame:
    where = {"shape_change": change}
    scores = ("found_clear", "found_overlapped", "ser_clear_db", "ser_overlapped_db")
    loss = means_of(entries, "loss_db", where).rename(columns={"mean": "loss_db"})
    return loss.assign(**{score: means_of(entries, score, where)["mean"] for score in scores})


def _shape(change: float) -> str:
    return {0.0: "Fixed shape", 1.0: "Changing shape"}.get(change, f"Shape change {change:g}")
