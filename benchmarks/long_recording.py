"""Time, peak memory and accuracy of `fecgbench extract` as a recording gets longer.

    python benchmarks/long_recording.py                                   # 24 minutes and 4 hours
    python benchmarks/long_recording.py --minutes 1440 --fs 250 --channels 1

The recording is simulated six minutes at a time, each with another fetus and lead position, and saved as
WFDB. Needs Linux or macOS.
"""

import argparse
import functools
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from fecgbench.analysis.scores.beats import STANDARD_WINDOW_MS, score_beats
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.io.source import Channel, Source
from fecgbench.io.wfdb_writing import write_signals
from fecgbench.methods.registry import DEFAULT_METHOD
from fecgbench.values import Case, Floats, Indices

PIECE_MINUTES = 6
DISTINCT_PIECES = 4  # They repeat, so that every length is equally hard.
# Linux counts a parent's peak memory towards its child's, so a small process starts the command.
LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak / 1e6)
"""


@functools.cache
def piece(number: int, fs: int) -> Case:
    return Synthetic(seconds=60 * PIECE_MINUTES, fs=fs, seed=number, ratio=0.3, snr_db=20).load("s01")


def simulate(record: Path, minutes: float, fs: int, channels: int) -> Indices:
    """Write the record, and return its true fetal beats."""
    length, piece_length = round(60 * minutes * fs), 60 * PIECE_MINUTES * fs
    cases = [piece(number, fs) for number in range(DISTINCT_PIECES)]
    cycle = np.hstack([case.recording.signals for case in cases])

    def fetch(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        return [cycle[index].take(np.arange(first, last) % cycle.shape[1]) for index in indices]

    leads = tuple(Channel(index, f"Abdomen_{index + 1}", "uV") for index in range(channels))
    write_signals(record, Source(record.name, leads, length, fs, fetch))
    starts = enumerate(range(0, length, piece_length))
    beats = np.concatenate([start + cases[number % DISTINCT_PIECES].fetal_beats for number, start in starts])
    return beats[beats < length]


def measure(minutes: float, fs: int, channels: int, method: str) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        record, out = Path(folder, "long"), Path(folder, "out")
        true_beats = simulate(record, minutes, fs, channels)
        command = [sys.executable, "-m", "fecgbench", "extract", record, "--out", out, "--method", method]
        printed = subprocess.check_output([sys.executable, "-c", LAUNCHER, *map(os.fspath, command)])
        wall_s, cpu_s, peak_mb = map(float, printed.split())
        found = pd.read_csv(out / "beats.csv")["sample"].to_numpy()
        return {
            "minutes": minutes,
            "wall_s": wall_s,
            "cpu_s": cpu_s,
            "peak_mb": peak_mb,
            "report_mb": (out / "report.html").stat().st_size / 1e6,
            "f1": score_beats(true_beats, found, fs, STANDARD_WINDOW_MS).f1,
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--minutes", type=float, nargs="+", default=[24, 240])
    parser.add_argument("--fs", type=int, default=1000)
    parser.add_argument("--channels", type=int, choices=range(1, 5), default=4)
    parser.add_argument("--method", default=DEFAULT_METHOD)
    options = parser.parse_args()
    settings = options.fs, options.channels, options.method
    measure(0.25, *settings)  # Compiles the kernels, which would flatter the ratio.
    table = pd.DataFrame([measure(minutes, *settings) for minutes in options.minutes])
    table["cpu_ratio"] = table.cpu_s / table.cpu_s[0]
    print(table.round(1).to_string(index=False))


if __name__ == "__main__":
    main()
