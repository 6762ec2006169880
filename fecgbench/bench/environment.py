"""What a run was made with: the versions, the processor and the user's code.

This goes into environment.json. It names no folder of the machine, since that file may be published.
"""

import hashlib
import json
import platform
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from fecgbench.bench.code_hash import library_version
from fecgbench.bench.plan import Learner, Plan

FORMAT_VERSION = 1
_LIBRARIES = ("numpy", "scipy", "numba", "pandas", "matplotlib", "wfdb")  # Those that can move a figure.


@dataclass(frozen=True)
class UsersCode:
    """The code of the user's methods as it was when the run began. It may be edited while the run works."""

    sources: dict[str, dict[str, bytes]]
    """By method, the content of each source file."""
    digests: dict[str, dict[str, Any]]
    """By method, a SHA-256 of all its code, and one of each file."""

    @classmethod
    def of(cls, plan: Plan) -> Self:
        """Read the source files of every method that is not built in. Variants of a method share them."""
        sources: dict[str, dict[str, bytes]] = {}
        digests: dict[str, dict[str, Any]] = {}
        for grid in plan.grids():
            variants = grid.variants()
            for entered in grid.methods:
                method = entered.untrained if isinstance(entered, Learner) else entered
                label = variants[method.label].of if method.label in variants else method.label
                files: Mapping[str, Path] = getattr(method, "own_files", dict)()
                known = sources.setdefault(label, {})
                known |= {name: path.read_bytes() for name, path in files.items() if name not in known}
                # A function from a notebook has no file, but it has a digest of its own.
                in_memory = getattr(getattr(method, "source", None), "digest", "")
                if known or in_memory:
                    hashes = {name: _sha256(content) for name, content in sorted(known.items())}
                    whole = _sha256(json.dumps([hashes, in_memory]).encode())
                    digests[label] = {"sha256": whole, "files": hashes}
        return cls({label: files for label, files in sources.items() if files}, digests)


def environment_text(code: UsersCode) -> str:
    """Return the content of environment.json."""
    content = {
        "format_version": FORMAT_VERSION,
        "fecgbench": library_version("fecgbench"),
        "python": platform.python_version(),
        "system": f"{platform.system()} {platform.machine()}",
        "processor": _processor(),
        "packages": {name: library_version(name) for name in _LIBRARIES},
        "code": code.digests,
    }
    return json.dumps(content, indent=2) + "\n"


def _processor() -> str:
    """Return the processor's model. On Linux, `platform` gives only its architecture."""
    with suppress(OSError):
        text = Path("/proc/cpuinfo").read_text(encoding="utf-8", errors="replace")
        if model := re.search(r"^model name\s*: *(.+)", text, re.MULTILINE):
            return model[1].strip()
    return platform.processor() or platform.machine()


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
