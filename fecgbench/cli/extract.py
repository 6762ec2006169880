"""`fecgbench extract`: a user's recordings in; beats, waveforms and a report out."""

import signal
import sys
import threading
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fecgbench.cli import status
from fecgbench.errors import InputError
from fecgbench.files import staged_folder
from fecgbench.io.safe_text import one_line
from fecgbench.methods.registry import DEFAULT_METHOD, METHOD_NAMES
from fecgbench.monitor.folder import FILES, PAGE, check_free, output_folder, put_in_place

# The numerical libraries are loaded after the arguments are read, so that --help is quick.
if TYPE_CHECKING:
    from fecgbench.monitor.batch import FileResult
    from fecgbench.monitor.cores import Cores
    from fecgbench.monitor.method import Method
    from fecgbench.monitor.opening import Settings


def main(argv: Sequence[str]) -> int:
    options = _parser().parse_args(argv)
    status.report("loading")
    from fecgbench.monitor.cores import Cores

    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that a user's program is stopped too.
    # Under a time limit the method runs in a worker process, which a helper process cannot share.
    with Cores(1 if options.timeout else options.jobs) as cores, ExitStack() as exits:
        if options.join or (len(options.files) == 1 and not options.files[0].is_dir()):
            _one(options, cores, exits)
        else:
            _batch(options, cores, exits)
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
        help="a recording (WFDB, EDF, text, spreadsheet, .mat, .npy and others), or a folder of them",
    )
    add("--out", metavar="DIR", type=output_folder, required=True, help="the folder to write to")
    add("--channels", metavar="1,4", help="numbers from 1, or names (default: the abdominal ones)")
    add("--fs", metavar="HZ", type=float, help="the sampling rate, if the file gives none or a wrong one")
    add("--join", action="store_true", help="read the files as the leads of one recording")
    add("--beats", metavar="FILE", type=Path, help="use these fetal beats, such as the report saves")
    own = "FILE.py:function, FILE.m or FILE.yaml"
    methods = f"{', '.join(METHOD_NAMES)} (default: %(default)s), or your own: {own}"
    add("--method", metavar="NAME", default=DEFAULT_METHOD, help=methods)
    add("--timeout", metavar="S", type=float, help="the seconds that your own method may take on one block")
    add("--jobs", metavar="N", type=int, help="the most cores to use (default: all)")
    add("--overwrite", action="store_true", help="replace earlier output in DIR")
    return parser


def _settings(options: Namespace, exits: ExitStack) -> "Settings":
    from fecgbench.monitor.opening import Settings

    channels = None if options.channels is None else options.channels.split(",")
    return Settings(_method(options.method, options.timeout, exits), channels, options.fs, options.beats)


def _method(reference: str, limit_s: float | None, exits: ExitStack) -> "Method":
    from fecgbench.monitor.method import Method, chosen_method

    if not set(".:") & set(reference):
        if limit_s is not None:
            raise InputError(f"--timeout is for a method of your own, and {reference} is built in.")
        return chosen_method(reference)
    from fecgbench.bench.engines.base import LONGEST_LIMIT_S
    from fecgbench.bench.engines.local import TimeLimited
    from fecgbench.bench.programs import Program
    from fecgbench.bench.settings.methods import own_method  # Loads Hydra.

    if limit_s is not None and not 0 < limit_s <= LONGEST_LIMIT_S:
        raise InputError(f"--timeout is {limit_s:g}; give seconds above 0 and up to {LONGEST_LIMIT_S:,}.")
    label, function = own_method(reference)
    limited = exits.enter_context(closing(TimeLimited(function, limit_s))) if limit_s else None
    params = {key: str(one) if isinstance(one, Path) else one for key, one in function.params.items()}
    return Method(label, params, limited or function, not isinstance(function, Program))


def _one(options: Namespace, cores: "Cores", exits: ExitStack) -> None:
    from fecgbench.io.reading import files_of
    from fecgbench.monitor.batch import files_among
    from fecgbench.monitor.outputs import process

    out, settings = options.out, _settings(options, exits)
    files = files_among(options.files, out)
    check_free(out, FILES, [*files_of(files), *settings.beat_files], options.overwrite)

    def progress(share: float) -> None:
        if share < 1:
            status.report("analysing", round(100 * share), 100)
        else:
            status.report("writing the report")

    status.report("reading")
    with staged_folder(out) as staged, cores:  # Helpers stop before their files are cleared away.
        summary = process(files, staged, settings, cores, progress)
        put_in_place(staged, out)
    _tell(summary, out)


def _batch(options: Namespace, cores: "Cores", exits: ExitStack) -> None:
    from fecgbench.monitor.batch import INDEX, TABLE, find_recordings

    if options.beats:
        raise InputError("--beats takes the beats of one recording. Add --join if the files are its leads.")
    out, numbers = options.out, count(1)
    recordings = find_recordings(options.files, out)
    targets = [TABLE, INDEX, *(f"{folder}/{name}" for folder in recordings for name in FILES)]
    check_free(out, targets, list(recordings.values()), options.overwrite)
    cores.expect(len(recordings))  # The helpers load the libraries while this process does.
    from fecgbench.monitor.batch import run_batch

    def tell(result: "FileResult") -> None:
        status.report("analysing", number := next(numbers), len(recordings))
        print(f"[{number}/{len(recordings)}]", end=" ", flush=True)
        if result.summary:
            _tell({**result.summary, "file": one_line(result.name)}, out / result.folder)
        else:
            print(f"{one_line(result.name)} failed.", flush=True)
            print(result.error, file=sys.stderr)

    status.report("analysing", 0, len(recordings))
    results = run_batch(recordings, out, _settings(options, exits), cores, tell)
    print(f"Table of all {len(results)}: {one_line(str(out / TABLE))}")
    print(f"Index of the reports: {one_line(str(out / INDEX))}", flush=True)
    if failed := sum(result.summary is None for result in results):
        raise InputError(f"{failed} of {len(results)} recordings failed; {TABLE} gives the causes.")


def _tell(summary: Mapping[str, Any], out: Path) -> None:
    from fecgbench.monitor.page.wording import summary_lines

    for note in summary["warnings"]:
        print(f"Warning: {note}", file=sys.stderr)
    print("\n  ".join([*summary_lines(summary), f"Report: {one_line(str(out / PAGE))}"]), flush=True)
