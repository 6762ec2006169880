"""Periodic component analysis with deflation (Sameni, Jutten and Shamsollahi 2008 and 2010)."""

from dataclasses import dataclass, replace

import numpy as np

from fecgbench.methods.peers.steps import (
    CancellationParams,
    Components,
    cancel_mother,
    detect_fetus,
    implausibility,
    independent_components,
    whitening_matrix,
)
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats, Indices

_FETAL_COMPONENTS = 2


@dataclass(frozen=True)
class Params(CancellationParams):
    passes: int = 4
    """How often the most maternal component is cleared of her. At most once for each lead."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(passes=(1, 20))


def separate(signals: Floats, params: Params) -> Separation:
    rest = independent_components(signals, params)
    for _ in range(min(params.passes, len(rest.signals))):
        rest = deflate(rest, params.rank)
    _, beats = _most_plausible(rest, len(rest.signals))
    fetal_first = _sorted_by_periodicity(rest, beats, rest.maternal_beats)
    return fetal_first.result(*_most_plausible(fetal_first, _FETAL_COMPONENTS), params.median_beat)


def deflate(found: Components, rank: int) -> Components:
    """The mother is cancelled in the component that repeats best with her beats. The others stay whole."""
    found = _sorted_by_periodicity(found, found.maternal_beats)
    first = cancel_mother(found.signals[0], found.maternal_beats, found.fs, rank)
    return replace(found, signals=np.vstack([first, found.signals[1:]]))


def periodic_components(leads: Floats, beats: Indices, other_beats: Indices | None = None) -> Floats:
    """Components × leads: first those that repeat most with `beats`, and least with `other_beats`."""
    whitening = whitening_matrix(leads)
    white = whitening @ leads
    repeating = _covariance_across_beats(white, beats)
    if other_beats is not None:
        repeating -= _covariance_across_beats(white, other_beats)
    return np.asarray(np.linalg.eigh(repeating).eigenvectors.T[::-1] @ whitening)


def _sorted_by_periodicity(found: Components, *series: Indices) -> Components:
    step = found.step  # Upsampling adds nothing to a covariance but time.
    return found.mixed(periodic_components(found.signals[:, ::step], *(beats // step for beats in series)))


def _covariance_across_beats(leads: Floats, beats: Indices) -> Floats:
    """Between each sample and the one at the same phase of the next beat, symmetrised."""
    if len(beats) < 3:
        return np.zeros((len(leads), len(leads)))
    now = np.arange(beats[0], beats[-2])
    later = np.rint(np.interp(now, beats[:-1], beats[1:])).astype(int)
    products = leads[:, beats[0] : beats[-2]] @ leads.take(later, axis=1).T / len(now)
    return np.asarray((products + products.T) / 2)


def _most_plausible(found: Components, count: int) -> tuple[int, Indices]:
    """Which of the first components holds the most fetal beats, and those beats."""
    series = [detect_fetus(component, found.fs) for component in found.signals[:count]]
    best = int(np.argmin([implausibility(beats, found.maternal_beats, found.fs) for beats in series]))
    return best, series[best]
