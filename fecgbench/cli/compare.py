"""`fecgbench compare`: what differs between two runs, and what that did to the scores."""

import shutil
import textwrap
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path

from fecgbench.io.safe_text import one_line

_WIDTH = 130  # For output that is no terminal.


def main(argv: Sequence[str]) -> int:
    options = _parser().parse_args(argv)
    from fecgbench.bench.run_comparison import StoredRun, compare_runs  # Slow to load.
    from fecgbench.report.sheet import as_text

    runs = StoredRun.read(options.a.expanduser()), StoredRun.read(options.b.expanduser())
    parts = compare_runs(*runs, options.pair, options.measure)
    width = shutil.get_terminal_size((_WIDTH, 24)).columns
    print(f"A: {one_line(str(options.a))}\nB: {one_line(str(options.b))}")
    for part in parts:
        print()
        print(textwrap.fill(one_line(part), width) if isinstance(part, str) else as_text(part, width))
    return 0


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="fecgbench compare",
        description="Say what differs between two runs, give the paired difference of each measure, and list "
        "the records that gained and lost most.",
    )
    parser.add_argument("a", type=Path, metavar="A", help="the folder of the earlier run")
    parser.add_argument("b", type=Path, metavar="B", help="the folder of the later run")
    parser.add_argument(
        "--pair", nargs=2, metavar=("OLD", "NEW"),
        help="compare this method of A with that of B (default: the methods with the same label)",
    )  # fmt: skip
    parser.add_argument(
        "--measure", metavar="KEY",
        help="list the records by this measure, such as mae_ms (default: F1, or else the first that changed)",
    )  # fmt: skip
    return parser
