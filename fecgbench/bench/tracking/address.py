"""Where a store is, and where a run is in MLflow's UI."""

import os
from pathlib import Path

DEFAULT_URI = "sqlite:///mlflow.db"  # Where a plain `mlflow ui` looks.
_SQLITE = "sqlite:///"


def chosen_uri(setting: object) -> str:
    return str(setting or os.environ.get("MLFLOW_TRACKING_URI") or DEFAULT_URI)


def located(uri: str) -> tuple[str, Path | None]:
    """Return the store's address as it works from any folder, and its file if it is SQLite."""
    if not uri.startswith(_SQLITE):
        return uri, None
    from sqlalchemy import make_url  # Slow to load. It knows whether its version escapes % in paths.

    url, as_typed = make_url(uri), Path(uri.removeprefix(_SQLITE).partition("?")[0]).expanduser()
    file = (as_typed if as_typed.parent.is_dir() else Path(str(url.database)).expanduser()).resolve()
    return url.set(database=file.as_posix()).render_as_string(), file


def run_page(experiment_id: str, run_id: str = "") -> str:
    """Return the link to a run, or to the experiment's list of runs, relative to the UI's address."""
    return f"#/experiments/{experiment_id}/runs/{run_id}".rstrip("/")
