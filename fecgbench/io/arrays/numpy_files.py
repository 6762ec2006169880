"""NumPy's .npy and .npz. Nothing is ever unpickled."""

import math
import zipfile
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from fecgbench.errors import InputError, warn
from fecgbench.io.arrays.variables import Variables, check_unpacked_size, fields

_PICKLED = "holds Python objects, which are never unpickled"


def load_numpy(path: Path) -> Variables:
    with path.open("rb") as file:
        if file.read(len(npy.MAGIC_PREFIX)) != npy.MAGIC_PREFIX:
            return _read_archive(path)
        file.seek(0)
        if _checked_dtype(path.name, file, path.stat().st_size).hasobject:
            raise InputError(f"{path.name} {_PICKLED}. Save an array of numbers.")
    return fields("", np.load(path, mmap_mode="r", allow_pickle=False))


def _read_archive(path: Path) -> Variables:
    variables: dict[str, NDArray[Any]] = {}
    pickled = []
    with zipfile.ZipFile(path) as archive:
        members = [member for member in archive.infolist() if member.filename.endswith(".npy")]
        check_unpacked_size(path.name, sum(member.file_size for member in members))
        for member in members:
            key = member.filename.removesuffix(".npy")
            with archive.open(member) as file:
                if _checked_dtype(path.name, file, member.file_size).hasobject:
                    pickled.append(key)
                    continue
                file.seek(0)
                variables |= fields(key, npy.read_array(file, allow_pickle=False))
    if pickled:
        message = f"{', '.join(pickled)} in {path.name} {_PICKLED}."
        if all(value.size <= 1 for value in variables.values()):
            raise InputError(f"{message} Save an array of numbers.")
        warn(message)
    return variables


def _checked_dtype(name: str, file: IO[bytes], size_bytes: int) -> np.dtype[Any]:
    read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    promised, held = math.prod(shape) * dtype.itemsize, size_bytes - file.tell()
    if promised > held and not dtype.hasobject:
        raise InputError(f"{name} is truncated: its header promises {promised} bytes; it holds {held}.")
    return dtype
