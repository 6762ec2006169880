"""The `rhythms` experiment: which methods keep a sick heart's rhythm, and which put a healthy one in."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from fecgbench.analysis.measures import (
    F1,
    INVENTED,
    KEPT,
    REPRODUCED,
    RMSSD_ERROR,
    STV_ERROR,
    TRUSTED_INVENTED,
    TRUSTED_KEPT,
    Measure,
    shown_in,
)
from fecgbench.report.by_method import (
    named_rows,
    ranked_entries,
    require_grid,
    spread_column,
    stored_figures,
    value_cell,
)
from fecgbench.report.entries import Entry, describe_run, mark_notes, primary_rows
from fecgbench.report.estimates import as_metrics, estimate
from fecgbench.report.events import HEART_BLOCKS, ODD_RHYTHMS, failure_notes, format_notes
from fecgbench.report.plots import ScoreMap, draw_score_maps
from fecgbench.report.sheet import Cell, Sheet, write_sheet

_F1 = replace(F1, form=".1f")
_OF_BEATS = (_F1, INVENTED, TRUSTED_INVENTED, RMSSD_ERROR, STV_ERROR)
_OF_EVENTS = (KEPT, REPRODUCED, TRUSTED_KEPT)
_LABELS = {
    "early": "Early, full pause",
    "reset": "Early, no full pause",
    "ventricular": "Early, ventricular",
    "dropped": "Dropped beats",
}
_MEANS_NOTE = (
    "Scores are means over subjects, in which each rhythm counts alike. The trusted columns count only the "
    "beats that a method's own confidence and verdict accept, and are a dash if it has neither."
)
_POOLED_NOTE = "A pooled score is the ratio of the summed counts, so a rhythm with many events weighs more."
_VARIABILITY_NOTE = (
    "The errors of RMSSD and of the short-term variation (STV) are medians of absolute errors. A case "
    "without a value counts as the worst, and a dash means that half or more had none."
)
_BLOCK_NOTE = (
    "In heart block the ventricles beat at 50 to 78 bpm. Su et al. say that their method cannot follow that, "
    "and their baselines share its tracker. They also take the faster heart for the fetus, and do better "
    "here with faster_is_fetal=false, as in the experiment heart_block."
)
_MANY_INVENTED = 2000  # Per 1000: where the colour scale ends.


def write(table: pd.DataFrame, folder: Path) -> dict[str, float]:
    """Write tables for the rhythms without heart block, for early beats and pauses, and for heart block."""
    require_grid(table, "rhythm")
    rows = primary_rows(table)
    is_block, has_events = (rows["rhythm"].isin(names) for names in (HEART_BLOCKS, ODD_RHYTHMS))
    entries = ranked_entries(table, estimate(rows if is_block.all() else rows[~is_block], F1))
    others, blocks = (estimate(rows[chosen], [*_OF_BEATS, KEPT]) for chosen in (~is_block, is_block))
    events = estimate(rows[has_events], _OF_EVENTS)
    kept = {
        _LABELS.get(str(name), str(name).capitalize()): own
        for name, own in estimate(rows[has_events], KEPT, "rhythm").groupby("rhythm", sort=False)
    }

    run, names = describe_run(entries), named_rows(entries)
    marks = [*format_notes(table), *failure_notes(table), *mark_notes(entries)]
    sheets = []
    if len(others):
        errors = [(one.header, value_cell(others, one, "median")) for one in (RMSSD_ERROR, STV_ERROR)]
        title = f"Rhythms other than heart block, on {run}."
        notes = [f"{_MEANS_NOTE} {INVENTED.definition}", _POOLED_NOTE, _VARIABILITY_NOTE, *marks]
        pooled_kept = ("Kept, pooled (%)", value_cell(others, KEPT, "pooled"))
        sheets.append(Sheet.from_frame(title, names, [*_beat_columns(others), pooled_kept, *errors], notes))
    if len(events):
        columns: dict[str, Cell] = {"Method": "{heading}", "Kept, all (%)": value_cell(events, KEPT)}
        columns |= {label: value_cell(own, KEPT) for label, own in kept.items()}
        columns |= {TRUSTED_KEPT.header: value_cell(events, TRUSTED_KEPT)}
        columns |= {"Reproduced (%)": value_cell(events, REPRODUCED)}
        title = (
            f"Early beats and pauses kept (%), in each rhythm that has them and in all of those, on {run}."
        )
        notes = [_MEANS_NOTE, f"{KEPT.definition} {REPRODUCED.definition}", *marks]
        sheets.append(Sheet.from_frame(title, names, columns, notes))
    if len(blocks):
        title = f"Heart block, 2:1 and complete, on {run}."
        notes = [f"{_MEANS_NOTE} {INVENTED.definition}", _POOLED_NOTE, _BLOCK_NOTE, *marks]
        sheets.append(Sheet.from_frame(title, names, _beat_columns(blocks), notes))
    numbers = stored_figures(rows, [*shown_in("events"), REPRODUCED, TRUSTED_KEPT], ["rhythm"])
    write_sheet(sheets[0], numbers, folder / "rhythms", markdown=sheets)

    parts = {"No heart block": others, "Heart block": blocks}
    maps = [
        ScoreMap(F1.header, _score_map(entries, parts, F1), 0, 100),
        ScoreMap("Early beats and pauses kept (%)", _score_map(entries, kept, KEPT), 0, 100),
        ScoreMap(
            f"{INVENTED.name}\n({INVENTED.unit})", _score_map(entries, parts, INVENTED), _MANY_INVENTED, 0
        ),
    ]
    note = " ".join([f"Scores are means over subjects, on {run}.", INVENTED.definition, *marks])
    draw_score_maps(maps, "Does a method report the rhythm that is there?", note, folder / "rhythms")
    return (
        _metrics(others, "no_heart_block/", [F1, INVENTED])
        | _metrics(events, "early_and_pauses/", [KEPT, REPRODUCED])
        | _metrics(blocks, "heart_block/", [F1, INVENTED])
        # The plain averages keep the names under which they were released.
        | _metrics(others, "", [F1, INVENTED, KEPT], is_plain=True)
        | _metrics(blocks, "heart_block/", [F1, INVENTED], is_plain=True)
    )


def _metrics(
    estimates: pd.DataFrame, prefix: str, measures: Sequence[Measure], is_plain: bool = False
) -> dict[str, float]:
    metrics: dict[str, float] = {}
    for measure in measures:
        own = estimates[estimates["measure"] == measure.key]
        average = measure.plain_average if is_plain else "by_subject"
        metrics |= as_metrics(own, prefix + "{figure}/{method}", [average])
    return metrics


def _beat_columns(estimates: pd.DataFrame) -> list[tuple[str, Cell]]:
    return [
        ("Method", "{heading}"),
        (_F1.header, value_cell(estimates, _F1)),
        spread_column(estimates, _F1),
        *((measure.header, value_cell(estimates, measure)) for measure in (INVENTED, TRUSTED_INVENTED)),
        ("Invented, pooled (per 1000)", value_cell(estimates, INVENTED, "pooled")),
    ]


def _score_map(entries: Sequence[Entry], parts: dict[str, pd.DataFrame], measure: Measure) -> pd.DataFrame:
    """Return one measure with a row for each entry, and a column for each part that was run."""
    columns = {
        label: own[own["measure"] == measure.key].set_index("method")["by_subject"]
        for label, own in parts.items()
        if len(own)
    }
    scores = pd.DataFrame(columns, index=[entry.method for entry in entries], dtype=float)
    return scores.set_axis([entry.heading for entry in entries])
