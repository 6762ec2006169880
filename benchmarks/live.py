"""Time and memory of `Stream` over a simulated day: python benchmarks/live.py [HOURS]"""

import sys
import time

import psutil

import fecgbench
from fecgbench.datasets.synthetic import Synthetic

FS, PUSH = 250, 125
REPORTS = 8

hours = float(sys.argv[1]) if len(sys.argv) > 1 else 24
signals = Synthetic(seconds=600, fs=FS).load("s02").recording.signals[:2]
stream, pushed = fecgbench.Stream(FS), 0
print("| Hours | Fetal beats | % of a core | Memory, MB |\n|--:|--:|--:|--:|")
for report in range(1, REPORTS + 1):
    began, first, beats = time.process_time(), pushed, 0
    while pushed < hours * 3600 * FS * report / REPORTS:
        start = pushed % signals.shape[1]
        beats += len(stream.push(signals[:, start : start + PUSH]).fetal_beats)
        pushed += PUSH
    load = 100 * (time.process_time() - began) * FS / (pushed - first)
    memory_mb = psutil.Process().memory_info().rss / 1e6
    print(f"| {pushed / FS / 3600:.3g} | {beats} | {load:.2f} | {memory_mb:.0f} |", flush=True)
