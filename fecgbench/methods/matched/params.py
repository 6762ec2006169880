"""The parameters of `matched`. Most are switches for the ablation."""

from dataclasses import dataclass

from fecgbench.errors import InputError

_MAX_ROUNDS = 20  # Structure: far more than any shape needs.


@dataclass(frozen=True)
class Params:
    """The settings of `matched`. Turning a switch off shows what its step is worth."""

    rounds: int = 6
    """How often, at most, the best first track learns its shape and is tracked again."""
    mother_varies: bool = True
    """Add to her average cycle what optimal shrinkage finds of her beat-to-beat change."""
    colour_noise: bool = True
    """Model the noise's spectrum, and whiten the leads by it."""
    track_noise: bool = True
    """Follow the noise's strength in time and around the mother's beats."""
    refit_mother: bool = True
    """Estimate the mother again with the fetus removed."""
    irregular_rhythm: bool = True
    """Let an irregular rhythm compete with sinus rhythm."""
    other_shapes: bool = True
    """Learn further shapes, for ectopic beats and a fetus that turns."""
    twins: bool = True
    """Look for a second fetus."""

    def __post_init__(self) -> None:
        if not 0 <= self.rounds <= _MAX_ROUNDS:
            raise InputError(f"matched: rounds is {self.rounds}; it must be from 0 to {_MAX_ROUNDS}.")
