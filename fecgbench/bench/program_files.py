"""The files on which a program's result may depend, found by the names that its source text mentions.

A program often lies in the working folder, beside results and recordings, so its whole folder will not do.
"""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from fecgbench.bench.workspace import file_stamp

_SOURCES = (".m", ".py", ".r", ".jl", ".sh", ".pl", ".rb", ".js")
_COMPILED = (".p", ".oct", ".mex")  # The last has further letters for each system.
_RUN_UNNAMED = ("__init__", "__main__")  # Python runs these for a package that is named.
_MAX_SOURCE_BYTES = 2_000_000
_WORD = re.compile(r"\w+")
_FILE_NAME = re.compile(r"[\w+-]+(?:\.\w+)+")
# A file that the program writes, such as a log, changes with every case and is no input.
_WRITES = re.compile(r"""save|write|diary|>\s*["'$\w./-]+\.\w|["'][wa][bt+]*["']""")


def files_in_reach(
    programs: Sequence[Path],
    path: Sequence[Path] = (),
    command: str = "",
    every_function: bool = False,
    only_code: bool = False,
) -> dict[str, Path]:
    """Return the programs and the files that they name, directly or not, in a fixed order.

    Args:
        programs: where to begin. Files are sought beside them, and in the subfolders that they name.
        path: further folders to search.
        command: the text that starts the program. It may name files too, as in `python -m mine`.
        every_function: also take the MATLAB functions and .mat files that no text names, since a program
            can put a name together.
        only_code: leave out the data files.

    Returns:
        Each file by a name that does not depend on where the folders lie.
    """
    programs = [program for program in programs if program.is_file()]
    roots = dict.fromkeys([*(program.parent for program in programs if _is_source(program)), *path])
    found = {program: program.name for program in programs}
    words, written = {*_RUN_UNNAMED, *_WORD.findall(command)}, set[str]()
    unseen = [entry for root in roots for entry in _entries(root, "")]
    new = list(found)
    while True:
        for file in filter(_is_source, new):
            read_here, written_here = _mentions(file, file_stamp(file))
            words |= read_here
            written |= written_here
        new, waiting, unseen = [], unseen, []
        for entry, name, is_folder in waiting:  # It grows as folders are opened.
            stem, suffix = os.path.splitext(entry.name)  # noqa: PTH122  Quicker, for thousands of files.
            suffix = suffix.lower()
            if is_folder:
                is_matlabs = entry.name == "private" or entry.name[0] in "+@"
                is_wanted = is_matlabs or "genpath" in words or set(_WORD.findall(entry.name)) <= words
            elif suffix in _SOURCES or suffix.startswith(_COMPILED[-1]) or suffix in _COMPILED:
                is_wanted = stem in words or (every_function and suffix not in _SOURCES[1:])
            else:
                is_saved = every_function and suffix == ".mat" and stem not in written
                is_wanted = not only_code and (
                    is_saved or (entry.name in words and entry.name not in written)
                )
            if not is_wanted:
                unseen.append((entry, name, is_folder))
            elif is_folder:
                waiting += _entries(Path(entry), f"{name}/")
            elif Path(entry) not in found:
                found[Path(entry)] = name
                new.append(Path(entry))
        if not new:
            break
    named: dict[str, Path] = {}
    for file, name in found.items():
        if _is_source(file) or not only_code:
            named[f"{file.parent.name}/{name}" if name in named else name] = file
    return named


def _entries(folder: Path, prefix: str) -> list[tuple[os.DirEntry[str], str, bool]]:
    """List a folder without its hidden files, and without links that lead back up to it."""
    with suppress(OSError), os.scandir(folder) as entries:
        return [
            (one, prefix + one.name, one.is_dir())
            for one in sorted(entries, key=lambda one: one.name)
            if not one.name.startswith((".", "__pycache__"))
            and not (one.is_symlink() and folder.resolve().is_relative_to(Path(one).resolve()))
        ]
    return []


def _is_source(file: Path) -> bool:
    if file.suffix:
        return file.suffix.lower() in _SOURCES
    with suppress(OSError), file.open("rb") as content:
        return content.read(2) == b"#!"
    return False


@lru_cache(maxsize=4096)
def _mentions(file: Path, stamp: str) -> tuple[frozenset[str], frozenset[str]]:
    """Return the words and file names in a source file, and those in its lines that write a file."""
    words, written = set[str](), set[str]()
    with suppress(OSError), file.open(encoding="utf-8", errors="replace") as source:
        for line in source.read(_MAX_SOURCE_BYTES).splitlines():
            if not line.lstrip().startswith(("%", "#")):
                in_line = {*_WORD.findall(line), *_FILE_NAME.findall(line)}
                words |= in_line
                written |= in_line if _WRITES.search(line) and not re.search("load|read", line) else set()
    return frozenset(words), frozenset(written)
