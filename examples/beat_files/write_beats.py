"""Stand in for a program in another language: read each WFDB record in records/, write its beats in beats/.

In MATLAB the last step is `writematrix((beats(:) - 1) / fs, "beats/" + name + ".txt")`.
"""

from pathlib import Path

import numpy as np

import fecgbench

Path("beats").mkdir(exist_ok=True)
for header in Path("records").glob("*.hea"):
    recording = fecgbench.read(header)
    beats = fecgbench.extract(recording.signals, recording.fs, method="ts_pca").fetal_beats
    np.savetxt(f"beats/{header.stem}.txt", beats / recording.fs, "%.4f")
