"""From the `engine` settings to an engine. Each is loaded only when it is opened."""

import warnings
from typing import Any

from fecgbench.bench.engines.base import LONGEST_LIMIT_S, Engine, InlineEngine
from fecgbench.errors import InputError

DEBUG = "debug"


def checked_engine(settings: dict[str, Any]) -> dict[str, Any]:
    if settings["name"] not in ("local", "dask", DEBUG):
        raise InputError(f"engine.name={settings['name']} is not allowed; give local, dask or {DEBUG}.")
    workers = settings.get("workers")
    if workers is not None and (type(workers) is not int or workers < 1):
        raise InputError(
            f"engine.workers={workers} is not allowed; give a count from 1, or null for all cores."
        )
    limit_s = settings.get("timeout_s")
    if limit_s is not None and not (type(limit_s) in (int, float) and 0 < limit_s <= LONGEST_LIMIT_S):
        raise InputError(
            f"engine.timeout_s={limit_s} is not allowed; give seconds above 0 and up to "
            f"{LONGEST_LIMIT_S:,}, or null for no limit."
        )
    if limit_s and settings["name"] == DEBUG:
        warnings.warn(f"engine.timeout_s has no effect with engine={DEBUG}.", stacklevel=1)
    return settings


def open_engine(settings: dict[str, Any]) -> Engine:
    if settings["name"] == DEBUG:
        return InlineEngine()
    from joblib import cpu_count

    workers = settings.get("workers") or cpu_count()
    if settings["name"] == "dask":
        from fecgbench.bench.engines.dask import DaskEngine

        return DaskEngine(settings.get("address"), workers, settings["wait_s"])
    from fecgbench.bench.engines.local import LocalEngine

    return LocalEngine(workers)
