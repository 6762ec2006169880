"""Time, peak memory and accuracy of `fecgbench extract` as a recording gets longer.

    python benchmarks/long_recording.py                                   # 24 minutes and 4 hours
    python benchmarks/long_recording.py --minutes 1440 --fs 250 --channels 2

The recording is simulated six minutes at a time, each with another fetus and lead position, and saved as
WFDB. Memory and CPU time are those of all the command's processes together.
"""

import argparse
import functools
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from fecgbench.analysis.scores import STANDARD_WINDOW_MS, score_beats
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.io.source import Channel, Source
from fecgbench.io.wfdb_writing import write_signals
from fecgbench.methods.registry import DEFAULT_METHOD
from fecgbench.values import Case, Floats, Indices

PIECE_MINUTES = 6
DISTINCT_PIECES = 4  # They repeat, so that every length is equally hard.
SAMPLING_S = 0.1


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


def watch(command: Sequence[object]) -> tuple[float, float, float]:
    """Run it, and return its wall time, CPU time and peak memory in MB."""
    start, peak, cpu_s = time.perf_counter(), 0, {}
    process = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
            cpu_s |= {member.pid: sum(member.cpu_times()[:2]) for member in family}
        time.sleep(SAMPLING_S)
    if process.returncode:
        sys.exit(f"The command failed with status {process.returncode}.")
    return time.perf_counter() - start, sum(cpu_s.values()), peak / 1e6


def measure(minutes: float, fs: int, channels: int, flags: Sequence[str]) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        record, out = Path(folder, "long"), Path(folder, "out")
        true_beats = simulate(record, minutes, fs, channels)
        command = [sys.executable, "-m", "fecgbench", "extract", record, "--out", out, *flags]
        wall_s, cpu_s, peak_mb = watch(command)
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
    parser.add_argument("--jobs", help="the most cores to use")
    options = parser.parse_args()
    flags = ["--method", options.method, *(["--jobs", options.jobs] if options.jobs else [])]
    settings = options.fs, options.channels, flags
    measure(0.25, *settings)  # Compiles the kernels, which would flatter the ratio.
    table = pd.DataFrame([measure(minutes, *settings) for minutes in options.minutes])
    table["cpu_ratio"] = table.cpu_s / table.cpu_s[0]
    print(table.round(1).to_string(index=False))


if __name__ == "__main__":
    main()
