"""What fecgbench raises and warns of."""

import warnings


class InputError(ValueError):
    """Bad input. It is a `ValueError`, whose message names what was given and what is allowed.

    Examples:
        >>> import fecgbench
        >>> try:
        ...     fecgbench.score("absent.csv", [400, 830], fs=1000)
        ... except fecgbench.InputError as error:
        ...     print(error)
        absent.csv does not exist.
    """


class SignalWarning(UserWarning):
    """The input is usable, but part of it was left out, repaired or overruled.

    A dead channel among good ones gives this warning and a result. So do a wild sample, and leads in which
    the two hearts cannot be told apart.

    Examples:
        >>> import warnings
        >>> import fecgbench
        >>> with warnings.catch_warnings(record=True, action="always") as caught:
        ...     scores = fecgbench.score([400, 830, 9000], [400, 830, 5000, 9000], fs=1000)
        >>> caught[0].category is fecgbench.SignalWarning  # The reference has a long gap.
        True
    """


def warn(message: str) -> None:
    """Tell the user that part of the input was left out, repaired or overruled."""
    warnings.warn(message, SignalWarning, stacklevel=3)
