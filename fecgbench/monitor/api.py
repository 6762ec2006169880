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

from fecgbench.errors import SignalWarning
from fecgbench.files import staged_folder
from fecgbench.io.reading import Readable, files_of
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
)
from fecgbench.monitor.method import chosen_method
from fecgbench.monitor.opening import Settings
from fecgbench.monitor.outputs import process
from fecgbench.monitor.page.wording import summary_lines

_BEAT_TYPES = {
    "sample": "int64",
    "time_s": "float64",
    "rr_ms": "float64",
    "confidence": "float64",
    "timing": "object",
}
_EVENT_TYPES = {
    "kind": str,
    "start_s": float,
    "stop_s": float,
    "size_bpm": float,
    "fetus": int,
    "median_bpm": float,
    "under_way": bool,
}


class Analysis:
    """What `analyse` found: the files of `fecgbench extract`, as tables and a dict.

    The files lie in a temporary folder for as long as this object lives, and `save` keeps them.
    In a notebook the object shows as the report. docs/own-recording.md explains every key and column.

    Attributes:
        summary: the content of summary.json. Look first at `fetal_detected`, `cannot_tell` and `warnings`.
        beats: a row for each fetal beat: `sample` (from 0), `time_s`, `rr_ms`, `confidence` (0 to 1)
            and `timing`.
        twin_beats: the same for a second fetus, and empty without one.
        heart_rate: four rows a second: `time_s`, `fetal_bpm`, `maternal_bpm`, `ctg_bpm` (the fetal rate
            without ectopic beats) and `baseline_bpm`. NaN where a rate is not trusted.
        ctg_events: a row for each acceleration or deceleration: `kind`, `start_s`, `stop_s`, `size_bpm`,
            `fetus` (1, or 2 for a twin), `median_bpm`, and `under_way` if the trace ends in it. Slow or
            fast stretches of over ten minutes are in `summary["ctg"]["stretches"]`.
    """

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
        path = self._folder / TWIN_BEATS
        return pd.read_csv(path, dtype=_BEAT_TYPES) if path.exists() else self.beats.iloc[:0].copy()

    @cached_property
    def heart_rate(self) -> pd.DataFrame:
        return pd.read_csv(self._folder / HEART_RATE)

    @cached_property
    def ctg_events(self) -> pd.DataFrame:
        return pd.read_csv(self._folder / CTG_EVENTS, dtype=_EVENT_TYPES)

    def save(self, folder: str | PathLike[str], overwrite: bool = False) -> None:
        """Write the files that the command writes.

        Args:
            folder: where to. It is made if need be, and other files in it stay.
            overwrite: replace earlier output. An input is never replaced.

        Raises:
            InputError: the folder holds earlier output, or an input under the name of an output.
        """
        out = output_folder(folder)
        check_free(out, FILES, self._inputs, overwrite)
        with staged_folder(out) as staged:
            for file in self._folder.iterdir():
                shutil.copyfile(file, staged / file.name)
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
        allowed = "allow-scripts allow-downloads allow-modals"  # To save corrected beats.
        style = "width: 100%; height: 900px; border: 0"
        return f'<iframe sandbox="{allowed}" style="{style}" srcdoc="{page}"></iframe>'


def analyse(
    recording: Readable,
    *,
    method: object = DEFAULT_METHOD,
    params: Mapping[str, Any] | None = None,
    channels: Sequence[int | str] | int | str | None = None,
    fs: float | None = None,
    beats: str | PathLike[str] | ArrayLike | None = None,
    jobs: int | None = None,
) -> Analysis:
    """Find the fetal beats, heart rate, rhythm and waves in an abdominal recording of 5 s to 48 h.

    Args:
        recording: a file, a list of files that each hold a lead, a Recording, a pandas DataFrame with a
            column for each channel, an `mne.io.Raw`, or an array of shape (channels, samples) with `fs`.
            Any unit will do, and NaN is a missing sample.
        method: the name of a method, a function `(signals, fs)`, or an object with such a `predict`.
        params: values for some of the method's parameters.
        channels: numbers from 1, or names. The default is the abdominal ones.
        fs: the sampling rate in Hz, if the recording gives none or a wrong one.
        beats: fetal beats to use in place of the method's: a file such as the report saves, a DataFrame
            such as `Analysis.beats`, or an array of shape (beats,) with samples from 0 or seconds.
            Nothing is measured in the stretches that the report's file marks as unreadable or doubtful.
        jobs: the most cores to use. The default is all.

    Returns:
        The beats, the rates and a summary. Finding no fetus is a result, not an error.

    Raises:
        InputError: the recording or an argument cannot be used, or the beats do not fit the recording.

    Warns:
        SignalWarning: for each of `summary["warnings"]`.

    Examples:
        >>> import fecgbench
        >>> case = next(iter(fecgbench.cases("synthetic", seconds=10, ratio=0.35, fetal_bpm=140)))
        >>> summary = fecgbench.analyse(case.recording, channels=[1, 2], jobs=1).summary
        >>> summary["fetal_detected"], round(summary["fetal_rate_bpm"]["median"], -1)
        (True, 140.0)
    """
    wanted = channels.split(",") if isinstance(channels, str) else channels
    names = None if wanted is None else [str(one) for one in np.atleast_1d(np.array(wanted, object))]
    settings = Settings(chosen_method(method, params), names, fs, beats)
    found = Analysis([file.absolute() for file in (*files_of(recording), *settings.beat_files)])
    with Cores(jobs) as cores:
        summary = process(recording, found._folder, settings, cores)
    for note in summary["warnings"]:
        warnings.warn(note, SignalWarning, stacklevel=2)
    return found
