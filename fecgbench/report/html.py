"""What a run's page and a recording's page are both made with."""

import base64

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from fecgbench.values import Floats

MISSING_LEVEL = -32768
_HIGHEST_LEVEL = 32767


def templates(package: str) -> Environment:
    """Return the Jinja environment for the package's `assets` folder. It escapes all text."""
    pages = Environment(
        loader=PackageLoader(package, "assets"), autoescape=True, undefined=StrictUndefined, auto_reload=False
    )
    pages.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return pages


def pack_samples(levels: Floats) -> str:
    """Round to little-endian 16-bit integers, in base 64. NaN becomes `MISSING_LEVEL`."""
    whole = np.clip(np.rint(levels), -_HIGHEST_LEVEL, _HIGHEST_LEVEL)
    return base64.b64encode(np.where(np.isnan(levels), MISSING_LEVEL, whole).astype("<i2").tobytes()).decode()
