"""From the `engine` settings to an engine. Each is loaded only when it is opened."""

from typing import Any

from fecgbench.bench.engines.base import Engine, InlineEngine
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
