"""`fecgbench score`: one file of detected beats against a reference."""

import json
import math
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Sequence
from pathlib import Path

from fecgbench.analysis.comparison import MAX_WINDOW_MS, compare
from fecgbench.analysis.scores import STANDARD_WINDOW_MS, BeatScore
from fecgbench.io.beats.series import UNITS, StoredBeats
from fecgbench.io.safe_text import one_line

FORMAT_VERSION = 1


def main(argv: Sequence[str]) -> int:
    options = _parser().parse_args(argv)
    units = options.reference_unit or options.unit, options.detected_unit or options.unit
    found = compare(options.reference, options.detected, options.fs, options.window_ms, units)
    if options.json:
        print(json.dumps({"format_version": FORMAT_VERSION, "scores": _for_json(found.rows())}, indent=2))
    else:
        print(f"Reference: {_described(found.reference)}\nDetected:  {_described(found.detected)}\n")
        print(_as_text(found.scores))
    return 0


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="fecgbench score",
        description="Score detected beats against a reference. Each file is WFDB annotations, text, CSV, "
        "a spreadsheet, .mat, .npy or .npz.",
    )
    parser.add_argument("reference", type=Path, metavar="REFERENCE")
    parser.add_argument("detected", type=Path, metavar="DETECTED")
    parser.add_argument(
        "--fs", type=_positive, metavar="HZ",
        help="the rate of samples in a file that states none (default: the rate that the other file states)",
    )  # fmt: skip
    parser.add_argument("--unit", choices=UNITS, help="of the beats, where it is not plain from the file")
    parser.add_argument("--reference-unit", choices=UNITS, metavar="UNIT", help="of the reference alone")
    parser.add_argument("--detected-unit", choices=UNITS, metavar="UNIT", help="of the detections alone")
    parser.add_argument(
        "--window-ms", type=_windows, default=[STANDARD_WINDOW_MS], metavar="MS[,MS...]",
        help=f"how far a detection may be from its beat (default: {STANDARD_WINDOW_MS:g})",
    )  # fmt: skip
    parser.add_argument("--json", action="store_true", help="print the scores as JSON")
    return parser


def _positive(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise ArgumentTypeError(f"{text!r} is not a positive number")
    return value


def _windows(text: str) -> list[float]:
    windows = [_positive(part) for part in text.split(",")]
    if max(windows) > MAX_WINDOW_MS:
        raise ArgumentTypeError(f"{max(windows):g} ms is too wide; at most {MAX_WINDOW_MS} are allowed")
    return windows


def _described(series: StoredBeats) -> str:
    """How the file was read, so that a wrong unit or rate shows."""
    times_s = series.seconds()
    if not len(times_s):
        return f"{one_line(series.source)}, no beats"
    unit = f"samples at {series.fs:g} Hz" if series.unit == "samples" else series.unit
    span = f"from {times_s[0]:.2f} to {times_s[-1]:.2f} s"
    return f"{one_line(series.source)}, {len(times_s)} beats {span}, read as {unit}"


def _for_json(rows: list[dict[str, float]]) -> list[dict[str, float | None]]:
    return [{key: None if math.isnan(v) else round(v, 6) for key, v in row.items()} for row in rows]


def _as_text(scores: dict[float, BeatScore]) -> str:
    rows = [["Window (ms)", "TP", "FP", "FN", "F1 (%)", "Se (%)", "PPV (%)", "MAE (ms)", "Bias (ms)"]]
    for window, s in scores.items():
        errors = [f"{s.mae_ms:.2f}", f"{s.bias_ms:+z.2f}"] if s.tp else ["-", "-"]
        shares = [f"{share:.2f}" for share in (s.f1, s.sensitivity, s.ppv)]
        rows.append([f"{window:g}", str(s.tp), str(s.fp), str(s.fn), *shares, *errors])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)
