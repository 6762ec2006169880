"""The rhythms that a fetal heart is expected to have. `signal/rhythm.py` defines each field."""

from fecgbench.methods.matched.fetus.heart import REFRACTORY_S
from fecgbench.methods.matched.signal.rhythm import RhythmModel

_TYPICAL_S = 0.43  # Physiology: 140 bpm.
_SHORTEST_SINUS_S = 0.17  # Physiology: no tachycardia keeps up more than 350 bpm.
_BLOCKED_S, _SHORTEST_BLOCKED_S = 0.75, 0.4  # Physiology: the ventricles' interval in heart block.
_LONGEST_S = 2.0  # Physiology: 30 bpm.
# Fitted on set A: the change between intervals, how often it is larger, and the range of rates.
_JITTER, _NEW_RATE, _SPREAD = 0.016, 0.01, 0.2
_WIDE_JITTER, _WIDE_SPREAD = 0.04, 0.3  # Fitted on transplant: the same, for arrhythmias.
_MEMORY = 0.25  # Fitted on transplant: it helps steady hearts, and costs decelerations next to nothing.
_FAINT_PULL = 2.5  # Fitted on set A: where a heart barely shows, skipping beats would otherwise pay.
_EARLY, _DROPPED, _LATE = 0.01, 0.005, 0.002  # Fitted on transplant: probabilities for each beat.
LEARNT_PULL = 0.5  # Fitted on transplant: with more, the slow beats of a deceleration are lost.

# Structure: sinus rhythm, for a heart whose shape is not known yet.
SINUS = RhythmModel(
    jitter=_JITTER,
    new_rate=_NEW_RATE,
    typical_s=_TYPICAL_S,
    spread=_SPREAD,
    shortest_s=_SHORTEST_SINUS_S,
    longest_s=0.75 * _LONGEST_S,
    candidates_per_beat=12,
    pull=_FAINT_PULL,
    memory=_MEMORY,
)
# Structure: heart block.
SLOW = SINUS._replace(
    typical_s=_BLOCKED_S,
    spread=_WIDE_SPREAD,
    shortest_s=_SHORTEST_BLOCKED_S,
    longest_s=1.25 * _LONGEST_S,
    jitter=0.025,
    pull=0.0,
    dropped=0.1,
)
# Structure: no steady rhythm. Every second interval owes nothing to the last.
FREE = RhythmModel(_WIDE_JITTER, 0.5, _TYPICAL_S, _WIDE_SPREAD, REFRACTORY_S, _LONGEST_S)
# Structure: a heart that has been found, until it shows how often it makes each move.
FOUND = SINUS._replace(
    early=_EARLY,
    dropped=_DROPPED,
    late=_LATE,
    pull=LEARNT_PULL,
    shortest_s=REFRACTORY_S,
    longest_s=_LONGEST_S,
)
