"""A user's own labelled recordings, in any format that `fecgbench.read` takes."""

import warnings
from dataclasses import dataclass
from glob import escape
from pathlib import Path

from fecgbench.datasets.base import read_own_leads
from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.beats.reference import read_labels
from fecgbench.io.reading import open_source
from fecgbench.values import Case

# When two files share a name, the one whose kind is listed first is the recording.
RECORDING_SUFFIXES = (
    ".hea", ".edf", ".bdf", ".mat", ".npz", ".npy", ".csv", ".tsv", ".txt",
    ".set", ".h5", ".hdf5", ".acq", ".lvm", ".xlsx", ".xls", ".ods", ".wav", ".bin",
)  # fmt: skip
_SIGNAL_PARTS = (".dat", ".xyz", ".info", ".fdt")
# Not .qrs or .atr, which in some databases mark the mother's beats.
_LABEL_MARKS = (".beats", "_beats", ".fqrs", "_fqrs")
_TEXT_SUFFIXES, _OTHER_SUFFIXES = (".csv", ".txt"), (".mat", ".npy", ".npz", ".xlsx")
_TEXT_ENDINGS = (".fqrs", *(mark + suffix for mark in _LABEL_MARKS for suffix in _TEXT_SUFFIXES))
LABEL_ENDINGS = (*_TEXT_ENDINGS, *(mark + suffix for mark in _LABEL_MARKS for suffix in _OTHER_SUFFIXES))


@dataclass(frozen=True)
class Folder:
    """Recordings such as `one.edf`, each with its fetal beats beside it, as `one.fqrs` or `one.beats.csv`.

    The recordings in one subfolder are one subject's. Each of the others is a subject of its own.
    """

    path: str
    labels: str | None = None
    """What follows the record's name in the name of its beat file, such as .edf.qrs, if it is not usual."""
    fs: float | None = None
    """The sampling rate, for files that state none."""
    unit: str | None = None
    """The unit of beats in a text file that does not show it: samples, seconds or milliseconds."""

    title = "our own recordings"

    def names(self) -> list[str]:
        if not self._root.is_dir():
            raise InputError(f"dataset.path is {self.path}, which is not a folder.")
        files = (
            path.relative_to(self._root) for pattern in ("*", "*/*") for path in self._root.glob(pattern)
        )
        found = sorted({file.with_suffix("").as_posix() for file in files if self._is_recording(file)})
        labelled = [name for name in found if self._label_files(name)]
        unlabelled = sorted(set(found) - set(labelled))
        if not labelled:
            raise InputError(
                f"{self.path} holds no recording with a beat file beside it. {self._label_advice(unlabelled)}"
            )
        if unlabelled:
            shown = ", ".join(unlabelled[:5]) + (", ..." if len(unlabelled) > 5 else "")
            message = f"Left out for want of a beat file: {shown}. {self._label_advice(unlabelled)}"
            warnings.warn(message, SignalWarning, stacklevel=2)
        return labelled

    def load(self, name: str) -> Case:
        source = open_source(self._recording_file(name))
        recording = read_own_leads(source, self.fs)
        labels, *others = self._label_files(name)
        if others:
            raise InputError(f"Both {labels.name} and {others[0].name} exist; choose with dataset.labels.")
        beats, unlabelled_s = read_labels(labels, recording, self.unit, source.start_s)
        return Case(name, name.split("/")[0], recording, beats, unlabelled_s=unlabelled_s, dataset="folder")

    @property
    def _root(self) -> Path:
        return Path(str(self.path)).expanduser()

    @property
    def _endings(self) -> tuple[str, ...]:
        if not self.labels:
            return LABEL_ENDINGS
        return (self.labels if self.labels[0] in "._-" else f".{self.labels}",)

    def _is_recording(self, file: Path) -> bool:
        hidden = any(part.startswith(".") for part in file.parts)
        is_labels = file.name.endswith(LABEL_ENDINGS + self._endings)
        return file.suffix.lower() in RECORDING_SUFFIXES and not hidden and not is_labels

    def _label_files(self, name: str) -> list[Path]:
        """Annotations and text come before arrays and spreadsheets."""
        endings = [ending for ending in self._endings if (self._root / (name + ending)).is_file()]
        return [self._root / (name + e) for e in [e for e in endings if e in _TEXT_ENDINGS] or endings]

    def _label_advice(self, unlabelled: list[str]) -> str:
        marked = " or ".join(f"NAME{mark}" for mark in _LABEL_MARKS)
        usual = f"NAME.fqrs, and in {marked} followed by one of {', '.join(_TEXT_SUFFIXES + _OTHER_SUFFIXES)}"
        taken = f"The beats of NAME.edf are sought in {'NAME' + self._endings[0] if self.labels else usual}."
        for name in unlabelled:
            for file in sorted(self._root.glob(f"{escape(name)}.*")):
                if file.suffix.lower() not in (*RECORDING_SUFFIXES, *_SIGNAL_PARTS):
                    ending = file.name.removeprefix(Path(name).name)
                    return f"{taken} If {file.name} marks the fetus's beats, give dataset.labels={ending}."
        return f"{taken} Give another ending as in dataset.labels=.edf.qrs."

    def _recording_file(self, name: str) -> Path:
        files = [
            path
            for path in self._root.glob(f"{escape(name)}.*")
            if path.stem == Path(name).name and self._is_recording(path.relative_to(self._root))
        ]
        if not files or not self._label_files(name):
            raise InputError(f"{self.path} holds no labelled recording {name!r}.")
        return min(files, key=lambda path: RECORDING_SUFFIXES.index(path.suffix.lower()))
