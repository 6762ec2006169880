"""The one way in which readers warn."""

import warnings

from fecgbench.errors import SignalWarning


def warn(message: str) -> None:
    """Tell the user that part of the input was left out, repaired or overruled."""
    warnings.warn(message, SignalWarning, stacklevel=3)
