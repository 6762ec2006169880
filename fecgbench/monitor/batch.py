"""Many recordings at once: a folder for each, and summary.csv."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.analysis.intervals import MEASURES
from fecgbench.analysis.rhythm import KINDS
from fecgbench.errors import InputError
from fecgbench.files import staged_folder, write_text
from fecgbench.io.formats import FORMATS, identify, seems_a_recording
from fecgbench.io.safe_text import one_line, write_csv
from fecgbench.monitor.cores import Cores
from fecgbench.monitor.folder import clear_output, put_in_place
from fecgbench.monitor.opening import Settings
from fecgbench.monitor.outputs import process
from fecgbench.monitor.page.html import render_index
from fecgbench.monitor.summary import FORMAT_VERSION, count_key

# The recordings of a batch, and the names of their folders.

TABLE, INDEX = "summary.csv", "index.html"
_SUFFIXES = {suffix for kind in FORMATS for suffix in kind.suffixes}
_NOT_A_RECORDING = re.compile(
    r"\..*|(readme|licen[cs]e|(sha|md5)\d*sums)\b.*|(records|.*\.info)\.txt"
    r"|.*(\.qrs|[._]([fm]qrs|beats))\.\w+",
    re.IGNORECASE,
)


def files_among(paths: Sequence[Path], out: Path) -> list[Path]:
    """Return the paths with each folder replaced by its recordings. Folders are not searched in depth."""
    return [file for path in paths for file in (_in_folder(path, out) if path.is_dir() else [path])]


def find_recordings(paths: Sequence[Path], out: Path) -> dict[str, Path]:
    """Return each recording once, by the name of its output folder."""
    files: dict[Path, Path] = {}
    for file in files_among(paths, out):
        with suppress(InputError):  # It gets its message, and its row, when its turn comes.
            file = identify(file)[0]
        files.setdefault(file.resolve(), file)
    stems = Counter(file.stem.casefold() for file in files.values())
    named: dict[str, Path] = {}
    taken = {TABLE, INDEX}
    for file in files.values():
        wanted = file.stem if stems[file.stem.casefold()] == 1 else f"{file.stem}_{file.suffix[1:]}"
        name = wanted = re.sub(r"[^\w.-]", "_", wanted).strip(".") or "recording"
        copy = 1
        while name.casefold() in taken:
            name = f"{wanted}_{(copy := copy + 1)}"
        taken.add(name.casefold())
        named[name] = file
    return named


def distinct_names(files: Sequence[Path]) -> dict[Path, str]:
    """Return each file's name, with as many of its folders as tell it from another file of that name."""
    namesakes = defaultdict(list)
    for file in files:
        namesakes[file.name].append(file)
    names: dict[Path, str] = {}
    for alike in namesakes.values():
        paths = [file.absolute().parts for file in alike]
        depth = next(n for n in count(1) if len({path[-n:] for path in paths}) == len(set(paths)))
        names |= {file: Path(*path[-depth:]).as_posix() for file, path in zip(alike, paths, strict=True)}
    return names


def _in_folder(folder: Path, out: Path) -> list[Path]:
    files = [
        file
        for file in sorted(folder.iterdir())
        if file.is_file() and not _NOT_A_RECORDING.fullmatch(file.name) and seems_a_recording(file)
        and file.resolve() != (out / TABLE).resolve()
    ]  # fmt: skip
    if not files:
        raise InputError(f"{folder} holds no recordings. Their names end in {', '.join(sorted(_SUFFIXES))}.")
    return files


# summary.csv: a row for each recording.

_VARIABILITY = ("stv_ms", "sdrr_ms", "rmssd_ms")
_RANGED = ("pr_ms", "qrs_ms", "qt_ms", "qtc_ms")
_FETAL = (
    *_VARIABILITY, *(f"usual_{name}" for name in _VARIABILITY), *map(count_key, KINDS), *MEASURES,
    *(f"{name[:-3]}_{end}_ms" for name in _RANGED for end in ("low", "high")),
)  # fmt: skip
_CTG = ("baseline_bpm", "accelerations", "decelerations", "stv_without_decelerations_ms", "stv_minutes")
_COLUMNS = (
    "format_version", "file", "folder", "error", "fetal_detected", "fetal_beats", "fetal_bpm", "maternal_bpm",
    "duration_s", "usable_share", "trusted_share", "channels", *_FETAL, "twin_beats", "twin_bpm",
    "hearts_may_be_swapped", "warnings", "fetal_probability", "cannot_tell", "too_short_for_baseline",
    *_CTG, "slow_s", "fast_s", "longest_deceleration_s", "too_short_to_rule_out", "name",
)  # fmt: skip


