"""MATLAB files of every version. Those of version 7.3 are HDF5, so other HDF5 files are read too."""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray
from scipy.io import loadmat, whosmat

from fecgbench.io.arrays.variables import Variables, check_unpacked_size, fields
from fecgbench.io.source import MAX_FILE_CHANNELS

_ITEM_BYTES = {
    "int8": 1,
    "uint8": 1,
    "logical": 1,
    "char": 2,
    "int16": 2,
    "uint16": 2,
    "single": 4,
    "int32": 4,
}


def load_matlab(path: Path) -> Variables:
    return _read_hdf5(path) if h5py.is_hdf5(path) else _read_classic(path)


def _read_classic(path: Path) -> Variables:
    with path.open("rb") as file:
        sizes = (math.prod(shape) * _ITEM_BYTES.get(kind, 8) for _, shape, kind in whosmat(file))
        check_unpacked_size(path.name, sum(sizes))
        content = loadmat(file, simplify_cells=True)
    return dict(pair for key, value in content.items() if key[:2] != "__" for pair in _flattened(key, value))


def _flattened(key: str, value: Any) -> Iterator[tuple[str, NDArray[Any]]]:
    """The arrays in structs and cells."""
    is_cell = isinstance(value, list) or (isinstance(value, np.ndarray) and value.dtype == object)
    if isinstance(value, dict):
        for field, item in value.items():
            yield from _flattened(f"{key}.{field}", item)
    elif not is_cell:
        yield from fields(key, np.asarray(value)).items()
    elif all(isinstance(item, str) for item in value):
        yield key, np.array(list(value), str)
    else:
        for number, item in enumerate(value, 1):
            yield from _flattened(f"{key}_{number}", item)


def _read_hdf5(path: Path) -> Variables:
    datasets, attributes = {}, dict[str, NDArray[Any]]()

    def collect(key: str, node: Any) -> None:
        attributes.update(_attributes(key, node))
        # External and virtual datasets would take their samples from other files.
        if (
            isinstance(node, h5py.Dataset)
            and node.shape is not None
            and not (node.external or node.is_virtual)
        ):
            datasets[key] = node

    with h5py.File(path, "r") as file:
        collect("", file)
        file.visititems(collect)
        check_unpacked_size(path.name, sum(dataset.nbytes for dataset in datasets.values()))
        content = {key: _content(dataset, datasets) for key, dataset in datasets.items() if key[0] != "#"}
    named = ((key.strip("/").replace("/", "."), value) for key, value in (content | attributes).items())
    return dict(pair for key, value in named for pair in _flattened(key, value))


def _attributes(key: str, node: Any) -> Iterator[tuple[str, NDArray[Any]]]:
    for name in node.attrs:
        if not name.startswith(("MATLAB_", "H5PATH")) and not key.startswith("#"):
            with suppress(OSError, TypeError):  # Of a type that h5py cannot read.
                value = np.asarray(node.attrs[name])
                if value.size <= MAX_FILE_CHANNELS:
                    yield f"{key}/{name}", value.astype(str) if value.dtype == object else value


def _content(dataset: Any, checked: dict[str, Any], in_cell: bool = False) -> Any:
    values = np.asarray(dataset[()])
    if dataset.attrs.get("MATLAB_empty") or "MATLAB_object_decode" in dataset.attrs:
        return np.empty(0)  # Its numbers are a shape, or the handle of a table or other object.
    if dataset.attrs.get("MATLAB_class") in (b"char", "char"):
        rows = ["".join(map(chr, row)) for row in np.atleast_2d(values.T)]
        return rows[0] if len(rows) == 1 else rows
    if h5py.check_ref_dtype(dataset.dtype):
        if in_cell or values.size > MAX_FILE_CHANNELS:
            return np.empty(0)
        keys = (dataset.file[reference].name.lstrip("/") for reference in values.ravel())
        return [_content(checked[key], checked, in_cell=True) for key in keys if key in checked]
    is_text = values.dtype == object and h5py.check_string_dtype(dataset.dtype)
    return np.asarray(dataset.asstr(errors="replace")[()], str) if is_text else values
