"""`fecgbench verify`."""

from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from fecgbench.cli import status

if TYPE_CHECKING:
    from fecgbench.bench.verification.result import Verification

DIFFERS = 1


def main(argv: Sequence[str]) -> int:
    parser = ArgumentParser(
        prog="fecgbench verify",
        description="Check that results/ follows from the code, and that the manual quotes it rightly. "
        "It runs a sample of each experiment again, and makes every table again from the committed rows. "
        "Outside a clone, it checks the results that came with the installed package. "
        "The exit status is 0 if all agrees, 1 if not, and 2 if it cannot check.",
    )
    parser.add_argument("experiments", nargs="*", metavar="EXPERIMENT", help="which to check (default: all)")
    parser.add_argument("--seed", type=int, default=0, help="chooses the sample (default: 0)")
    parser.add_argument("--no-rerun", action="store_true", help="check only the tables and the manual")
    options = parser.parse_args(argv)

    from fecgbench.bench.verification.experiments import find_results, verify  # Slow to load for --help.

    def progress(done: int, total: int, activity: str) -> None:
        status.report(activity, done, total)

    root = find_results(Path())
    found = verify(root, options.experiments, abs(options.seed), not options.no_rerun, progress)
    print(f"Checked {root / 'results'}.")
    for reason in dict.fromkeys(found.not_rerun.values()):
        names = [name for name, why in found.not_rerun.items() if why == reason]
        print(f"Not run again, since {reason}: {', '.join(names)}.")
    for what, names in found.skipped.items():
        print(f"Skipped {what}: {', '.join(names)}.")
    for row in found.rounded:
        print(f"Changed, as rounding on another processor may: {row}")
    for difference in found.differences:
        print(f"DIFFERS: {difference}")
    print(_last_line(found))
    return DIFFERS if found.differences else 0


def _last_line(found: "Verification") -> str:
    """Give the verdict together with how much it rests on, so that neither is read without the other."""
    rerun = len(found.experiments) - len(found.not_rerun)
    if found.differences:
        verdict = "The results do not follow from this code."
    elif found.rerun_rows:
        verdict = "All that was checked agrees."
    else:
        verdict = "No method was run, so only the files were checked. They agree."
    left_out = [", ".join(found.not_rerun)] if found.not_rerun and rerun else []
    if found.methods_not_rerun:
        left_out.append(f"the methods that learn ({', '.join(sorted(found.methods_not_rerun))})")
    return (
        f"{verdict} Ran {found.rerun_rows:,} of {found.committed_rows:,} rows again, from {rerun} of "
        f"{len(found.experiments)} experiments. Tables made again: {found.tables}. "
        f"Figures quoted in the manual: {found.figures}."
        + (f" Not run again: {'; '.join(left_out)}." if left_out else "")
    )
