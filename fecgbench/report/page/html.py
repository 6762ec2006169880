"""report.html: one file, with its script and data inside."""

import base64
from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.datasets.subjects import is_simulated_subject
from fecgbench.report.page.excerpts import Evidence, Excerpts
from fecgbench.report.page.shared import templates
from fecgbench.report.tables.entries import Entry, entries_of, number, split
from fecgbench.report.tables.overview import overview
from fecgbench.report.tables.sheet import Sheet

WORST_RECORDS = 5
TableRow = Mapping[Hashable, Any]
EvidenceOf = Callable[[TableRow], Evidence | None]


def scores_page(
    title: str,
    table: pd.DataFrame,
    evidence_of: EvidenceOf,
    figures: Sequence[Path] = (),
    sheets: Sequence[Sheet] = (),
) -> str:
    """Return the page of a run with scores. It begins with the PNG files in `figures`, and the `sheets`."""
    groups: list[dict[str, Any]] = []
    rankings = []
    for name, group in split(table):
        entries = entries_of(group)
        sheet = overview(entries)[0]
        methods = []
        for entry, cells in zip(entries, sheet.rows, strict=True):
            rankings.append([(row, _case(row)) for row in _worst_rows(entry)])
            methods.append({"cells": list(cells), "cases": [case for _, case in rankings[-1]]})
        words = {"name": name, "title": sheet.title, "header": list(sheet.header), "notes": list(sheet.notes)}
        groups.append(words | {"methods": methods})

    own = [sheet for sheet in sheets if not any(sheet.title.endswith(group["title"]) for group in groups)]
    excerpts = Excerpts()
    # Every method's worst record first, in case there is no room for all.
    for row, case in (pair for rank in zip_longest(*rankings) for pair in rank if pair):
        evidence = evidence_of(row)
        if evidence and excerpts.has_room_for(evidence.record):
            try:
                case["excerpt"] = excerpts.add(evidence, [int(one) - 1 for one in row["channels"].split("+")])
            except (OSError, ValueError) as error:  # A cluster's workers may see files that we do not.
                case["remark"] = f"The record could not be read for this page: {error}"
    return _rendered(title, figures, {"groups": groups, "leads": excerpts.leads}, sheets=own)


def figures_page(title: str, folder: Path) -> str:
    """For a run that scores nothing: the figures and tables that its report wrote."""
    tables = [path.read_text(encoding="utf-8", errors="replace") for path in sorted(folder.rglob("*.md"))]
    return _rendered(title, sorted(folder.rglob("*.png")), tables=tables)


def _worst_rows(entry: Entry) -> list[TableRow]:
    """Each record by its worst channel set. An oracle's beats are not kept."""
    scored = entry.rows.iloc[:0] if entry.oracle else entry.rows.dropna(subset="f1")
    ranked = scored.sort_values("f1", kind="stable").drop_duplicates("record")
    return list(ranked.head(WORST_RECORDS).to_dict("records"))


def _case(row: TableRow) -> dict[str, Any]:
    verdict = ("yes" if row["fetal_detected"] else "no") if row.get("own_verdict", True) else "–"
    is_simulated = row["dataset"] == "cinc2013" and is_simulated_subject(row["subject"])
    record = f"{row['record']} (simulated)" if is_simulated else row["record"]
    counts = [number(row[name], ".0f") for name in ("fn", "fp")]
    cells = [record, row["channels"], number(row["f1"]), *counts, verdict]
    return {"cells": cells, "remark": row["error"] and f"This case failed: {row['error']}"}


def _rendered(
    title: str,
    figures: Sequence[Path],
    data: Mapping[str, Any] | None = None,
    tables: Sequence[str] = (),
    sheets: Sequence[Sheet] = (),
) -> str:
    images = {path.name: base64.b64encode(path.read_bytes()).decode() for path in figures}
    page = templates(__package__).get_template("page.html")
    return page.render(title=title, data=data, figures=images, tables=tables, sheets=sheets)
