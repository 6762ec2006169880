"""Recordings that are given as Python objects, or as a file for each lead."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from fecgbench.errors import InputError, warn
from fecgbench.io.source import (
    MAX_FILE_CHANNELS,
    RATE_TOLERANCE,
    Channel,
    Source,
    array_source,
    check_rate,
    is_unit,
    split_label,
)
from fecgbench.io.table.assemble import column_source
from fecgbench.io.table.columns import Column, is_named_time
from fecgbench.io.table.layout import Dialect, stamp_seconds
from fecgbench.values import Floats, Recording

# Recordings that are given as Python objects: an array, a Recording, a DataFrame or MNE's Raw.

# MNE calls every channel of most formats `eeg`, and those of an array `misc`, so both may be leads.
_MNE_VOLTAGES = ("ecg", "eeg", "emg", "bio", "seeg", "ecog", "dbs")


def open_object(recording: Any) -> Source:
    """pandas and MNE are known by their attributes, so that neither is imported for an array."""
    if isinstance(recording, Recording):
        return _from_array(recording.signals, recording.fs, recording.channel_names, recording.units)
    if hasattr(recording, "ch_names") and hasattr(recording, "get_data"):
        return _from_raw(recording)
    if hasattr(recording, "columns") or hasattr(recording, "to_frame"):
        return _from_table(recording)
    return _from_array(recording, None)


def _from_array(
    signals: Any, fs: float | None, names: Sequence[str] = (), units: Sequence[str] = ()
) -> Source:
    try:
        numbers = np.ma.asanyarray(signals).astype(float, casting="same_kind", copy=False)
        array = np.atleast_2d(np.ma.filled(numbers, np.nan))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"A {type(signals).__name__} is no recording. Give a file, a Recording, a DataFrame, "
            "an MNE Raw, or channels × samples of numbers."
        ) from error
    if array.ndim != 2 or not array.size or len(array) > MAX_FILE_CHANNELS:
        hint = "Is signals.T meant?" if array.ndim == 2 else "Epochs cannot be analysed."
        raise InputError(f"The signals have shape {array.shape}; give channels × samples. {hint}")
    if {len(names), len(units)} - {0, len(array)}:
        raise InputError(
            f"The recording has {len(array)} channels, but {len(names)} names and {len(units)} units."
        )
    check_rate(fs)
    return array_source("The recording", array, fs, list(map(str, names)), list(map(str, units)))


def _from_raw(raw: Any) -> Source:
    """Channels in `info["bads"]` are no leads, and spans that are annotated as bad are missing samples."""
    notes = getattr(getattr(raw, "annotations", None), "description", ())
    has_bad_spans = hasattr(raw, "n_times") and any(str(note).lower().startswith("bad") for note in notes)
    signals = raw.get_data(reject_by_annotation="NaN", verbose=False) if has_bad_spans else raw.get_data()
    kinds = raw.get_channel_types() if hasattr(raw, "get_channel_types") else ["eeg"] * len(raw.ch_names)
    units = ["V" if kind in _MNE_VOLTAGES else "" for kind in kinds]
    source = _from_array(signals, float(raw.info["sfreq"]), raw.ch_names, units)
    channels = list(source.channels)
    for index, kind in enumerate(kinds):
        if channels[index].name in raw.info.get("bads", ()):
            channels[index] = replace(channels[index], not_a_lead="marked as bad")
        elif kind not in (*_MNE_VOLTAGES, "misc"):
            channels[index] = replace(channels[index], not_a_lead=f"a {kind} channel")
    return source.select(channels)


def _from_table(table: Any) -> Source:
    import pandas as pd

    name = f"The {type(table).__name__}"
    frame = table if hasattr(table, "columns") else table.to_frame()
    if not isinstance(frame, pd.DataFrame):  # One of another library, such as Polars.
        frame = pd.DataFrame({label: np.asarray(frame[label]) for label in frame.columns})
    if frame.empty:
        raise InputError(f"{name} holds no samples.")
    if frame.shape[1] > len(frame):  # It has a row for each channel.
        frame = frame.T
    numbers_only = frame.columns.equals(pd.RangeIndex(frame.shape[1]))
    columns = [_column(name, "" if numbers_only else label, values) for label, values in frame.items()]
    has_times = any(map(is_named_time, columns))
    for level, label in reversed(list(enumerate(frame.index.names))):
        index = _column(name, "" if label is None else label, frame.index.get_level_values(level))
        is_plain = label is None and frame.index.nlevels == 1
        if is_plain and frame.index.dtype.kind in "iu":  # Its jumps show where rows were dropped.
            steps = np.diff(index.values)
            if not has_times and len(steps) and 1 == np.median(steps) == steps.min() < steps.max():
                columns.insert(0, replace(index, name="index"))
        else:
            columns.insert(0, replace(index, name="time") if is_plain and not index.words else index)
    return column_source(name, columns, None)


def _column(name: str, label: Any, values: Any) -> Column:
    """Convert a Series or an Index. A label such as `("Abd1", "uV")` ends in the unit."""
    import pandas as pd

    *parts, last = map(str, label if isinstance(label, tuple) else [label])
    title, unit = (
        (" ".join(parts), last) if parts and is_unit(last) else split_label(" ".join([*parts, last]))
    )
    values = pd.Series(values)
    if values.dtype.kind in "Mm":
        return Column((values - values.min()).dt.total_seconds().to_numpy(float), title or "time", "s")
    if values.dtype.kind in "iufb":
        return Column(values.to_numpy(float, na_value=np.nan), title, unit)
    # Cells of any other type are read as the text that they would be saved as.
    places, distinct = pd.factorize(values.map(str, na_action="ignore"))
    texts = [cell.strip() for cell in distinct]
    for convert, own_unit in ((Dialect(",", ".").number, unit), (stamp_seconds, "s")):
        numbers = np.array([*map(convert, texts), np.nan], object)
        if None not in numbers:
            return Column(
                numbers.astype(float)[places], title or ("time" if own_unit == "s" else ""), own_unit
            )
        if np.mean(np.isfinite(numbers.astype(float)[places])) > 0.5:
            word = texts[numbers.tolist().index(None)]
            raise InputError(f"{name} has {word[:40]!r} among the numbers of {title!r}. Make it NaN.")
    return Column(np.where(places < 0, np.nan, places), title, words=tuple(texts))


# One recording from a file for each lead.

_MOST_NAMED = 4


def join_sources(parts: Sequence[Source]) -> Source:
    """Put the files' channels side by side. They must start together, at one rate, and be equally long."""
    rates = {part.name: part.fs for part in parts if part.frame_rate}
    fs = max(rates.values(), default=None)
    if fs and not all(math.isclose(own, fs, rel_tol=RATE_TOLERANCE) for own in rates.values()):
        raise _mismatch("sampling rates", [f"{name} has {own:g} Hz" for name, own in rates.items()])
    if len({part.length for part in parts}) > 1:
        raise _mismatch("lengths", [f"{part.name} has {part.length} samples" for part in parts])
    starts = {part.name: part.start_s for part in parts if part.start_s is not None}
    if fs and starts and max(starts.values()) - min(starts.values()) > 1.5 / fs:
        raise _mismatch("first times", [f"{name} starts at {own:.15g} s" for name, own in starts.items()])
    if len(parts[0].channels) > 1 and len({tuple(c.name for c in part.channels) for part in parts}) == 1:
        warn("The files have the same channels. They are read as leads side by side, not one after another.")
    names = [part.name for part in parts]
    shown = names if len(names) <= _MOST_NAMED else [names[0], "...", names[-1]]
    places = [(part, row) for part in parts for row in range(len(part.channels))]
    doubtful = next((part for part in parts if part.is_uneven), parts[0])
    return replace(
        doubtful,
        name=" + ".join(shown),
        channels=_channels(places),
        frames=parts[0].length,
        frame_rate=fs,
        fetch=partial(_fetch, places),
    )


def _mismatch(what: str, findings: Sequence[str]) -> InputError:
    return InputError(
        f"The files cannot be joined as the leads of one recording, since their {what} differ: "
        f"{', '.join(findings)}."
    )


def _channels(places: Sequence[tuple[Source, int]]) -> tuple[Channel, ...]:
    """A channel is named after its file if it has no name, or one that another has too."""
    uses = Counter(part.channels[row].name for part, row in places)
    channels = []
    for index, (part, row) in enumerate(places):
        own, stem = part.channels[row], Path(part.name).stem
        after_file = stem if len(part.channels) == 1 else f"{stem} {own.name}"
        name = own.name if uses[own.name] == 1 and own.name != f"ch{row + 1}" else after_file
        channels.append(replace(own, index=index, name=name, samples_per_frame=1))
    return tuple(channels)


def _fetch(
    places: Sequence[tuple[Source, int]], indices: Sequence[int], first: int, last: int
) -> list[Floats]:
    wanted = [places[index] for index in indices]
    pieces = {part: part.read(first, last) for part in dict(wanted)}
    return [pieces[part][row] for part, row in wanted]
