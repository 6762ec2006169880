"""The kinds of simulated rhythm, and the notes on failed cases and old formats that many tables share."""

import pandas as pd

from fecgbench.report.entries import has_failed, method_label, primary_rows

ODD_RHYTHMS = ("early", "reset", "ventricular", "bigeminy", "dropped")
"""Those of `transplant` that hold early beats or pauses."""
HEART_BLOCKS = ("two_to_one", "complete_block")
_FORMAT_1_NOTE = (
    "These rows are in format 1. All but F1 count only trusted beats, `matched` judged those of the "
    "baselines, and events 4 and 5 follow the Challenge's first scorer. Run them again to compare methods."
)


def failure_notes(table: pd.DataFrame) -> list[str]:
    """Return a line that counts each method's failed cases, if there are any."""
    cases = primary_rows(table)
    failed = cases.loc[has_failed(cases), "method"].value_counts(sort=False)
    listed = ", ".join(f"{method_label(str(method))} {count}" for method, count in failed.items())
    return [f"Failed cases, which score 0: {listed}."] if listed else []


def format_notes(rows: pd.DataFrame) -> list[str]:
    """Say so if the event scores are from before all methods had the same rules."""
    return [_FORMAT_1_NOTE] if (rows["format_version"] == 1).any() else []
