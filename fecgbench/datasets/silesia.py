"""The Silesian recordings of Matonia et al. 2020: ten in pregnancy (B1) and twelve in labour (B2).

Written from the layout that public loaders give, and tested on files in that layout, not on the real ones.
"""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fecgbench.datasets.base import read_abdominal
from fecgbench.datasets.store import DATA_VARIABLE, data_root
from fecgbench.datasets.subjects import ADFECGDB_SUBJECTS, adfecgdb_subject
from fecgbench.dsp.sampling import rate_ratio, resample, true_runs
from fecgbench.errors import InputError
from fecgbench.io.decoding import read_text
from fecgbench.values import Case, Floats, Mask, Recording

PARTS = ("B1", "B2")
# The same five recordings as in adfecgdb, by the cross-correlation that a public loader reports
# (github.com/bminhnemhoi/nckhsv_tdtu2026-2027).
ADFECGDB_RECORDS = {"B2_01": "r01", "B2_02": "r10", "B2_07": "r04", "B2_10": "r07", "B2_11": "r08"}

_LABEL_HZ = {"B1": 500, "B2": 1000}  # B2 is labelled on its scalp lead, which is sampled faster.
_STEPS_PER_UV = 10
_SIGNALS = re.compile(r"(B[12])_abSignals_(\d\d)\.(ecg|txt)")
_LABEL_ROW = re.compile(r"(\d+)(?:[.,]0*)?(?:\s+([01])(?:[.,]0*)?)?")
_MAX_DEPTH = 5  # The archive's folder within another that unpacking made, then the part's and the record's.


@dataclass(frozen=True)
class Silesia:
    """Four abdominal leads at 500 Hz, from your own copy of the archive."""

    path: str | None = None
    """The unpacked archive. By default `silesia` or `Data Records` in the data folder."""
    part: str | None = None
    """B1 or B2. By default both."""
    verified_only: bool = False
    """Leaves unscored the stretches around those beats of B1 that the authors could not verify."""
    data_dir: str | None = None

    title = "the Silesian pregnancy and labour recordings"
    references = ("matonia2020",)
    subjects = ADFECGDB_SUBJECTS

    def files(self) -> dict[str, Path]:
        """Return the files of signals and labels, by name."""
        pairs = ((signals, _label_file(name, signals)) for name, signals in self._signal_files().items())
        return {file.name: file for pair in pairs for file in pair}

    def names(self) -> list[str]:
        return sorted(self._signal_files())

    def load(self, name: str) -> Case:
        signals = self._signal_files().get(name)
        if signals is None:
            raise InputError(f"silesia has no record {name!r} here; they are named as B1_01 and B2_12.")
        recording = read_abdominal(signals)
        labels = _label_file(name, signals)
        samples, verified = _read_labels(labels)
        times_s, duration_s = samples / _LABEL_HZ[name[:2]], recording.signals.shape[1] / recording.fs
        if times_s[-1] > duration_s + 1 / recording.fs:
            raise InputError(
                f"{labels.name} has a beat at {times_s[-1]:.1f} s, but the signals end at {duration_s:.1f} s."
            )
        return Case(
            name=name,
            subject=adfecgdb_subject(ADFECGDB_RECORDS[name]) if name in ADFECGDB_RECORDS else name,
            recording=recording,
            fetal_beats=np.rint(times_s * recording.fs)
            .astype(np.int64)
            .clip(max=recording.signals.shape[1] - 1),
            unlabelled_s=_around(~verified, times_s, duration_s) if self.verified_only else (),
            dataset="silesia",
            scalp_ecg=_scalp_lead(signals.with_name(name.replace("_", "_dFECG_") + ".ecg"), recording),
        )

    def _signal_files(self) -> dict[str, Path]:
        if self.part not in (None, *PARTS):
            raise InputError(f"dataset.part is {self.part!r}; it must be {' or '.join(PARTS)}, or left out.")
        root = data_root(self.data_dir)
        usual = [root / folder for folder in ("silesia", "Data Records", "Data_Records")]
        folders = [Path(str(self.path)).expanduser()] if self.path else usual
        patterns = ["*/" * depth + "B?_abSignals_*" for depth in range(_MAX_DEPTH)]
        files: dict[str, Path] = {}
        for file in sorted(file for folder in folders for p in patterns for file in folder.glob(p)):
            found = _SIGNALS.fullmatch(file.name)
            if found and self.part in (None, found[1]):
                files.setdefault(f"{found[1]}_{found[2]}", file)  # The binary file sorts before its text.
        if not files:
            raise InputError(
                f"The database silesia is not in {folders[0]}: "
                f"there is no {self.part or 'B?'}_abSignals_NN.ecg. "
                "Get `Data Records` from https://doi.org/10.6084/m9.figshare.c.4740794 and unpack it there, "
                f"or say where it is with dataset.path or {DATA_VARIABLE}."
            )
        return files


def _scalp_lead(path: Path, recording: Recording) -> Floats | None:
    """Return the first of the file's two columns at the recording's rate, or None if it does not cover it."""
    if not path.is_file():
        return None
    ratio, length = rate_ratio(_LABEL_HZ["B2"], recording.fs), recording.signals.shape[1]
    lead = np.fromfile(path, ">i2")[::2] / _STEPS_PER_UV
    return resample(lead, ratio)[:length] if len(lead) * ratio >= length else None


def _label_file(name: str, signals: Path) -> Path:
    return signals.with_name(name.replace("_", "_Fetal_R_") + ".txt")


def _read_labels(path: Path) -> tuple[Floats, Mask]:
    """The beats' samples in order, and whether each was verified. Only B1 flags them."""
    if not path.is_file():
        raise InputError(f"{path.name} is missing from {path.parent}.")
    rows = []
    for number, line in enumerate(map(str.strip, read_text(path).split("\n")), 1):
        if found := _LABEL_ROW.fullmatch(line):
            rows.append((float(found[1]), float(found[2] or 1)))
        elif line:
            raise InputError(
                f"{path.name}, line {number}: {line[:40]!r} is not a sample with a flag or without."
            )
    if not rows:
        raise InputError(f"{path.name} holds no beats.")
    samples, flags = np.array(sorted(rows)).T
    return samples, flags == 1


def _around(marked: Mask, times_s: Floats, duration_s: float) -> tuple[tuple[float, float], ...]:
    """Each run of marked beats, up to halfway to the beats on either side."""
    borders_s = [0.0, *((times_s[1:] + times_s[:-1]) / 2).tolist(), duration_s]
    return tuple((borders_s[start], borders_s[stop]) for start, stop in true_runs(marked))
