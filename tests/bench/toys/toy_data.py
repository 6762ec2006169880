from dataclasses import dataclass

import numpy as np

from fecgbench.values import Case, Recording


@dataclass(frozen=True)
class Spikes:
    """10 s with a beat at 0.25 s, 0.75 s and so on. Sample 0 is -(10 × record + channel) - 1."""

    count: int = 2
    height: float = 1.0
    labelled: bool = True
    gap_s: tuple = ()
    unreadable: tuple = ()

    def names(self):
        return [f"t{index}" for index in range(self.count)]

    def load(self, name):
        if name in self.unreadable:
            raise OSError("torn file")
        beats = np.arange(250, 10_000, 500)
        signals = np.zeros((3, 10_000))
        signals[:, beats] = self.height
        signals[:, 0] = -(10 * int(name[1:]) + np.arange(3)) - 1
        gaps = (self.gap_s,) if self.gap_s else ()
        recording = Recording(signals, 1000.0, ("a", "b", "c"))
        mother = beats[::2] + 250  # Without hers, a run's page would take seconds to seek them.
        return Case(name, name, recording, beats if self.labelled else None, mother, unlabelled_s=gaps)


@dataclass(frozen=True)
class Women:
    """Two records of each woman, with her beats and a tag in sample 0. The signals are otherwise flat."""

    first: int = 0
    count: int = 3
    maternal_beat: int = 50

    def names(self):
        return [f"w{woman}{visit}" for woman in range(self.first, self.first + self.count) for visit in "ab"]

    def load(self, name):
        woman = int(name[1:-1])
        signals = np.zeros((3, 10_000))
        signals[:, 0], signals[:, 1] = woman, np.arange(3) + 10 * (name[-1] == "b")
        beats = np.arange(100, 10_000, 1000) + 110 * woman
        recording, maternal = Recording(signals, 1000.0, ("a", "b", "c")), np.array([self.maternal_beat])
        return Case(name, f"w{woman}", recording, beats, maternal_beats=maternal, fetal_ecg=signals)
