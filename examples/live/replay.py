"""Replay a recording's abdominal leads through fecgbench.Stream, and print the fetal rate as it comes."""

import time
from argparse import ArgumentParser

import numpy as np

import fecgbench

PUSH_S = 0.25

parser = ArgumentParser(description=__doc__)
parser.add_argument("file")
parser.add_argument("--fs", type=float, help="the sampling rate in Hz, if the file gives none")
parser.add_argument("--fast", action="store_true", help="do not wait for the clock")
options = parser.parse_args()

recording = fecgbench.read(options.file, options.fs, abdominal=True)  # A scalp lead would give the answer.
signals, fs = recording.signals, recording.fs
stream = fecgbench.Stream(fs, channels=len(signals))
latest = []


def show(update, now_s):
    latest[:] = [*latest, *update.fetal_beats[update.confidence >= 0.5]][-9:]
    if update.fetal_detected and len(latest) > 1:
        print(f"{now_s:6.1f} s  {60 * fs / np.median(np.diff(latest)):3.0f} bpm")
    else:
        print(f"{now_s:6.1f} s  no fetus is being followed")


step = round(PUSH_S * fs)
for count, start in enumerate(range(0, signals.shape[1], step), 1):
    update = stream.push(signals[:, start : start + step])
    if len(update.fetal_beats) or len(update.maternal_beats):
        show(update, count * PUSH_S)
    time.sleep(0 if options.fast else PUSH_S)
show(stream.close(), signals.shape[1] / fs)
