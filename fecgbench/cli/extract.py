"""`fecgbench extract`: a user's recordings in; beats, waveforms and a report out."""

import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fecgbench.errors import InputError
from fecgbench.io.safe_text import one_line
from fecgbench.methods.registry import DEFAULT_METHOD, METHOD_NAMES

# The numerical libraries are loaded after the arguments are read, so that --help is quick.
if TYPE_CHECKING:
    from fecgbench.monitor.examination import Settings


def main(argv: Sequence[str]) -> int:
    options = _parser().parse_args(argv)
    from fecgbench.monitor.examination import Settings

    channels = None if options.channels is None else options.channels.split(",")
    settings = Settings(options.method, channels, options.fs)
    if len(options.files) == 1 and not options.files[0].is_dir():
        _one(options.files[0], options.out, settings, options.overwrite)
    else:
        _batch(options.files, options.out, settings, options.overwrite)
    return 0


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="fecgbench extract",
        description="Find the fetal beats, heart rate and waveform in abdominal ECG, and write a report.",
        epilog="Research software, not a medical device. No recording at hand? See `fecgbench simulate`.",
    )
    add = parser.add_argument
    add(
        "files",
        metavar="FILE",
        type=Path,
        nargs="+",
        help="WFDB, EDF, BDF, text, .mat, .npy, .npz, or a folder",
    )
    add("--out", metavar="DIR", type=Path, required=True, help="the folder to write to")
    add("--channels", metavar="1,4", help="numbers from 1, or names (default: the abdominal ones)")
    add("--fs", metavar="HZ", type=float, help="the sampling rate, if the file gives none or a wrong one")
    methods = f"{', '.join(METHOD_NAMES)} (default: %(default)s)"
    add("--method", metavar="NAME", choices=METHOD_NAMES, default=DEFAULT_METHOD, help=methods)
    add("--overwrite", action="store_true", help="replace earlier output in DIR")
    return parser


def _one(file: Path, out: Path, settings: "Settings", overwrite: bool) -> dict[str, Any]:
    from rich.console import Console
    from rich.progress import Progress, TextColumn

    from fecgbench.monitor.outputs import PAGE, process
    from fecgbench.monitor.page.wording import summary_lines

    console = Console(stderr=True)
    columns = TextColumn("{task.description}", markup=False), *Progress.get_default_columns()[1:]
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task(one_line(file.name), total=1)
        summary = process(file, out, settings, overwrite, lambda share: bar.update(task, completed=share))
    for note in summary["warnings"]:
        print(f"Warning: {note}", file=sys.stderr)
    _say("\n  ".join([*summary_lines(summary), f"Report: {one_line(str(out / PAGE))}"]))
    return summary


def _batch(paths: Sequence[Path], out: Path, settings: "Settings", overwrite: bool) -> None:
    from fecgbench.monitor.batch import TABLE, find_recordings, table_row, write_table
    from fecgbench.monitor.outputs import FILES, check_free

    recordings = find_recordings(paths, out)
    targets = [TABLE, *(f"{folder}/{name}" for folder in recordings for name in FILES)]
    check_free(out, targets, list(recordings.values()), overwrite)
    rows = []
    for number, (folder, file) in enumerate(recordings.items(), 1):
        print(f"[{number}/{len(recordings)}]", end=" ", flush=True)
        try:
            rows.append(table_row(file, folder, _one(file, out / folder, settings, overwrite)))
        except Exception as error:  # Whatever one file does, the rest are done.
            cause = one_line(str(error) if isinstance(error, InputError | OSError) else repr(error))
            _say(f"{one_line(file.name)} failed.")
            print(cause, file=sys.stderr)
            rows.append(table_row(file, folder, cause))
    write_table(out, rows)
    _say(f"Table of all {len(rows)}: {one_line(str(out / TABLE))}")
    if failed := sum("error" in row for row in rows):
        raise InputError(f"{failed} of {len(rows)} recordings failed; {TABLE} gives the causes.")


def _say(text: str) -> None:
    """A name that the terminal's encoding lacks must not end the run."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding), flush=True)
