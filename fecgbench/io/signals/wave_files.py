"""WAV, as amplifiers on a sound card write it."""

from pathlib import Path

import numpy as np
from scipy.io import wavfile

from fecgbench.io.arrays.variables import check_unpacked_size
from fecgbench.io.source import Source, array_source


def open_wave(path: Path) -> Source:
    check_unpacked_size(path.name, path.stat().st_size)
    fs, samples = wavfile.read(path)
    return array_source(path.name, np.atleast_2d(samples.T), float(fs))
