"""A file's arrays by name, and what the small ones say about the others."""

import math
import re
import zipfile
from collections import defaultdict
from collections.abc import Mapping
from itertools import takewhile
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from fecgbench.errors import InputError, warn
from fecgbench.io.source import PLAUSIBLE_HZ, seconds_in, split_label

Variables = Mapping[str, NDArray[Any]]
"""A struct's field or an HDF5 attribute is named `owner.field`, and a cell's second item `cell{2}`."""

MAX_UNPACKED_BYTES = 2 * 10**9

NAMES = (
    r"(ch|chan|channel|sig|signal|lead|col|column)?(names?|labels?|titles?(block1)?)|channels|leads|columns"
)
_VAGUE_RATE = r"rate|freq|frequency"
_RATE = rf"fs|sr|srate|sfreq|fsample|fsamp|samp(le|ling)?({_VAGUE_RATE})|samplespersecond"
_PERIOD = r"isi|dt|ts|delta[tx]|interval|xinc(rement)?|timestep|samp(le|ling)?(interval|period|time)"
_NUMBER_AS_TEXT = re.compile(r"\s*(\d+\.?\d*)\s*(hz)?\s*", re.IGNORECASE)


def check_unpacked_size(name: str, size_bytes: int) -> None:
    if size_bytes > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{name} is too large: it unpacks to {size_bytes / 1e9:.1f} GB, and the limit is "
            f"{MAX_UNPACKED_BYTES / 1e9:g} GB. Save it as WFDB or EDF, which are read piece by piece."
        )


def fields(key: str, array: NDArray[Any]) -> Variables:
    return {f"{key}.{field}": array[field] for field in array.dtype.names or ()} or {key: array}


def own_name(key: str) -> str:
    return key.rpartition(".")[2]


def sibling(key: str, name: str) -> str:
    """The key of another field of the same struct."""
    return key.removesuffix(own_name(key)) + name


def plain_name(key: str) -> str:
    """Return the array's own name as a channel is called: `cell_2` for `cell{2}`."""
    return own_name(key).replace("{", "_").replace("}", "")


def is_called(key: str, pattern: str) -> bool:
    return bool(re.fullmatch(f"({pattern})(hz)?", re.sub(r"[\W_]", "", own_name(key)), re.IGNORECASE))


def listing(variables: Variables) -> str:
    held = (f"{key} ({value.dtype.name}, shape {value.shape})" for key, value in list(variables.items())[:8])
    return ", ".join(held) or "nothing"


def strings(value: NDArray[Any]) -> list[str]:
    if value.dtype.kind not in "US":
        return []
    texts = np.char.decode(value, errors="replace") if value.dtype.kind == "S" else value
    return [str(text).strip() for text in texts.ravel()]


def texts_about(variables: Variables, subject: str, pattern: str, count: int) -> list[str]:
    """The nearest list of so many texts with such a name. It may be spread over an array of structs."""
    lists: defaultdict[str, list[str]] = defaultdict(list)
    for key, value in variables.items():
        if is_called(key, pattern):
            lists[key] = strings(value)
            if count > 1 and (spread := re.sub(r"(_\d+|\{\d+\})\.(?=[^.]*$)", "{}.", key)) != key:
                lists[spread] += lists[key]
    fitting = (key for key, texts in lists.items() if len(texts) == count)
    return lists[max(fitting, key=lambda key: _nearness(key, subject), default="")]


def rate_of_array(name: str, variables: Variables, subject: str) -> float | None:
    """The rate of the array `subject`. A bare `rate` or `freq` may be of something else, so it comes last."""
    numbers = {key: number for key, value in variables.items() if (number := _one_number(value))}
    rates = (
        {key: number for key, number in numbers.items() if is_called(key, _RATE)}
        or {key: fs for key, number in numbers.items() if (fs := _rate_of_period(key, number, variables))}
        or {key: number for key, number in numbers.items() if is_called(key, _VAGUE_RATE)}
    )
    nearest = max((_nearness(key, subject) for key in rates), default=None)
    rates = {key: rate for key, rate in rates.items() if _nearness(key, subject) == nearest}
    if len(set(rates.values())) > 1:
        stated = ", ".join(f"{key} = {numbers[key]:g}" for key in rates)
        warn(f"{name} states several rates ({stated}); none is used.")
        return None
    return next(iter(rates.values()), None)


def _nearness(key: str, other: str) -> tuple[int, int]:
    """The number of structs that hold both, and then how few others hold `key`."""
    pairs = zip(key.split("."), other.split("."), strict=False)
    return len(list(takewhile(lambda pair: pair[0] == pair[1], pairs))), -key.count(".")


def _one_number(value: NDArray[Any]) -> float | None:
    """A positive number, which may be written as text, or once for each channel."""
    if value.size == 1 and (written := _NUMBER_AS_TEXT.fullmatch("".join(strings(value)))):
        return float(written[1])
    if value.dtype.kind not in "iuf" or not value.size or not 0 < value.flat[0] < np.inf:
        return None
    return float(value.flat[0]) if value.flat[-1] == value.flat[0] and not np.ptp(value) else None


def _rate_of_period(key: str, period: float, variables: Variables) -> float | None:
    """Its unit ends its name, as in `dt_ms`, or stands beside it, as in `isi_units`. Otherwise it is s."""
    unit = split_label(own_name(key))[1]
    if not is_called(key.removesuffix(unit), _PERIOD):
        return None
    beside = (variables[key + end] for end in ("_units", "_unit", "Units", "Unit") if key + end in variables)
    unit = unit or "".join(strings(next(beside, np.empty(0))))
    fs = round(1 / (period * (seconds_in(unit) or 1)), 6)
    return fs if seconds_in(unit) or PLAUSIBLE_HZ[0] <= fs <= PLAUSIBLE_HZ[1] else None


# NumPy's .npy and .npz. Nothing is ever unpickled.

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
