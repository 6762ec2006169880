import os
import signal
import sys
import time
from pathlib import Path

import numpy as np
from toy_threshold import THRESHOLD

from fecgbench.values import Extraction


def finder(signals, fs, late_ms=0, mishap=None, weights_file=None):
    """Finds every spike. A mishap strikes on t1, channels 2+3. While `hold` exists, later records wait."""
    with Path("calls.log").open("a", encoding="utf-8") as log:
        log.write(f"{os.getpid()}\n")
    while signals[0, 0] < -20 and Path("hold").exists():
        time.sleep(0.02)
    if mishap and signals[0, 0] == -12:
        mishaps = {
            "raise": lambda: 1 / 0,
            "exit": sys.exit,
            "crash": lambda: os.kill(os.getpid(), signal.SIGKILL),
        }
        mishaps[mishap]()
    beats = np.flatnonzero(signals[0] > THRESHOLD) + late_ms
    signals[:] = 0  # Must not reach the next task.
    return beats


def chooser(signals, fs):
    """Misses beats 5 and 6 and adds a false one that it doubts, though it had the right series at hand."""
    right = np.flatnonzero(signals[0] > THRESHOLD)
    beats = np.sort([*np.delete(right, [5, 6]), 5000])
    confidence = np.where(beats == 5000, 0.1, 0.9)
    return Extraction(
        beats, beats[:0], signals[0] / 3, signals[0], np.ones(2), confidence, True, (beats, right)
    )
