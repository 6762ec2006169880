"""How the runner scales, on a quiet machine: python benchmarks/runner.py [--method NAME] [--against DIR]

Times whole `fecgbench run` commands, with MLflow and the report, from an empty cache. Needs set A.
With --against, times only a wholly cached run, in turn with that of another checkout.
"""

import subprocess
import sys
import tempfile
import time
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from contextlib import suppress
from os import environ
from pathlib import Path

import psutil

from fecgbench.datasets.store import data_root

_CHECKOUT = Path(__file__).resolve().parents[1]
_SAMPLE_EVERY_S = 0.25


def measure(folder: Path, *arguments: str, checkout: Path = _CHECKOUT) -> tuple[float, float]:
    """Seconds, and the peak resident megabytes of the command and its workers together."""
    environment = {**environ, "FECGBENCH_DATA": str(data_root()), "MLFLOW_TRACKING_URI": ""}
    environment["PYTHONPATH"] = str(checkout)
    command = [sys.executable, "-m", "fecgbench", *arguments]
    start, peak = time.perf_counter(), 0
    with (folder / "log").open("w", encoding="utf-8") as log:
        process = psutil.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(one.memory_info().rss for one in (process, *process.children(True))))
            with suppress(psutil.TimeoutExpired, subprocess.TimeoutExpired):
                process.wait(_SAMPLE_EVERY_S)
    if process.returncode:
        sys.exit((folder / "log").read_text(encoding="utf-8"))
    return time.perf_counter() - start, peak / 1e6


def main(method: str, folder: Path) -> None:
    def run(cache: str, *settings: str) -> tuple[float, float]:
        set_a = ("dataset=cinc2013", f"method={method}", "protocol=whole", "channels=2")
        return measure(folder, "run", *set_a, f"cache.dir={cache}", *settings)

    run("warm-up", "records=1", "channels=[1,2]")  # Compiles the kernels and creates the MLflow store.
    tenth_s, tenth_mb = run("tenth", "records=7", "engine.workers=2")
    two_s, two_mb = run("two", "records=70", "engine.workers=2")
    again_s, _ = run("two", "records=70", "engine.workers=2", "window_ms=25")
    one_s, _ = run("one", "records=70", "engine.workers=1")
    help_s = min(measure(folder, "--help")[0] for _ in range(3))
    print(f"{method} on the six pairs of 70 records of set A, {psutil.cpu_count()} cores")
    print(f"Another window:      {again_s:.1f} s against {two_s:.1f} s, {again_s / two_s:.2f} of the time")
    print(f"Two workers:         {two_s:.1f} s against {one_s:.1f} s, {one_s / two_s:.2f} times as fast")
    print(f"Ten times the tasks: {two_s:.1f} s against {tenth_s:.1f} s, {two_s / tenth_s:.1f} times as long")
    print(f"                     {two_mb:.0f} MB against {tenth_mb:.0f} MB")
    print(f"fecgbench --help:    {help_s:.2f} s")


def compare_cached(method: str, other: Path, folder: Path) -> None:
    """The least of three turns each, after one that fills the cache."""
    run = ("run", "dataset=cinc2013", f"method={method}", "records=20", "cache.dir=cache")
    seconds: dict[Path, list[float]] = {_CHECKOUT: [], other: []}
    for _ in range(4):
        for index, (checkout, turns) in enumerate(seconds.items()):
            (place := folder / str(index)).mkdir(exist_ok=True)
            turns.append(measure(place, *run, checkout=checkout)[0])
    ours, theirs = (min(turns[1:]) for turns in seconds.values())
    print(f"{method} cached, 20 records: {ours:.1f} s against {theirs:.1f} s, {ours / theirs:.2f} of it")


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__, formatter_class=RawDescriptionHelpFormatter)
    parser.add_argument("--method", default="proposed")
    parser.add_argument("--against", type=Path, metavar="DIR")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if options.against:
            compare_cached(options.method, options.against.resolve(), Path(scratch))
        else:
            main(options.method, Path(scratch))
