"""MATLAB files of every version. Those of version 7.3 are HDF5, so other HDF5 files are read too."""

import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray
from scipy.io.matlab import MatlabFunction, MatlabOpaque, loadmat, matfile_version, varmats_from_mat

from fecgbench.errors import warn
from fecgbench.io.source import MAX_FILE_CHANNELS
from fecgbench.io.variables import NAMES, Variables, check_unpacked_size, is_called

_HEADER_BYTES = 128
_COMPRESSED = 15  # The type of a variable that is stored as a zlib stream.
_EVENT_LISTS = "event|urevent|previous"  # EEGLAB and FieldTrip keep thousands of objects in these.
_CONVERSIONS = {"table": "table2array", "timetable": "its Variables", "timeseries": "its Data"}


@dataclass(frozen=True)
class _Object:
    """An instance of one of MATLAB's classes, such as a string or a table. Their format is not published."""

    kind: str


def load_matlab(path: Path) -> Variables:
    """Return the arrays of numbers and texts, also those in structs and cells. All else is passed over."""
    content = _read_hdf5(path) if h5py.is_hdf5(path) else _read_classic(path)
    variables = {}
    for key, value in (pair for name, tree in content for pair in _flattened(name, tree)):
        if not isinstance(value, _Object):
            variables[key] = value
        elif value.kind in _CONVERSIONS:
            advice = f"If it holds the signals, save {_CONVERSIONS[value.kind]} of it."
            warn(f"{key} in {path.name} is a MATLAB {value.kind}, which is left out. {advice}")
        elif is_called(key, NAMES) and not is_called(key, "name|title"):
            advice = f"If it names the channels, save cellstr({key})."
            warn(f"{key} in {path.name} is a MATLAB {value.kind}, which is left out. {advice}")
    return variables


def _flattened(key: str, value: Any) -> Iterator[tuple[str, NDArray[Any] | _Object]]:
    """Yield the arrays in nested structs and cells."""
    if isinstance(value, MatlabOpaque):
        yield key, _Object(_opaque_texts(value)[-1])
    elif isinstance(value, _Object):
        yield key, value
    elif isinstance(value, dict):
        for field, item in value.items():
            yield from _flattened(f"{key}.{field}".lstrip("."), item)
    elif isinstance(value, list):
        if all(isinstance(item, str) for item in value):
            yield key, np.array(value, str)
        else:
            for number, item in enumerate(value, 1):
                yield from _flattened(f"{key}{{{number}}}" if len(value) > 1 else key, item)
    elif not isinstance(value, MatlabFunction):
        array = np.asarray(value)
        names = array.dtype.names or ()
        if not array.dtype.hasobject:
            yield from [(f"{key}.{name}", array[name]) for name in names] or [(key, array)]
        elif isinstance(value, np.ndarray):  # A cell or a struct array. What else is left is sparse.
            items = array.ravel("F").tolist()
            yield from _flattened(key, [dict(zip(names, i, strict=True)) for i in items] if names else items)


def _opaque_texts(value: MatlabOpaque) -> list[str]:
    """Return the object's name (empty within a struct), its type system and its class."""
    texts = (field for field in np.asarray(value).ravel()[0].tolist() if isinstance(field, bytes | str))
    return [text.decode("latin-1") if isinstance(text, bytes) else text for text in texts]


def _read_classic(path: Path) -> Iterator[tuple[str, Any]]:
    """Variables are loaded one by one, since SciPy gives all objects the same name."""
    check_unpacked_size(path.name, path.stat().st_size)
    with path.open("rb") as file:
        if matfile_version(file)[0] == 0:  # Version 4 has only plain matrices.
            yield from loadmat(file, squeeze_me=True).items()
            return
        parts = varmats_from_mat(file)
    check_unpacked_size(path.name, sum(_unpacked_bytes(part) for _, part in parts))
    for name, part in parts:
        if name:  # The nameless one holds the insides of objects.
            value = loadmat(part, squeeze_me=True)[name]
            is_misnamed = name == "None" and isinstance(value, MatlabOpaque)
            yield _opaque_texts(value)[0] if is_misnamed else name, value
        part.close()


def _unpacked_bytes(part: BytesIO) -> int:
    """Return the size that a variable's tag states. `whosmat` fails on objects, and skips what cells hold."""
    part.seek(_HEADER_BYTES - 2)
    tag = "<2I" if part.read(2) == b"IM" else ">2I"
    kind, size = struct.unpack(tag, part.read(8))
    if kind == _COMPRESSED:
        _, size = struct.unpack(tag, zlib.decompressobj().decompress(part.read(4096), 8))
    return int(size)


def _read_hdf5(path: Path) -> Iterator[tuple[str, Any]]:
    with h5py.File(path, "r") as file:
        yield "", _Hdf5Reader(path.name).read(file)


class _Hdf5Reader:
    """Turns groups into dicts and cells into lists, visiting each object at most once."""

    def __init__(self, name: str) -> None:
        self._name, self._bytes, self._seen = name, 0, set[Any]()

    def read(self, node: Any) -> Any:
        if node.id in self._seen:
            return {}
        kind = np.asarray(node.attrs.get("MATLAB_class", ""), str).item()
        if "MATLAB_object_decode" in node.attrs or "MATLAB_sparse" in node.attrs:
            return _Object(kind)
        if isinstance(node, h5py.Group):
            self._seen.add(node.id)
            return self._group(node)
        # External and virtual datasets would take their samples from other files.
        if not isinstance(node, h5py.Dataset) or node.shape is None or node.external or node.is_virtual:
            return {}
        if node.attrs.get("MATLAB_empty"):  # Its numbers are a shape.
            return "" if kind == "char" else np.empty(0)
        if node.size > MAX_FILE_CHANNELS:  # A signal that has two names is still one.
            self._seen.add(node.id)
        self._bytes += node.nbytes
        check_unpacked_size(self._name, self._bytes)
        if h5py.check_ref_dtype(node.dtype):
            self._seen.add(node.id)
            return [self.read(node.file[reference]) for reference in np.ravel(node[()]) if reference]
        if kind == "char":
            rows = ["".join(map(chr, row)) for row in np.atleast_2d(node[()].T)] if node.ndim < 3 else []
            return rows[0] if len(rows) == 1 else rows
        if h5py.check_string_dtype(node.dtype):
            return np.asarray(node.asstr(errors="replace")[()], str)
        return np.asarray(node[()]) if node.dtype != object else {}

    def _group(self, group: Any) -> Any:
        content, about, own_arrays = {}, dict(_attributes(group)), False
        for name in group:
            is_skipped = name.startswith("#") or is_called(name, _EVENT_LISTS)
            if not is_skipped and isinstance(group.get(name, getlink=True), h5py.HardLink):
                node = group[name]
                content[name] = self.read(node)
                own_arrays |= "MATLAB_class" in node.attrs or not isinstance(content[name], list)
                if isinstance(node, h5py.Dataset):
                    about |= {f"{name}.{field}": value for field, value in _attributes(node)}
        # A struct array is stored as a list without a class for each field.
        if not own_arrays and len({len(items) for items in content.values()}) == 1:
            return [dict(zip(content, items, strict=True)) for items in zip(*content.values(), strict=False)]
        return content | about


def _attributes(node: Any) -> Iterator[tuple[str, NDArray[Any]]]:
    for name in node.attrs:
        if not name.startswith(("MATLAB_", "H5PATH")):
            with suppress(OSError, TypeError):  # Its type is one that h5py cannot read.
                value = np.asarray(node.attrs[name])
                if value.size <= MAX_FILE_CHANNELS:
                    yield name, value.astype(str) if value.dtype == object else value
