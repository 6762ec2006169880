"""Write a folder that stands in for your own: a CSV file of leads and one of beats for each recording."""

from pathlib import Path

import numpy as np

from fecgbench.datasets.synthetic import Synthetic

simulator = Synthetic(records=3, seconds=15, fs=500)
for name, record in zip(simulator.names(), ["ann/week32", "ann/week36", "bea/week38"], strict=True):
    case, stem = simulator.load(name), Path("recordings", record)
    stem.parent.mkdir(parents=True, exist_ok=True)
    np.savetxt(f"{stem}.csv", case.recording.signals.T, "%.5g", ",", header="a1,a2,a3,a4", comments="")
    np.savetxt(f"{stem}.beats.csv", case.fetal_beats, "%d", header="sample", comments="")
