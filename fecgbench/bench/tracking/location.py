"""Where a store and its artifacts are, and where a run is in MLflow's UI."""

import os
import re
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import quote, urlparse
from urllib.request import url2pathname

DEFAULT_URI = "sqlite:///mlflow.db"  # Where a plain `mlflow ui` looks.
_VIEW = "?workflowType=machine_learning"  # The default view is for language models, and hides the runs.
_SQLITE = "sqlite:///"
_NEEDS_NO_ESCAPE = re.compile(r"[\w/=,+.-]*", re.ASCII)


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
    """Return the link, relative to the UI's address, to an experiment's runs, to one run, or to its file.

    The UI decodes no escape in a file's name. A name that needs one, for a space or an accent, gets a link
    that downloads the file instead.
    """
    if not _NEEDS_NO_ESCAPE.fullmatch(artifact):
        return f"get-artifact?run_uuid={run_id}&path={quote(artifact)}"
    path = f"{run_id}/artifacts/{artifact}" if artifact else run_id
    return f"#/experiments/{experiment_id}/runs/{path}".rstrip("/") + _VIEW


def artifact_folder(store: Path) -> Path:
    """Return the folder that holds the files of the runs in an SQLite store."""
    return store.parent / "mlartifacts"


def follow_moved_artifacts(store: Path, wait_s: float) -> None:
    """Point the store at the artifacts beside it, if their folder has been renamed, moved or copied.

    MLflow keeps an absolute path for each experiment and run, and has no call that changes one. A run's path
    is changed only if its files are here, so artifacts that were put elsewhere on purpose stay there.

    Args:
        store: the SQLite file.
        wait_s: how long another program may keep it locked.
    """
    here = artifact_folder(store)
    with closing(sqlite3.connect(store, timeout=wait_s)) as database, database:
        if not database.execute("SELECT 1 FROM sqlite_master WHERE name = 'runs'").fetchone():
            return
        experiments = database.execute(
            "SELECT experiment_id, artifact_location FROM experiments "
            "WHERE artifact_location LIKE ? AND artifact_location != ?",
            (f"file:%/{here.name}", here.as_uri()),
        ).fetchall()
        for experiment, before in experiments:
            runs = database.execute("SELECT run_uuid FROM runs WHERE experiment_id = ?", (experiment,))
            ids = [run_id for (run_id,) in runs]
            moved = [run_id for run_id in ids if (here / run_id).is_dir()]
            database.executemany(
                "UPDATE runs SET artifact_uri = ? WHERE run_uuid = ?",
                [((here / run_id / "artifacts").as_uri(), run_id) for run_id in moved],
            )
            if moved or not Path(url2pathname(urlparse(before).path)).parent.exists():
                database.execute(
                    "UPDATE experiments SET artifact_location = ? WHERE experiment_id = ?",
                    (here.as_uri(), experiment),
                )