@dataclass(frozen=True)
class FileResult:
    """What came of one recording of a batch: its summary, or why it failed."""

    file: Path
    name: str
    """The file's, with its folders if another file has the same."""
    folder: str
    summary: Mapping[str, Any] | None = None
    error: str = ""


def write_table(path: Path, results: Sequence[FileResult]) -> None:
    # As objects, so that counts stay whole numbers beside the empty cells of a recording that failed.
    write_csv(pd.DataFrame(list(map(_row, results)), columns=list(_COLUMNS), dtype=object), path)


def _row(result: FileResult) -> dict[str, Any]:
    row = {"format_version": FORMAT_VERSION, "file": result.file.name, "name": result.name}
    if (summary := result.summary) is None:
        return row | {"error": result.error}
    twin = summary["twin"] or {}
    rates = {
        "fetal": summary["fetal_rate_bpm"],
        "maternal": summary["maternal_rate_bpm"],
        "twin": twin.get("fetal_rate_bpm"),
    }
    return {
        **summary,
        **row,
        **{f"{heart}_bpm": rate and round(rate["median"], 1) for heart, rate in rates.items()},
        **{name: value and round(value, 3) for name, value in _fetal_figures(summary).items()},
        "folder": result.folder,
        "channels": ", ".join(channel["name"] for channel in summary["channels"]),
        "twin_beats": twin.get("fetal_beats"),
        "warnings": " ".join(summary["warnings"]),
    }


def _fetal_figures(summary: Mapping[str, Any]) -> dict[str, float | None]:
    """Return the figures of the first fetus, without those for which the recording is too short."""
    too_short = summary["too_short_for"]
    figures = {name: ms for name, ms in (summary["fetal_variability"] or {}).items() if name not in too_short}
    figures |= {f"usual_{name}": ms for name, ms in (summary["usual_variability"] or {}).items()}
    if summary["rhythm"] and "rhythm" not in too_short:
        figures |= {key: summary["rhythm"][key] for key in map(count_key, KINDS)}
    if summary["ctg"]:
        figures |= {key: summary["ctg"][key] for key in _CTG}
        lengths_s = defaultdict(list)
        for span in (*summary["ctg"]["stretches"], *summary["ctg"]["events"]):
            lengths_s[span["kind"]].append(span["stop_s"] - span["start_s"])
        figures |= {f"{kind}_s": sum(lengths_s[kind]) for kind in ("slow", "fast")}
        figures["longest_deceleration_s"] = max(lengths_s["deceleration"], default=0)
    for name in _RANGED:
        low, high = (summary["interval_ranges"] or {}).get(name) or (None, None)
        figures |= {f"{name[:-3]}_low_ms": low, f"{name[:-3]}_high_ms": high}
    return figures | dict(summary["intervals"] or {})


# Doing a batch: many recordings a core each, or a few with their blocks shared out.


def run_batch(
    recordings: Mapping[str, Path],
    out: Path,
    settings: Settings,
    cores: Cores,
    tell: Callable[[FileResult], None],
) -> list[FileResult]:
    """Each result is told as it comes, in the order of the recordings."""
    results, names = [], distinct_names(list(recordings.values()))
    waiting = [FileResult(file, names[file], folder) for folder, file in recordings.items()]
    with staged_folder(out) as staging, cores:  # Helpers stop before their files are cleared away.
        if cores.expect(len(recordings)):
            done = cores.map(partial(_one, out, staging, settings, Cores(1)), waiting, len(waiting))
        else:
            done = map(partial(_one, out, staging, settings, cores), waiting)
        for result in done:
            results.append(result)
            tell(result)
    write_table(out / TABLE, results)
    write_text(out / INDEX, render_index([vars(result) for result in results]))
    return results


def _one(out: Path, staging: Path, settings: Settings, cores: Cores, waiting: FileResult) -> FileResult:
    try:
        with staged_folder(staging) as staged:
            summary = process(waiting.file, staged, settings, cores)
            put_in_place(staged, out / waiting.folder)
    except Exception as error:  # Whatever one file does, the rest are done.
        with suppress(OSError):  # An earlier report would pass for this run's.
            clear_output(out / waiting.folder)
        cause = str(error) if isinstance(error, InputError | OSError) else repr(error)
        return replace(waiting, error=one_line(cause))
    return replace(waiting, summary=summary)
