"""`fecgbench simulate`."""

import shlex
from argparse import ArgumentParser
from collections.abc import Sequence

from fecgbench.monitor.folder import output_folder


def main(argv: Sequence[str]) -> int:
    options = vars(_parser().parse_args(argv))
    folder, dataset, cases, overwrite = (options.pop(key) for key in ("out", "dataset", "case", "overwrite"))
    settings = {key: value for key, value in options.items() if value is not None}

    from fecgbench.datasets.export import TRUTH_FOLDER, export_cases  # Loads numpy, which --help should not.

    headers = export_cases(dataset, settings, cases, folder, overwrite)
    written = headers[0] if len(headers) == 1 else f"{len(headers)} records in {folder}"
    print(
        f"Wrote {written}, with the true beats (.fqrs, .mqrs) and, in {folder / TRUTH_FOLDER}, both hearts."
    )
    print(f"Next: fecgbench extract {shlex.quote(str(headers[0]))} --out found")
    return 0


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="fecgbench simulate",
        description="Write a simulated abdominal recording as WFDB, with its true beats and waveforms.",
    )
    add = parser.add_argument
    add("--out", type=output_folder, required=True, metavar="DIR", help="the folder to write in")
    add(
        "--dataset",
        default="synthetic",
        help="synthetic (the default) needs no data; semireal mixes recorded adult ECGs from ptbdb",
    )
    add("--case", nargs="+", default=[], metavar="NAME", help="the cases, or `all` (default: the first)")
    add("--ratio", type=float, help="the fetal over the maternal QRS height, such as 0.25")
    add("--snr-db", type=float, metavar="DB", help="the signal-to-noise ratio")
    add("--seed", type=int, help="another seed gives another draw")
    add("--overwrite", action="store_true", help="replace files of the same names")
    add = parser.add_argument_group("synthetic only").add_argument
    add("--seconds", type=float, help="the length")
    add("--fs", type=float, metavar="HZ", help="the sampling rate")
    add("--fetal-bpm", type=float, metavar="BPM")
    add("--maternal-bpm", type=float, metavar="BPM")
    add = parser.add_argument_group("semireal only").add_argument
    add("--fetus", help="healthy, or arrhythmic (from mitdb)")
    add("--noise", help="white, or from nstdb: muscle, electrode or baseline")
    add("--data-dir", metavar="DIR", help="where the databases are (default: FECGBENCH_DATA)")
    return parser
