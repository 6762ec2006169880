"""Every kind of fault in turn, and a warning that says what was mended and where."""

import warnings
from collections import defaultdict

from fecgbench.errors import SignalWarning
from fecgbench.methods.artefacts.gain import mend_gain
from fecgbench.methods.artefacts.jumps import mend_jumps
from fecgbench.methods.artefacts.steepness import steepness
from fecgbench.methods.artefacts.tones import mend_tones
from fecgbench.values import Floats, Indices

_MOST_NAMED = 5


def mend(leads: Floats, fs: float, channels: Indices) -> None:
    """Mend leads without gaps, in place. `channels` are their places in the caller's array."""
    faults = defaultdict(list)
    for channel, lead in zip(channels, leads, strict=True):
        for fault in _mend_lead(lead, fs):
            faults[fault].append(str(channel + 1))
    for fault, numbers in faults.items():
        who = f"Channel {numbers[0]} has" if len(numbers) == 1 else f"Channels {', '.join(numbers)} have"
        warnings.warn(f"{who} {fault}.", SignalWarning, stacklevel=4)


def _mend_lead(lead: Floats, fs: float) -> list[str]:
    faults = []
    steep = steepness(lead, fs)
    if jumps := mend_jumps(lead, fs, steep):
        faults.append(f"wild samples or an electrode pop at {_times(jumps, fs)}, taken out")
        steep = steepness(lead, fs)
    if steps := mend_gain(lead, fs, steep):
        faults.append(f"a step in gain at {_times(steps, fs)}, undone; sizes are those of the longest part")
    return faults + [f"a hum at {hertz:.1f} Hz, taken out" for hertz in mend_tones(lead, fs)]


def _times(samples: list[int], fs: float) -> str:
    named = ", ".join(f"{sample / fs:.1f}" for sample in samples[:_MOST_NAMED]) + " s"
    return named if len(samples) <= _MOST_NAMED else f"{named} and {len(samples) - _MOST_NAMED} more times"
