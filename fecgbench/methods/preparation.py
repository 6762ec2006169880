"""Turn the caller's samples into the leads that a built-in method is given, and its result back."""

from dataclasses import dataclass, replace
from fractions import Fraction
from importlib import import_module

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.dsp.sampling import WORKING_FS, bridge_gaps, rate_ratio, resample
from fecgbench.methods.artefacts.mending import mend
from fecgbench.methods.separation import MAX_LEADS, REDUCTION_MODULE, Separation, Verdict
from fecgbench.methods.validation import checked_rate, checked_signals, live_channels
from fecgbench.values import Extraction, Floats, Indices


@dataclass(frozen=True, eq=False)
class Prepared:
    """Leads that are ready for a method, with all that is needed to undo the preparation."""

    leads: Floats
    """Leads × samples at the working rate, without gaps, and of a typical size of one."""
    mixing: Floats
    """Leads × the caller's channels: what each lead is made of, before it is divided by `scale`."""
    scale: float
    ratio: Fraction
    """The working rate divided by the caller's."""
    length: int
    """The number of the caller's samples."""

    def restore(self, found: Separation, verdict: Verdict | None = None) -> Extraction:
        """Return a method's result at the caller's rate and in the caller's unit.

        Args:
            found: what the method made of `leads`.
            verdict: replaces the method's own. If there is neither, every confidence is NaN.
        """
        count = len(found.fetal_beats)
        verdict = verdict or found.verdict or Verdict(np.full(count, np.nan), fetal_detected=count > 0)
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
            fetal_probability=verdict.fetal_probability,
            cannot_tell=verdict.cannot_tell,
        )

    def _beats(self, beats: Indices) -> tuple[Indices, Indices]:
        """Return the distinct beats at the caller's rate, and which of the given ones they are."""
        samples = np.rint(beats / float(self.ratio)).astype(np.int64).clip(0, self.length - 1)
        return np.unique(samples, return_index=True)

    def _wave(self, wave: Floats) -> Floats:
        if len(wave) == 0:
            return wave
        return self.scale * resample(np.asarray(wave, dtype=float), 1 / self.ratio)[: self.length]


def prepare(signals: ArrayLike, fs: float) -> Prepared:
    """Do as `working_leads`, and then combine more than `MAX_LEADS` leads into that many."""
    prepared = working_leads(signals, fs)
    if len(prepared.leads) <= MAX_LEADS:
        return prepared
    weights = import_module(REDUCTION_MODULE).reducing_weights(prepared.leads)
    return replace(prepared, leads=weights @ prepared.leads, mixing=weights @ prepared.mixing)


def working_leads(signals: ArrayLike, fs: float) -> Prepared:
    """Check the signals, leave out dead channels, bridge gaps, repair artefacts and resample to 1 kHz.

    Args:
        signals: channels × samples, in any unit. NaN is a missing sample.
        fs: the sampling rate in Hz.

    Raises:
        InputError: the signals or the rate cannot be used.
    """
    fs = checked_rate(fs)
    given = checked_signals(signals, fs)
    live = live_channels(given, fs)
    leads = bridge_gaps(given[live])
    mend(leads, fs, np.flatnonzero(live))
    leads -= leads.mean(axis=1, keepdims=True)
    scale = float(np.abs(leads).mean()) or 1.0  # Zero if wild samples were all that varied.
    ratio = rate_ratio(fs, WORKING_FS)
    return Prepared(resample(leads / scale, ratio), np.eye(len(given))[live], scale, ratio, given.shape[1])
