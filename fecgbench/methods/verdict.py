"""How far a method's fetal beats can be trusted. It takes beats alone, so any method can be judged."""

from fecgbench.methods.matched.fetus.confidence import verdict_on
from fecgbench.methods.matched.fetus.following import settle
from fecgbench.methods.matched.fetus.heart import Heart
from fecgbench.methods.matched.mother.beats import align, find_mother
from fecgbench.methods.matched.mother.cancellation import estimate_mother
from fecgbench.methods.matched.signal.conditioning import STEP, condition
from fecgbench.methods.matched.signal.qrs import qrs_centres
from fecgbench.methods.matched.signal.whitening import whiten
from fecgbench.methods.separation import Verdict
from fecgbench.values import Floats, Indices


def assess(signals: Floats, fetal_beats: Indices, maternal_beats: Indices) -> Verdict:
    """Cancel the mother, learn a shape from the fetal beats, and see which heart that shape supports.

    All is at the working rate. If no maternal beats are given, they are sought.
    """
    leads, fetal = condition(signals), fetal_beats / STEP
    maternal = maternal_beats / STEP if len(maternal_beats) else find_mother(leads)
    maternal = align(leads, qrs_centres(leads, maternal))
    rest = leads - estimate_mother(leads, maternal)
    return verdict_on(fetal, settle(whiten(rest, rest, maternal), Heart.at(fetal)), maternal)
