"""Simulated cases saved as WFDB with their truth, for use from any language."""

import dataclasses
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from fecgbench.datasets.semireal import SemiReal
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.errors import InputError
from fecgbench.files import staged_folder
from fecgbench.io.wfdb_writing import write_annotations, write_signals
from fecgbench.values import Case

TRUTH_FOLDER = "truth"  # Apart, so that the folder itself holds only recordings to extract from.
FORMAT_VERSION = 1
_SIMULATORS: dict[str, type[Synthetic] | type[SemiReal]] = {"synthetic": Synthetic, "semireal": SemiReal}


def export_cases(
    dataset: str, settings: Mapping[str, Any], names: Sequence[str], folder: Path, overwrite: bool = False
) -> list[Path]:
    """Write the named cases, `all`, or with no name the first, and return their headers."""
    simulator = _build(dataset, settings)
    present = simulator.names()
    names = present if list(names) == ["all"] else list(dict.fromkeys(names)) or present[:1]
    if unknown := [name for name in names if name not in present]:
        raise InputError(
            f"{dataset} has no case {unknown[0]!r}. Choose `all`, or from: {', '.join(present)}."
        )
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file; --out must name a folder.")
    files = [file for name in names for file in _files(name)]
    if not overwrite and (taken := [file for file in files if (folder / file).exists()]):
        raise InputError(f"{folder / taken[0]} exists. Give --overwrite to replace it, or another --out.")

    (folder / TRUTH_FOLDER).mkdir(parents=True, exist_ok=True)
    # A header must never end up beside another run's samples, so all is written before any is moved.
    with staged_folder(folder) as scratch:
        for name in names:
            _write_case(simulator.load(name), scratch, _comments(dataset, simulator))
        for file in files:
            (scratch / file).replace(folder / file)
    return [folder / f"{name}.hea" for name in names]


def _build(dataset: str, settings: Mapping[str, Any]) -> Synthetic | SemiReal:
    if dataset not in _SIMULATORS:
        raise InputError(f"--dataset {dataset} cannot be written. Choose from: {', '.join(_SIMULATORS)}.")
    simulator = _SIMULATORS[dataset]
    known = {field.name for field in dataclasses.fields(simulator)}
    if foreign := [key for key in settings if key not in known]:
        other = next(name for name in _SIMULATORS if name != dataset)
        raise InputError(
            f"--{foreign[0].replace('_', '-')} is a setting of --dataset {other}, not of {dataset}."
        )
    return simulator(**settings)


def _files(name: str) -> list[str]:
    records = (name, f"{TRUTH_FOLDER}/{name}_fetal", f"{TRUTH_FOLDER}/{name}_maternal")
    return [
        f"{name}.fqrs",
        f"{name}.mqrs",
        *(record + suffix for record in records for suffix in (".dat", ".hea")),
    ]


def _comments(dataset: str, simulator: Synthetic | SemiReal) -> list[str]:
    settings = dataclasses.asdict(simulator) | {"data_dir": None}
    stated = " ".join(f"{key}={value}" for key, value in settings.items() if value is not None)
    made = f"Simulated by fecgbench, format {FORMAT_VERSION}: dataset={dataset} {stated}"
    return [made, *getattr(simulator, "credits", ())]


def _write_case(case: Case, folder: Path, comments: Sequence[str]) -> None:
    write_signals(folder / case.name, case.recording, comments)
    hearts = (
        ("fetal", "fqrs", case.fetal_ecg, case.fetal_beats),
        ("maternal", "mqrs", case.maternal_ecg, case.maternal_beats),
    )
    for heart, annotator, ecg, beats in hearts:
        assert ecg is not None and beats is not None  # A simulator knows both.
        part = dataclasses.replace(case.recording, signals=ecg)
        write_signals(folder / TRUTH_FOLDER / f"{case.name}_{heart}", part, comments)
        write_annotations(folder / f"{case.name}.{annotator}", beats, case.recording.fs)
