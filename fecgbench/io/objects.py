"""Recordings that are given as Python objects, or as a file for each lead."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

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
    plain_words,
    split_label,
)
from fecgbench.io.table.assemble import column_source, widened
from fecgbench.io.table.columns import Column, is_named_time
from fecgbench.io.table.layout import Dialect, stamp_seconds
from fecgbench.values import Floats, Recording

if TYPE_CHECKING:
    import pandas as pd

# MNE calls every channel of most formats `eeg`, and those of an array `misc`, so both may be leads.
_MNE_VOLTAGES = ("ecg", "eeg", "emg", "bio", "seeg", "ecog", "dbs")
_MNE_JOINS = ("bad boundary", "edge", "boundary", "new segment")  # The last: EEGLAB's and BrainVision's.
_SMOOTHER = 0.9  # Rows in the order of time are at least so much smoother than shuffled ones.
_JOIN_MARGIN_S = 0.5  # A gap of twice this is long enough to break a series of beats.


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
    signals = raw.get_data()
    if len(getattr(raw, "annotations", ())) and hasattr(raw, "first_time"):
        _blank_annotated(raw, signals)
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


def _blank_annotated(raw: Any, signals: Floats) -> None:
    """MNE's own rejection would blank every channel for one's bad span, and nothing at a join."""
    fs, joins = float(raw.info["sfreq"]), set()
    for note in raw.annotations:
        start_s, words = note["onset"] - raw.first_time, str(note["description"]).lower()
        if words.startswith(_MNE_JOINS):
            if not 0 < round(start_s * fs) < signals.shape[1]:  # Some formats mark the start too.
                continue
            joins.add(start_s)
            start_s, stop_s = start_s - _JOIN_MARGIN_S, start_s + _JOIN_MARGIN_S
        elif words.startswith("bad"):
            stop_s = start_s + note["duration"]
        else:
            continue
        rows = [raw.ch_names.index(name) for name in note.get("ch_names") or raw.ch_names]
        signals[rows, max(round(start_s * fs), 0) : max(round(stop_s * fs), 0)] = np.nan
    if joins:
        warn(
            f"The Raw is joined from {len(joins) + 1} pieces. The {2 * _JOIN_MARGIN_S:g} s around each join "
            "are read as missing, so that no beat interval spans one."
        )


def as_data_frame(table: Any) -> "pd.DataFrame":
    """Return a table or a column of pandas, Polars or Arrow as a DataFrame of pandas."""
    import pandas as pd

    frame = table if hasattr(table, "columns") else table.to_frame()
    if isinstance(frame, pd.DataFrame):
        return frame
    labels = getattr(frame, "column_names", None) or frame.columns  # Arrow's `columns` are the data.
    return pd.DataFrame({label: np.asarray(frame[label]) for label in labels})


def _from_table(table: Any) -> Source:
    import pandas as pd

    name, frame = f"The {type(table).__name__}", as_data_frame(table)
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
        is_numbered = frame.index.dtype.kind in "iu"
        is_sorted_later = is_named_time(index) or (index.names_a_count and frame.index.is_unique)
        if is_numbered and not has_times and not is_sorted_later:
            _check_row_order(name, index, columns)
        if is_plain and is_numbered:  # Its jumps show where rows were dropped.
            steps = np.diff(index.values)
            if not has_times and len(steps) and 1 == np.median(steps) == steps.min() < steps.max():
                columns.insert(0, replace(index, name="index"))
        else:
            columns.insert(0, replace(index, name="time") if is_plain and not index.words else index)
    return column_source(name, columns, None)


def _check_row_order(name: str, index: Column, columns: Sequence[Column]) -> None:
    """A sorted or shuffled table keeps its old index, and only its samples show which order is right."""
    numbers, table = index.values, [index, *columns] if index.name else columns
    falls = np.flatnonzero(np.diff(numbers) < 0) + 1
    if not len(falls) or widened(name, table) is not table:
        return
    is_distinct = len(np.unique(numbers)) == len(numbers)
    if (numbers[falls] == numbers.min()).all() and not is_distinct:
        if not index.name:  # One with a name is a counter that wraps round, and is read as such.
            warn(f"{name} is joined from {len(falls) + 1} pieces. They are read as if there was no pause.")
        return
    signals, order = np.array([column.values for column in columns]), np.argsort(numbers, kind="stable")
    as_given, by_index = (np.nansum(np.abs(np.diff(rows))) for rows in (signals, signals[:, order]))
    if not as_given < _SMOOTHER * by_index:
        raise InputError(
            f"{name} has an index that is not in order, so its rows may not be in the order of time. "
            "Use sort_index(), or reset_index(drop=True) if they are."
        )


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
    parts = _with_distinct_names(parts)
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


def _with_distinct_names(parts: Sequence[Source]) -> list[Source]:
    """Files of one name in several folders are numbered in the order given."""
    uses = Counter(part.name for part in parts)
    return [
        replace(part, name=f"{Path(part.name).stem} {number}{Path(part.name).suffix}")
        if uses[part.name] > 1
        else part
        for number, part in enumerate(parts, 1)
    ]


def _mismatch(what: str, findings: Sequence[str]) -> InputError:
    return InputError(
        f"The files cannot be joined as the leads of one recording, since their {what} differ: "
        f"{', '.join(findings)}."
    )


def _channels(places: Sequence[tuple[Source, int]]) -> tuple[Channel, ...]:
    """A channel is named after its file if it has no name, or one that another has too."""
    uses = Counter(part.channels[row].name for part, row in places)
    shared = set.intersection(*(set(plain_words(Path(part.name).stem).split()) for part, _ in places))
    channels = []
    for index, (part, row) in enumerate(places):
        own, stem = part.channels[row], Path(part.name).stem
        after_file = stem if len(part.channels) == 1 else f"{stem} {own.name}"
        if uses[own.name] > 1 or own.name == f"ch{row + 1}":
            # What every file's name says, such as a subject's id or a study's title, tells no lead's kind.
            own_words = " ".join(word for word in plain_words(stem).split() if word not in shared)
            telling = own_words if len(part.channels) == 1 else f"{own_words} {own.name}"
            has_lost_words = own_words != " ".join(plain_words(stem).split())
            own = replace(own, name=after_file, telling_name=telling if has_lost_words else None)
        channels.append(replace(own, index=index, samples_per_frame=1))
    return tuple(channels)


def _fetch(
    places: Sequence[tuple[Source, int]], indices: Sequence[int], first: int, last: int
) -> list[Floats]:
    wanted = [places[index] for index in indices]
    pieces = {part: part.read(first, last) for part in dict(wanted)}
    return [pieces[part][row] for part, row in wanted]
