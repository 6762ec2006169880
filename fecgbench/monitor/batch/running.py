"""Doing a batch: many recordings a core each, or a few with their blocks shared out."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from fecgbench.errors import InputError
from fecgbench.files import write_text
from fecgbench.io.safe_text import one_line
from fecgbench.monitor.batch.naming import INDEX, TABLE
from fecgbench.monitor.batch.table import Outcome, write_table
from fecgbench.monitor.cores import Cores
from fecgbench.monitor.folder import put_in_place, staging_for
from fecgbench.monitor.outputs import process
from fecgbench.monitor.page.html import render_index
from fecgbench.monitor.settings import Settings


def run_batch(
    recordings: Mapping[str, Path],
    out: Path,
    settings: Settings,
    cores: Cores,
    tell: Callable[[Outcome], None],
) -> list[Outcome]:
    """Each outcome is told as it comes, in the order of the recordings."""
    outcomes = []
    with staging_for(out) as staging, cores:  # Helpers stop before their files are cleared away.
        if cores.expect(len(recordings)):
            done = cores.map(
                partial(_one, out, staging, settings, Cores(1)), recordings.items(), len(recordings)
            )
        else:
            done = map(partial(_one, out, staging, settings, cores), recordings.items())
        for outcome in done:
            outcomes.append(outcome)
            tell(outcome)
    write_table(out / TABLE, outcomes)
    write_text(out / INDEX, render_index([vars(outcome) for outcome in outcomes]))
    return outcomes


def _one(out: Path, staging: Path, settings: Settings, cores: Cores, recording: tuple[str, Path]) -> Outcome:
    folder, file = recording
    try:
        with staging_for(staging) as staged:
            summary = process(file, staged, settings, cores)
            put_in_place(staged, out / folder)
    except Exception as error:  # Whatever one file does, the rest are done.
        return Outcome(
            file,
            folder,
            error=one_line(str(error) if isinstance(error, InputError | OSError) else repr(error)),
        )
    return Outcome(file, folder, summary)
