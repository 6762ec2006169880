"""Doing a batch: many recordings a core each, or a few with their blocks shared out."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from fecgbench.errors import InputError
from fecgbench.files import staged_folder, write_text
from fecgbench.io.safe_text import one_line
from fecgbench.monitor.batch.naming import INDEX, TABLE
from fecgbench.monitor.batch.table import FileResult, write_table
from fecgbench.monitor.cores import Cores
from fecgbench.monitor.folder import put_in_place
from fecgbench.monitor.opening import Settings
from fecgbench.monitor.outputs import process
from fecgbench.monitor.page.html import render_index


def run_batch(
    recordings: Mapping[str, Path],
    out: Path,
    settings: Settings,
    cores: Cores,
    tell: Callable[[FileResult], None],
) -> list[FileResult]:
    """Each result is told as it comes, in the order of the recordings."""
    results = []
    with staged_folder(out) as staging, cores:  # Helpers stop before their files are cleared away.
        if cores.expect(len(recordings)):
            done = cores.map(
                partial(_one, out, staging, settings, Cores(1)), recordings.items(), len(recordings)
            )
        else:
            done = map(partial(_one, out, staging, settings, cores), recordings.items())
        for result in done:
            results.append(result)
            tell(result)
    write_table(out / TABLE, results)
    write_text(out / INDEX, render_index([vars(result) for result in results]))
    return results


def _one(
    out: Path, staging: Path, settings: Settings, cores: Cores, recording: tuple[str, Path]
) -> FileResult:
    folder, file = recording
    try:
        with staged_folder(staging) as staged:
            summary = process(file, staged, settings, cores)
            put_in_place(staged, out / folder)
    except Exception as error:  # Whatever one file does, the rest are done.
        return FileResult(
            file,
            folder,
            error=one_line(str(error) if isinstance(error, InputError | OSError) else repr(error)),
        )
    return FileResult(file, folder, summary)
