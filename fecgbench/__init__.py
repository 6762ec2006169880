"""Fetal ECG extraction from abdominal leads. Research software, not a medical device.

These names are the public API, and they keep working in later releases. Importing `fecgbench` loads neither
Hydra, MLflow nor a plotting library.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fecgbench.errors import InputError, SignalWarning

if TYPE_CHECKING:
    from fecgbench.analysis.comparison import score
    from fecgbench.analysis.ctg import ctg
    from fecgbench.bench.api import cases, run
    from fecgbench.io.reading import read
    from fecgbench.methods.extraction import extract
    from fecgbench.methods.live import Stream
    from fecgbench.methods.stages import cancel_mother, detect_fetus
    from fecgbench.monitor.api import analyse
    from fecgbench.values import Case, Extraction, Recording

__all__ = [
    "Case",
    "Extraction",
    "InputError",
    "Recording",
    "SignalWarning",
    "Stream",
    "analyse",
    "cancel_mother",
    "cases",
    "ctg",
    "detect_fetus",
    "extract",
    "read",
    "run",
    "score",
]

# Loaded on first use, so that `fecgbench --help` does not wait for scipy and numba.
_HOMES = {
    "Case": "fecgbench.values",
    "Extraction": "fecgbench.values",
    "Recording": "fecgbench.values",
    "Stream": "fecgbench.methods.live",
    "analyse": "fecgbench.monitor.api",
    "cancel_mother": "fecgbench.methods.stages",
    "cases": "fecgbench.bench.api",
    "ctg": "fecgbench.analysis.ctg",
    "detect_fetus": "fecgbench.methods.stages",
    "extract": "fecgbench.methods.extraction",
    "read": "fecgbench.io.reading",
    "run": "fecgbench.bench.api",
    "score": "fecgbench.analysis.comparison",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'fecgbench' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
