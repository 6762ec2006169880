"""From the caller's samples to mended leads at the working rate, and from a result back."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.dsp.sampling import WORKING_FS, bridge_gaps, rate_ratio, resample
from fecgbench.methods.artefacts.mending import mend
from fecgbench.methods.separation import Separation, Verdict
from fecgbench.methods.validation import checked_rate, checked_signals, live_channels
from fecgbench.values import Extraction, Floats, Indices


@dataclass(frozen=True, eq=False)
class Prepared:
    leads: Floats
    """At the working rate, without gaps, and of a typical size of one."""
    mixing: Floats
    """Leads × the caller's channels: what each lead is made of, before it is divided by `scale`."""
    scale: float
    ratio: Fraction
    """Of the working rate to the caller's."""
    length: int
    """In the caller's samples."""

    def restore(self, found: Separation, verdict: Verdict) -> Extraction:
        """The result at the caller's rate and in the caller's unit."""
        fetal_beats, kept = self._beats(found.fetal_beats)
        twin_beats, twin_kept = self._beats(found.twin_beats)
        return Extraction(
            fetal_beats=fetal_beats,
            maternal_beats=self._beats(found.maternal_beats)[0],
            fetal_ecg=self._wave(found.fetal_ecg),
            maternal_ecg=self._wave(found.maternal_ecg),
            weights=found.weights @ self.mixing,
            confidence=verdict.confidence[kept],
            fetal_detected=verdict.fetal_detected,
            alternative_beats=tuple(self._beats(beats)[0] for beats in found.alternative_beats),
            twin_beats=twin_beats,
            twin_confidence=found.twin_confidence[twin_kept],
        )

    def _beats(self, beats: Indices) -> tuple[Indices, Indices]:
        """The distinct beats, and which of the given ones they are."""
        samples = np.rint(beats / float(self.ratio)).astype(np.int64).clip(0, self.length - 1)
        return np.unique(samples, return_index=True)

    def _wave(self, wave: Floats) -> Floats:
        if len(wave) == 0:
            return wave
        return self.scale * resample(np.asarray(wave, dtype=float), 1 / self.ratio)[: self.length]


def working_leads(signals: ArrayLike, fs: float) -> Prepared:
    fs = checked_rate(fs)
    given = checked_signals(signals, fs)
    live = live_channels(given, fs)
    leads = bridge_gaps(given[live])
    mend(leads, fs, np.flatnonzero(live))
    leads -= leads.mean(axis=1, keepdims=True)
    scale = float(np.abs(leads).mean()) or 1.0  # Zero if wild samples were all that varied.
    ratio = rate_ratio(fs, WORKING_FS)
    return Prepared(resample(leads / scale, ratio), np.eye(len(given))[live], scale, ratio, given.shape[1])
