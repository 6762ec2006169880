"""What fecgbench raises and warns of."""

import warnings


class InputError(ValueError):
    """A user's mistake. The message names what was given and what is allowed."""


class SignalWarning(UserWarning):
    """The input is usable, but part of it was left out or overruled."""


def warn(message: str) -> None:
    """Tell the user that part of the input was left out, repaired or overruled."""
    warnings.warn(message, SignalWarning, stacklevel=3)
