"""`analyse`: what `fecgbench extract` does, from Python."""

import html
import json
import shutil
import tempfile
import warnings
import weakref
from collections.abc import Mapping, Sequence
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.formats import identify
from fecgbench.io.source import MAX_FILE_CHANNELS, Source, array_source, check_rate
from fecgbench.methods.registry import DEFAULT_METHOD
from fecgbench.monitor.cores import Cores
from fecgbench.monitor.folder import (
    BEATS,
    CTG_EVENTS,
    FILES,
    HEART_RATE,
    PAGE,
    SUMMARY,
    TWIN_BEATS,
    check_free,
    output_folder,
    put_in_place,
    staging_for,
)
from fecgbench.monitor.method import chosen_method
from fecgbench.monitor.outputs import process
from fecgbench.monitor.page.wording import summary_lines
from fecgbench.monitor.settings import Settings
from fecgbench.values import Recording

_BEAT_TYPES = {
    "sample": "int64",
    "time_s": "float64",
    "rr_ms": "float64",
    "confidence": "float64",
    "timing": "object",
}
_EVENT_TYPES = {"kind": str, "start_s": float, "stop_s": float, "size_bpm": float, "fetus": int}


class Analysis:
    """The files of `fecgbench extract`. They lie in a temporary folder for as long as this object lives."""

    def __init__(self, inputs: Sequence[Path]) -> None:
        self._inputs = inputs
        self._folder = Path(tempfile.mkdtemp(prefix="fecgbench-"))
        weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)

    @cached_property
    def summary(self) -> dict[str, Any]:
        return dict(json.loads((self._folder / SUMMARY).read_bytes()))

    @cached_property
    def beats(self) -> pd.DataFrame:
        return pd.read_csv(self._folder / BEATS, dtype=_BEAT_TYPES)

    @cached_property
    def twin_beats(self) -> pd.DataFrame:
        """Empty if there is no twin."""
        path = self._folder / TWIN_BEATS
        return pd.read_csv(path, dtype=_BEAT_TYPES) if path.exists() else self.beats.iloc[:0].copy()

    @cached_property
    def heart_rate(self) -> pd.DataFrame:
        return pd.read_csv(self._folder / HEART_RATE)

    @cached_property
    def ctg_events(self) -> pd.DataFrame:
        return pd.read_csv(self._folder / CTG_EVENTS, dtype=_EVENT_TYPES)

    def save(self, folder: str | PathLike[str], overwrite: bool = False) -> None:
        """Write the files that the command writes. Earlier output is replaced only with `overwrite`."""
        out = output_folder(folder)
        check_free(out, FILES, self._inputs, overwrite)
        with staging_for(out) as staged:
            shutil.copytree(self._folder, staged, dirs_exist_ok=True)
            put_in_place(staged, out)

    def __getstate__(self) -> tuple[Sequence[Path], dict[str, bytes]]:
        """A copy gets files of its own, since it may outlive this folder or go to another process."""
        return self._inputs, {file.name: file.read_bytes() for file in self._folder.iterdir()}

    def __setstate__(self, state: tuple[Sequence[Path], dict[str, bytes]]) -> None:
        inputs, files = state
        Analysis.__init__(self, inputs)
        for name, content in files.items():
            (self._folder / name).write_bytes(content)

    def __repr__(self) -> str:
        return "\n  ".join(summary_lines(self.summary))

    def _repr_html_(self) -> str:
        """A frame keeps the page's styles and scripts apart from the notebook's."""
        page = html.escape((self._folder / PAGE).read_text(encoding="utf-8"))
        style = "width: 100%; height: 900px; border: 0"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'


def analyse(
    recording: str | PathLike[str] | Recording | ArrayLike,
    *,
    method: object = DEFAULT_METHOD,
    params: Mapping[str, Any] | None = None,
    channels: Sequence[int | str] | int | str | None = None,
    fs: float | None = None,
    jobs: int | None = None,
) -> Analysis:
    """Find the fetal beats, heart rate, rhythm and waves in a recording of any length.

    Args:
        recording: a file, a Recording, or channels × samples with `fs`.
        method: the name of a method, a function `(signals, fs)`, or an object with such a `predict`.
        params: values for some of the method's parameters.
        channels: numbers from 1, or names. The default is the abdominal ones.
        fs: the sampling rate in Hz, if the recording gives none or a wrong one.
        jobs: the most cores to use. The default is all.

    Raises:
        InputError: the recording or an argument cannot be used.
    """
    wanted = channels.split(",") if isinstance(channels, str) else channels
    names = None if wanted is None else [str(one) for one in np.atleast_1d(np.array(wanted, object))]
    settings = Settings(chosen_method(method, params), names, fs)
    given = identify(Path(recording))[0] if isinstance(recording, str | PathLike) else _in_memory(recording)
    found = Analysis([given.absolute()] if isinstance(given, Path) else [])
    with Cores(jobs) as cores:
        summary = process(given, found._folder, settings, cores)
    for note in summary["warnings"]:
        warnings.warn(note, SignalWarning, stacklevel=2)
    return found


def _in_memory(recording: Recording | ArrayLike) -> Source:
    signals: ArrayLike
    if isinstance(recording, Recording):
        signals, fs, names, units = recording.signals, recording.fs, recording.channel_names, recording.units
    else:
        signals, fs, names, units = recording, None, (), ()
    try:
        array = np.atleast_2d(
            np.ma.filled(np.ma.asanyarray(signals).astype(float, casting="same_kind", copy=False), np.nan)
        )
    except (TypeError, ValueError) as error:
        kind = type(signals).__name__
        raise InputError(
            f"A {kind} is no recording. Give a file, a Recording, or channels × samples of numbers."
        ) from error
    if array.ndim != 2 or not array.size or len(array) > MAX_FILE_CHANNELS:
        raise InputError(
            f"The signals have shape {array.shape}; give channels × samples. Is signals.T meant?"
        )
    if {len(names), len(units)} - {0, len(array)}:
        raise InputError(
            f"The recording has {len(array)} channels, but {len(names)} names and {len(units)} units."
        )
    check_rate(fs)
    labels = ([str(text) for text in texts] for texts in (names, units))
    return array_source("The recording", array, fs, *labels).with_safe_labels()
