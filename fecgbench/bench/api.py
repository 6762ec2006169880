"""The benchmark from Python: `fecgbench.run` and `fecgbench.cases`."""

import os
import sys
import warnings
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fecgbench.bench.grid import GridResults, Progress
from fecgbench.bench.run import execute
from fecgbench.bench.settings.planning import make_dataset, make_plan
from fecgbench.bench.settings.request import MOST_SWEPT, Request, build_request, check_sweep_size
from fecgbench.errors import InputError, SignalWarning
from fecgbench.report.entries import has_error
from fecgbench.values import Case

Folders = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]
_SWITCHES = ("cache", "mlflow")


def run(
    *, config_dir: Folders = (), grid: Mapping[str, Sequence[Any]] | None = None, **settings: Any
) -> pd.DataFrame:
    """Run methods on a dataset and score them, as `fecgbench run` does.

    It writes the same folder of tables and figures, and logs the run to MLflow.

    A method may be a function, a class or an object from a module, a script or a notebook. It goes by its own
    name, or by the label in `{"function": detect, "label": "mine"}`. Worker processes get a copy, so your own
    object is never changed or fitted. What a script or a notebook defines is copied with the global variables
    that it uses, and a module is imported anew from its file. The cache notices a change to any of these.

    Args:
        config_dir: one or more folders of your own configs, as `--config-dir`.
        grid: the values to sweep, by key, as in `{"dataset.snr_db": [20, 10]}`.
        **settings: those of the command, such as `dataset`, `method`, `channels`, `records` and `out`.
            A group's own go in a dictionary, as in `dataset={"name": "synthetic", "seed": 1}`. `method` takes
            a name, `"file.py:name"`, a Python object, or a list of them. A list for a setting that takes one
            value is a sweep. With `tune=True`, a sweep of a method's parameters becomes one method, which
            scores each subject with the setting that was best on the others. `cache=False` and
            `mlflow=False` turn those off.

    Returns:
        The table of scores, with a row for each record, set of channels, method and matching window. Its
        `attrs["folder"]` names the folder of results. A case in which a method fails has F1 0 and the
        message in `error`, and a warning shows the first traceback.

    Raises:
        InputError: a setting cannot be used, or the data that it names is missing.

    Examples:
        >>> import numpy as np
        >>> import fecgbench
        >>> def metronome(signals, fs, bpm=140):
        ...     return np.arange(0, signals.shape[1], round(60 * fs / bpm))
        >>> table = fecgbench.run(
        ...     dataset={"name": "synthetic", "seconds": 10},
        ...     method=metronome,
        ...     records=2,
        ...     channels=[1, 4],
        ...     report=None,
        ...     engine="debug",
        ...     mlflow=False,
        ... )
        >>> table[["record", "channels", "method"]]
          record channels     method
        0    s01      1+4  metronome
        1    s02      1+4  metronome
    """
    finished = execute(make_plan(_request(settings, grid or {}, config_dir)), _progress_line())
    table = pd.DataFrame() if finished.results is None else finished.results.table
    if finished.results:
        _warn_of(finished.results)
    table.attrs["folder"] = str(finished.folder)
    return table


def cases(
    dataset: str,
    *,
    records: int | Sequence[str] | None = None,
    protocol: str = "whole",
    data_dir: str | os.PathLike[str] | None = None,
    config_dir: Folders = (),
    **settings: Any,
) -> Iterator[Case]:
    """Load the cases of a dataset, one at a time.

    Args:
        dataset: its name. `fecgbench run --list` gives the choices.
        records: how many to take from the start, or their names. By default all.
        protocol: the records that it excludes are left out. Nothing is trimmed from the others.
        data_dir: where the databases are. By default `FECGBENCH_DATA`, or else your cache folder.
        config_dir: one or more folders of your own configs, as `--config-dir`.
        **settings: the dataset's own, as in `cases("synthetic", snr_db=5)`.

    Returns:
        An iterator that reads each case when it is reached.

    Raises:
        InputError: the dataset, a setting or a record is unknown, or the database has not been downloaded.

    Examples:
        >>> import fecgbench
        >>> for case in fecgbench.cases("synthetic", records=2, seconds=10):
        ...     print(case.name, case.recording.signals.shape)
        s01 (4, 10000)
        s02 (4, 10000)
    """
    given = {"dataset": dataset, "records": records, "protocol": protocol, "data_dir": data_dir}
    own = {f"dataset.{key}": value for key, value in settings.items()}
    condition, names = make_dataset(_request(given | own, {}, config_dir))
    return map(condition.dataset().load, names)


def _request(settings: Mapping[str, Any], grid: Mapping[str, Sequence[Any]], config_dir: Folders) -> Request:
    given = {}
    for key, value in settings.items():
        is_switch = key in _SWITCHES and isinstance(value, bool)
        given[f"{key}.enabled" if is_switch else key] = [value]
    for key, values in grid.items():
        if isinstance(values, str) or not np.iterable(values):
            raise InputError(f"`grid` must give a list of values for {key}.")
        given[key] = list(islice(values, MOST_SWEPT + 1))
        check_sweep_size(len(given[key]))
    folders = [config_dir] if isinstance(config_dir, str | os.PathLike) else config_dir
    plain = {key: _plain(values, key) for key, values in given.items()}
    return build_request(plain, [Path(folder).expanduser() for folder in folders])


def _plain(value: Any, key: str) -> Any:
    """Convert a value to what YAML would hold. Only a method may stay a Python object."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if type(value) is range:
        check_sweep_size(len(value[: MOST_SWEPT + 1]))
    if type(value) in (list, tuple, range):
        return [_plain(one, key) for one in value]
    if isinstance(value, Mapping):
        return {name: _plain(one, key) for name, one in value.items()}
    if value is None or isinstance(value, str | int | float) or key == "method":
        return value
    raise InputError(
        f"{key} cannot take a {type(value).__name__}; only a method can be a Python object. "
        "Put it in a file, and name it as a config does."
    )


def _progress_line() -> Progress:
    """Return a function that keeps one line up to date, in a terminal or a notebook."""
    is_watched, shown = sys.stderr.isatty() or "ipykernel" in sys.modules, ""

    def show(done: int, total: int, activity: str = "") -> None:
        nonlocal shown
        line = f"fecgbench: {activity} {done * 100 // total} %" if done < total else ""
        if is_watched and line != shown:
            print(f"\r{line:{len(shown)}}\r", end="", file=sys.stderr, flush=True)
            shown = line

    return show


def _warn_of(results: GridResults) -> None:
    for line in results.warning_lines():
        warnings.warn(line, SignalWarning, stacklevel=3)
    failed = results.table[has_error(results.table)]
    if len(failed):
        first = failed.iloc[0]
        lines = [f"{len(failed)} of {len(results.table)} rows failed. {first['method']}: {first['error']}"]
        if results.tracebacks:
            place, trace = next(iter(results.tracebacks.items()))
            lines += [f"{place}:", trace + 'With engine="debug" the error is raised here, for a debugger.']
        warnings.warn("\n".join(lines), RuntimeWarning, stacklevel=3)
