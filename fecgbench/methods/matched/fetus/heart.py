"""One heart's beats, with what is known of each."""

from dataclasses import dataclass, field, replace

import numpy as np

from fecgbench.methods.matched.signal.gaps import present
from fecgbench.methods.matched.signal.primitives import gather, scatter, taper
from fecgbench.methods.matched.signal.qrs import qrs_centres
from fecgbench.methods.matched.signal.rhythm import MOVES, STEADY, SURPRISES
from fecgbench.values import Floats, Indices, Mask

MIN_TRACK_BEATS = 4  # Structure: with fewer, there is no rhythm to learn.
REFRACTORY_S = 0.15  # Physiology: no beat follows another sooner.
CLEAR = 8.0  # Fitted on set A: the log ratio from which a beat needs no help from the rhythm.
UNSEEN = 2.2  # Fitted on transplant: that of the likeliest peak near its due time, where no beat can show.
BEYOND_DOUBT = 4.0  # Fitted on set A: nats a second of margin. No track through noise comes near.

_FEW = 0.04  # Fitted on transplant: the share of a steady heart's beats that are out of time, or unseen.
_PERIOD_LOST_FROM = 0.35  # Fitted on transplant: the share of moves that are not steady, as in bigeminy.
_IRREGULAR_FROM = 0.2  # Fitted on transplant: the share of intervals that nothing before them foretells.
_CYCLE_BEFORE, _CYCLE_LENGTH = 15, 36  # Physiology: a fetal QRS complex, with room for a wide one.
_FOR_EACH_BEAT = ("positions", "probability", "log_ratios", "amplitudes", "kinds")


@dataclass(frozen=True, eq=False)
class Heart:
    """Beats in order of time. Each array has an entry for each."""

    positions: Floats
    """In fractional samples at the search rate."""
    probability: Floats
    """That the beat is there, if the heart is real."""
    log_ratios: Floats
    """The log-likelihood ratio of the beat's own peak against noise, in nats."""
    amplitudes: Floats
    """The beat's size, as a multiple of its shape's."""
    kinds: Indices
    """Which shape the beat has. The usual one is 0."""
    evidence: float
    """Log-likelihood ratio of this heart against noise, for each second."""
    margin: float = 0.0
    """The part of `evidence` that spikes at random times would not explain."""
    moves: Floats = field(default_factory=lambda: np.zeros(MOVES))
    """How often it made each of the rhythm's moves."""
    duration_s: float = 0.0
    """The length of the leads through which it was tracked."""

    @property
    def unsteady_share(self) -> float:
        """The share of its moves that are not steady."""
        return float(1 - (self.moves[STEADY] + 1) / (self.moves.sum() + 1))

    @property
    def is_settled(self) -> bool:
        """Whether it is so sure, steady and complete that a finer model would find the same beats."""
        return (
            self.margin > BEYOND_DOUBT
            and self.unsteady_share < _FEW
            and bool(np.mean(self.log_ratios < UNSEEN) < _FEW)
        )

    @property
    def lacks_period(self) -> bool:
        """Whether so few of its moves are steady that the tracker loses its period, as in bigeminy."""
        return self.unsteady_share > _PERIOD_LOST_FROM

    @property
    def irregular(self) -> bool:
        """Whether many of its intervals owe nothing to those before them."""
        return bool(self.moves[SURPRISES].sum() > _IRREGULAR_FROM * self.moves.sum())

    @classmethod
    def at(cls, positions: Floats) -> "Heart":
        """Return beats of one shape that are taken as given."""
        ones = np.ones(len(positions))
        return cls(positions, ones, CLEAR * ones, ones, np.zeros(len(positions), np.int64), 0.0)

    def take(self, which: Indices | Mask) -> "Heart":
        return replace(self, **{name: getattr(self, name)[which] for name in _FOR_EACH_BEAT})

    def moved(self, by: float) -> "Heart":
        return replace(self, positions=self.positions + by)

    def within(self, samples: int) -> "Heart":
        """Return the beats in leads of this length, of the shapes that still have enough of them."""
        inside = self.take((self.positions >= 0) & (self.positions < samples))
        return inside.take(np.bincount(inside.kinds)[inside.kinds] >= MIN_TRACK_BEATS)

    def with_new_kind(self, positions: Floats) -> "Heart":
        new = replace(Heart.at(positions), kinds=np.full(len(positions), self.kinds.max() + 1))
        joined = replace(
            self, **{name: np.r_[getattr(self, name), getattr(new, name)] for name in _FOR_EACH_BEAT}
        )
        return joined.take(np.argsort(joined.positions))

    def members(self) -> list[Mask]:
        """Return, for each shape, which beats have it."""
        return [self.kinds == kind for kind in np.unique(self.kinds)]


def centred(leads: Floats, heart: Heart) -> Heart:
    """Return the same beats, each marked at the centre of its shape's energy."""
    positions = heart.positions.copy()
    for members in heart.members():
        positions[members] = qrs_centres(leads, positions[members])
    return replace(heart, positions=positions).take(np.argsort(positions))


def heart_signal(
    leads: Floats, heart: Heart, before: int = _CYCLE_BEFORE, length: int = _CYCLE_LENGTH
) -> Floats:
    """Return the heart's part of the leads: the average beat of each shape, scaled to each beat."""
    pieces = gather(leads, heart.positions, before, length)
    sizes = (heart.amplitudes.clip(0, 2) * heart.probability).astype(np.float32)
    for members in heart.members():
        energy = np.tensordot(sizes[members] ** 2, present(pieces[members]), 1) + np.float32(1e-9)
        average = np.tensordot(sizes[members], pieces[members], 1) / energy
        pieces[members] = sizes[members, None, None] * (average * taper(length, 5))
    return np.asarray(scatter(pieces, heart.positions, before, leads.shape[1]) * present(leads))
