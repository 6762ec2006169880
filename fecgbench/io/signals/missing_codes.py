"""Numbers that loggers write in place of a sample."""

import numpy as np

from fecgbench.values import Floats

_CODES = (
    999, 999.9, 999.99, 999.25, 6999, 7999, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999, 9999999,
    2**15 - 1, 2**15, 2**16 - 1, 2**31 - 1, 2**31,
)  # fmt: skip
_OVERFLOW = 1e30  # Instruments write 9.9e37, and netCDF 9.97e36.


def without_codes(values: Floats) -> tuple[Floats, list[float]]:
    """The values with NaN for each code, and the codes. One counts only if it lies far from all the rest."""
    codes: list[float] = []
    while suspects := [end for end in _range(values) if _is_code(end)]:
        rest = np.where(np.isin(values, suspects), np.nan, values)
        low, high = _range(rest)
        # A time or a count is never negative, however large it gets.
        far = [c for c in suspects if not 2 * low - high <= c <= 2 * high - low or c < 0 <= low]
        if not far or (np.isnan(low) and len(set(suspects)) > 1):
            break
        values = np.where(np.isin(values, far), np.nan, values)
        codes += set(far)
    return values, codes


def _range(values: Floats) -> tuple[float, float]:
    return float(np.fmin.reduce(values)), float(np.fmax.reduce(values))


def _is_code(value: float) -> bool:
    return _OVERFLOW < abs(value) < np.inf or bool(np.isclose(abs(value), _CODES, rtol=1e-7).any())
