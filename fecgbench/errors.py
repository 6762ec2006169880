"""What fecgbench raises and warns of."""


class InputError(ValueError):
    """A user's mistake. The message names what was given and what is allowed."""


class SignalWarning(UserWarning):
    """The input is usable, but part of it was left out or overruled."""
