"""The `fecgbench` command."""

import codecs
import io
import sys
import warnings
from argparse import REMAINDER, ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Sequence
from contextlib import nullcontext
from importlib import import_module
from importlib.metadata import version
from typing import Any

from fecgbench.cli import status
from fecgbench.errors import InputError
from fecgbench.io.safe_text import one_line
from fecgbench.passwords import without_passwords

# Each is the module fecgbench.cli.<name>, with `main(argv) -> int`. Only the one asked for is loaded.
COMMANDS = {
    "extract": "find the fetal beats and waveform in your own recordings, and write a report",
    "run": "run methods on a dataset, score them and log to MLflow",
    "compare": "say what differs between two runs, and on which records the scores changed",
    "ui": "open the runs in MLflow's UI, on this machine only",
    "score": "score one file of detected beats against a reference",
    "simulate": "write a simulated recording, with its truth, as WFDB",
    "data": "list or download the public databases",
    "cache": "show, trim or clear the cache of extractions",
    "verify": "check that the committed results follow from this code",
}
USER_ERROR = 2
INTERRUPTED = 130
_PLAIN_SIGNS = {
    "−": "-", "–": "-", "—": "-", "±": "+-", "×": "x", "≥": ">=", "≤": "<=", "≈": "~", "→": "->",
    "†": "*", "‡": "**", "µ": "u", "μ": "u",
}  # fmt: skip


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status. Without `argv` it is the program, and shows its progress."""
    _print_in_any_encoding()
    parser = ArgumentParser(
        prog="fecgbench",
        description="Fetal ECG extraction and its benchmark. Research software, not a medical device.",
        epilog="commands:\n" + "\n".join(f"  {name:10}{text}" for name, text in COMMANDS.items()),
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"fecgbench {version('fecgbench')}")
    parser.add_argument("command", choices=COMMANDS, metavar="COMMAND", nargs="?", help="see below")
    parser.add_argument("arguments", nargs=REMAINDER, metavar="...", help="see `fecgbench COMMAND --help`")
    options = parser.parse_args(argv)
    if options.command is None:
        parser.print_help()
        return USER_ERROR
    try:
        with warnings.catch_warnings(), status.shown(options.command) if argv is None else nullcontext():
            warnings.showwarning = _show_warning
            return int(import_module(f"fecgbench.cli.{options.command}").main(options.arguments))
    except (InputError, OSError) as error:
        print(f"fecgbench {options.command}: {without_passwords(str(error))}", file=sys.stderr)
        return USER_ERROR
    except KeyboardInterrupt:
        print(f"fecgbench {options.command}: interrupted", file=sys.stderr)
        return INTERRUPTED


def _show_warning(message: Warning | str, *_origin: Any, **_named: Any) -> None:
    print(f"warning: {without_passwords(one_line(str(message)))}", file=sys.stderr)


def _print_in_any_encoding() -> None:
    """Windows gives redirected output a code page, which lacks most signs and most languages' letters."""
    codecs.register_error("fecgbench", _plain_signs)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="fecgbench", line_buffering=True)


def _plain_signs(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_PLAIN_SIGNS.get(char) or ascii(char)[1:-1] for char in lacking), error.end
