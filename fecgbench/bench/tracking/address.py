"""Where a store is, and where a run is in MLflow's UI."""

import os
from pathlib import Path
from urllib.parse import quote

DEFAULT_URI = "sqlite:///mlflow.db"  # Where a plain `mlflow ui` looks.
_VIEW = "?workflowType=machine_learning"  # The default view is for language models, and hides the runs.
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


def run_page(experiment_id: str, run_id: str = "", artifact: str = "") -> str:
    """Return the link, relative to the UI's address, to an experiment's runs, to one run, or to its file."""
    path = f"{run_id}/artifacts/{quote(artifact)}" if artifact else run_id
    return f"#/experiments/{experiment_id}/runs/{path}".rstrip("/") + _VIEW
