"""`fecgbench verify`."""

from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path

from fecgbench.cli import status

DIFFERS = 1


def main(argv: Sequence[str]) -> int:
    parser = ArgumentParser(
        prog="fecgbench verify",
        description="In a clone, check that results/ follows from the code, and that the manual quotes it. "
        "It runs a sample of each experiment again, and makes every table again from the committed rows. "
        "The exit status is 0 if all agrees, and 1 if not.",
    )
    parser.add_argument("experiments", nargs="*", metavar="EXPERIMENT", help="which to check (default: all)")
    parser.add_argument("--seed", type=int, default=0, help="chooses the sample (default: 0)")
    parser.add_argument("--no-rerun", action="store_true", help="check only the tables and the manual")
    options = parser.parse_args(argv)

    from fecgbench.bench.verification.experiments import verify  # Loads pandas, which --help should not.

    def progress(done: int, total: int, activity: str) -> None:
        status.report(activity, done, total)

    found = verify(Path(), options.experiments, abs(options.seed), not options.no_rerun, progress)
    print(f"Ran {found.rerun_rows} rows again. Checked {found.tables} tables and {found.figures} figures.")
    for reason, names in found.skipped.items():
        print(f"Skipped {reason}: {', '.join(names)}.")
    for row in found.changed_rows:
        print(f"Changed, as rounding on another processor may: {row}")
    for difference in found.differences:
        print(f"DIFFERS: {difference}")
    print(
        "The results do not follow from this code." if found.differences else "All that was checked agrees."
    )
    return DIFFERS if found.differences else 0
