"""The paper's pipeline. Most of its baselines are this with another canceller or another selector."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from fecgbench.dsp.cycles import rebuild
from fecgbench.methods.paper.kernels.shrinkage import noise_level, shrink
from fecgbench.methods.paper.pipeline.bsqi import bsqi
from fecgbench.methods.paper.pipeline.fusion import align_complexes
from fecgbench.methods.paper.pipeline.params import PipelineParams
from fecgbench.methods.paper.pipeline.steps import (
    combinations,
    combine,
    find_maternal_beats,
    is_slower,
    preprocess,
    remaining_heart,
    track_fetus,
)
from fecgbench.methods.separation import Separation
from fecgbench.values import Floats, Indices

# The first beats may mix both hearts and outpace the fetus. It then takes two exchanges to reach the mother.
_MOST_EXCHANGES = 2

Estimator = Callable[[Floats, Indices], Floats]
"""From a lead and one heart's beats to that heart's part of the lead."""
Selector = Callable[[Floats, Indices], float]
"""From a rough fetal ECG and its beats to its quality. The highest wins."""


class Candidate(NamedTuple):
    """One combination with the mother cancelled."""

    weights: Floats
    rough: Floats
    """The residual, which the paper calls the rough fetal ECG."""
    fetal_beats: Indices
    quality: float


def _best(candidates: Iterable[Candidate]) -> Candidate:
    return max(candidates, key=lambda candidate: candidate.quality)


def optimal_shrinkage(noise_factor: float) -> Estimator:
    """Steps 2-2 and 2-3: cut the cycles, shrink their singular values, stitch them."""
    return lambda lead, beats: rebuild(lead, beats, lambda c: shrink(c, noise_factor * noise_level(c)))


@dataclass(frozen=True)
class Pipeline:
    """Find the mother, cancel her in every combination of leads, and track the fetus in the best one.

    Parameters
    ----------
    params : PipelineParams
        The settings of the steps that all these methods share.
    estimate_mother, estimate_fetus : callable
        From one lead and a heart's beats to that heart's part of the lead. Methods differ mostly in these.
    rate_quality : callable
        Scores a combination from its residual and its fetal beats. The highest score wins.
    """

    params: PipelineParams
    estimate_mother: Estimator
    estimate_fetus: Estimator
    rate_quality: Selector = bsqi

    def separate(self, signals: Floats) -> Separation:
        """Separate the two hearts in channels × samples at 1 kHz."""
        leads = preprocess(signals, self.params)
        maternal_beats = find_maternal_beats(leads.for_beats, self.params)
        best = self.select(leads.for_beats, maternal_beats)

        for _ in range(_MOST_EXCHANGES if self.params.faster_is_fetal else 0):
            second_heart = remaining_heart(best.rough, best.fetal_beats, self.params)
            if not is_slower(second_heart, maternal_beats):
                break
            maternal_beats = align_complexes(leads.for_beats, second_heart)  # The wrong heart was cancelled.
            best = self.select(leads.for_beats, maternal_beats)

        if self.params.second_pass:
            # On a faint fetus the second pass can lose a rate that the first one held.
            best = _best([self.repeat(best, leads.for_beats, maternal_beats), best])

        weights, _, fetal_beats, _ = best
        lead = combine(weights, leads.for_waves)
        maternal_ecg, fetal_ecg = self.waveforms(lead, maternal_beats, fetal_beats)
        return Separation(fetal_beats, maternal_beats, fetal_ecg, maternal_ecg, weights)

    def candidates(self, leads: Floats, maternal_beats: Indices) -> Iterator[Candidate]:
        """Steps 2-2 to 4 on each combination, one at a time so that memory does not grow with them."""
        for weights in combinations(leads):
            lead = combine(weights, leads)
            yield self.tracked(weights, lead - self.estimate_mother(lead, maternal_beats), maternal_beats)

    def tracked(self, weights: Floats, rough: Floats, maternal_beats: Indices) -> Candidate:
        fetal_beats = track_fetus(rough, maternal_beats, self.params)
        return Candidate(weights, rough, fetal_beats, self.rate_quality(rough, fetal_beats))

    def select(self, leads: Floats, maternal_beats: Indices) -> Candidate:
        """Step 3: the combination whose rough fetal ECG has the highest quality."""
        return _best(self.candidates(leads, maternal_beats))

    def repeat(self, first: Candidate, leads: Floats, maternal_beats: Indices) -> Candidate:
        """Step 5: the fetus again, under a better estimate of the mother."""
        lead = combine(first.weights, leads)
        rough = lead - self.improve_mother(lead, first.rough, maternal_beats, first.fetal_beats)
        return self.tracked(first.weights, rough, maternal_beats)

    def improve_mother(
        self, lead: Floats, rough: Floats, maternal_beats: Indices, fetal_beats: Indices
    ) -> Floats:
        """The mother again, from the lead less the fetus."""
        return self.estimate_mother(lead - self.estimate_fetus(rough, fetal_beats), maternal_beats)

    def waveforms(self, lead: Floats, maternal_beats: Indices, fetal_beats: Indices) -> tuple[Floats, Floats]:
        """The maternal and the fetal ECG in a lead, given the beats of both."""
        maternal_ecg = self.estimate_mother(lead, maternal_beats)
        if self.params.second_pass:
            maternal_ecg = self.improve_mother(lead, lead - maternal_ecg, maternal_beats, fetal_beats)
        return maternal_ecg, self.estimate_fetus(lead - maternal_ecg, fetal_beats)


class Baseline(NamedTuple):
    """A method that shares its module with others. It has the two names that a method's module has."""

    Params: type[PipelineParams]
    separate: Callable[[Floats, Any], Separation]


def baseline(params_class: type[PipelineParams]) -> Callable[[Callable[[Any], Pipeline]], Baseline]:
    """Make a method of a function that builds a `Pipeline` from these parameters."""
    return lambda build: Baseline(params_class, lambda signals, params: build(params).separate(signals))
