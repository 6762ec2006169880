"""The method that each block is given to: a built-in one, or the user's own."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from fecgbench.dsp.sampling import bridge_gaps
from fecgbench.errors import SignalWarning, warn
from fecgbench.methods.diagnosis import diagnose
from fecgbench.methods.extraction import extract, resume
from fecgbench.methods.matched.api import assess, fit_waveforms
from fecgbench.methods.own import detector, method_name, own_extract
from fecgbench.methods.preparation import Prepared, prepare
from fecgbench.methods.registry import METHODS, STAGES, build_params
from fecgbench.methods.separation import Separation, Verdict
from fecgbench.processes import contained
from fecgbench.values import Extraction, Floats, Indices


@dataclass(frozen=True)
class Method:
    """A method with its parameters, ready to be given blocks."""

    name: str
    params: Mapping[str, Any]
    own: Callable[[Floats, float], object] | None = None
    """The user's method, with its parameters bound."""
    is_python: bool = True
    """Whether advice on a mistake may speak of NumPy."""

    @property
    def can_resume(self) -> bool:
        """Whether it can start from fetal beats that are `known`."""
        return self.own is None and self.name in METHODS and METHODS[self.name].can_resume

    def extract(
        self, signals: Floats, fs: float, chest: Floats | None, known: Indices | None = None
    ) -> Extraction:
        """Return a result with the mother, both waves and a confidence for each beat."""
        if known is not None:
            return resume(signals, fs, self.params, chest, known)
        if self.own is None:
            return extract(signals, fs, self.name, self.params, chest=chest)
        with contained(f"The method {self.name}"):
            given = own_extract(self.own, signals, fs)
        if amiss := diagnose(given, signals, fs, None, self.is_python):
            warn(f"The method {self.name} {amiss}")
        return _completed(given, signals, fs, chest)


def chosen_method(method: object, params: Mapping[str, Any] | None = None) -> Method:
    if isinstance(method, str) and method == STAGES:
        from fecgbench.methods.stages import Stages  # Loads every family of methods.

        Stages.of(params or {})  # A mistake is refused before any block is read.
        return Method(method, params or {})
    if isinstance(method, str):
        return Method(method, asdict(build_params(method, params or {})))
    return Method(method_name(method), params or {}, detector(method, params or {}))


def with_given_beats(
    found: Extraction, beats: Indices, signals: Floats, fs: float, whole: bool
) -> Extraction:
    """Return a result with the user's fetal beats, all trusted, and the waves fitted to them anew.

    They are checked against the leads if they are meant to cover the `whole` of them.
    """
    with warnings.catch_warnings(action="ignore", category=SignalWarning):  # The method has given them.
        prepared = prepare(signals, fs)
    fetal, maternal = _working(beats, prepared), _working(found.maternal_beats, prepared)
    if whole and len(beats) and not assess(prepared.leads, fetal, maternal).fetal_detected:
        warn("The given beats may not belong to this recording: the leads show no fetal heart at them.")
    waves = _fitted(prepared, fetal, maternal)
    return replace(waves, fetal_beats=beats, confidence=np.ones(len(beats)), fetal_detected=True)


def _completed(given: Extraction, signals: Floats, fs: float, chest: Floats | None) -> Extraction:
    """Keep what the user's method gave, and find the rest at its beats as the default method does."""
    if not len(given.maternal_beats):
        given = replace(given, maternal_beats=extract(signals, fs, chest=chest).maternal_beats)
    prepared = prepare(signals, fs)
    maternal = _working(given.maternal_beats, prepared)

    def weighed(beats: Indices, confidence: Floats) -> tuple[Indices, Verdict]:
        """A beat just past the end is moved onto it, and one that is given twice counts once."""
        beats, first = np.unique(beats.clip(max=prepared.length - 1), return_index=True)
        if len(confidence) and np.isfinite(confidence).all():
            return beats, Verdict(confidence[first], True)
        if not len(beats):
            return beats, Verdict(np.zeros(0), False)
        return beats, assess(prepared.leads, _working(beats, prepared), maternal)

    fetal, verdict = weighed(given.fetal_beats, given.confidence)
    twin, twin_verdict = weighed(given.twin_beats, given.twin_confidence)
    waves = given if _has_waves(given, signals) else _fitted(prepared, _working(fetal, prepared), maternal)
    detected = given.fetal_detected and verdict.fetal_detected
    probability = verdict.fetal_probability if np.isnan(given.fetal_probability) else given.fetal_probability
    return Extraction(
        fetal_beats=fetal,
        maternal_beats=np.unique(given.maternal_beats.clip(max=prepared.length - 1)),
        fetal_ecg=bridge_gaps(waves.fetal_ecg),
        maternal_ecg=bridge_gaps(waves.maternal_ecg),
        weights=waves.weights,
        confidence=verdict.confidence,
        fetal_detected=detected,
        twin_beats=twin if twin_verdict.fetal_detected else twin[:0],
        twin_confidence=twin_verdict.confidence if twin_verdict.fetal_detected else np.zeros(0),
        fetal_probability=probability,
        cannot_tell=not detected and (given.cannot_tell or verdict.cannot_tell),
    )


def _working(beats: Indices, prepared: Prepared) -> Indices:
    return np.asarray(np.rint(beats * float(prepared.ratio)).clip(max=prepared.leads.shape[1] - 1), np.int64)


def _has_waves(found: Extraction, signals: Floats) -> bool:
    return all(
        (*found.weights.shape, *wave.shape) == signals.shape for wave in (found.fetal_ecg, found.maternal_ecg)
    )


def _fitted(prepared: Prepared, fetal: Indices, maternal: Indices) -> Extraction:
    waves = fit_waveforms(prepared.leads, maternal, fetal)
    found = Separation(fetal, maternal, waves.fetal_ecg, waves.maternal_ecg, waves.weights)
    return prepared.restore(found)
