"""Time and memory of each method on one minute of two leads: python benchmarks/methods.py

Beside them, on the same leads: one pass of a zero-phase band-pass filter, and wfdb's XQRS detector.
Time is the median of several calls, after one that compiles. Memory is the peak that one call allocates,
by tracemalloc, which sees NumPy's and numba's arrays but not LAPACK's workspace.
"""

import statistics
import timeit
import tracemalloc
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Callable
from functools import partial

import pandas as pd
from scipy import signal
from threadpoolctl import threadpool_limits
from wfdb import processing

from fecgbench import extract
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.methods.registry import METHOD_NAMES

FS = 1000
FILTER = "filter pass"


def measure(call: Callable[[], object], repeats: int) -> dict[str, float]:
    call()
    seconds = statistics.median(timeit.repeat(call, number=1, repeat=repeats))
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return {"ms": 1000 * seconds, "peak_mb": peak / 1e6}


def main(channels: int, repeats: int) -> None:
    leads = Synthetic(seconds=60, fs=FS).load("s02").recording.signals[:channels]
    band = signal.butter(4, [3, 90], "bandpass", fs=FS, output="sos")
    calls = {
        FILTER: partial(signal.sosfiltfilt, band, leads),
        "wfdb XQRS": lambda: [processing.xqrs_detect(lead / 100, FS, verbose=False) for lead in leads],
        **{method: partial(extract, leads, FS, method) for method in METHOD_NAMES},
    }
    with threadpool_limits(1):
        table = pd.DataFrame({name: measure(call, repeats) for name, call in calls.items()}).T
    table["filter_passes"] = table.ms / table.ms[FILTER]
    print(table.round(1).to_string())


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__, formatter_class=RawDescriptionHelpFormatter)
    parser.add_argument("--channels", type=int, choices=range(1, 5), default=2)
    parser.add_argument("--repeats", type=int, default=9)
    main(**vars(parser.parse_args()))
