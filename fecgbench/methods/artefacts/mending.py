"""Every kind of fault in turn, and a warning that says what was mended and where."""

import warnings
from collections import defaultdict

from fecgbench.methods.artefacts.gain import mend_gain
from fecgbench.methods.artefacts.jumps import mend_jumps
from fecgbench.methods.artefacts.steepness import steepness
from fecgbench.methods.artefacts.tones import mend_tones
from fecgbench.methods.signal_warnings import ArtefactWarning
from fecgbench.values import Floats, Indices


def mend(leads: Floats, fs: float, channels: Indices) -> None:
    """Mend leads without gaps, in place. `channels` are their places in the caller's array."""
    faults = defaultdict(list)
    for channel, lead in zip(channels, leads, strict=True):
        for what, samples in _mend_lead(lead, fs).items():
            faults[what, tuple(round(sample / fs, 1) for sample in samples)].append(int(channel))
    for (what, times_s), faulty in faults.items():
        warnings.warn(ArtefactWarning(what, tuple(faulty), times_s), stacklevel=5)


def _mend_lead(lead: Floats, fs: float) -> dict[str, list[int]]:
    """The faults that it had, each with the samples at which it did."""
    faults = {}
    steep = steepness(lead, fs)
    if jumps := mend_jumps(lead, fs, steep):
        faults["wild samples or electrode pops"] = jumps
        steep = steepness(lead, fs)
    if steps := mend_gain(lead, fs, steep):
        faults["a step in gain"] = steps
    return faults | {f"a hum of {hertz:.1f} Hz": [] for hertz in mend_tones(lead, fs)}
