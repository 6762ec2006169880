"""The public databases, and where they are looked for on disk."""

import os
from dataclasses import dataclass
from glob import glob
from pathlib import Path

from fecgbench.errors import InputError

DATA_VARIABLE = "FECGBENCH_DATA"
VERSION = "1.0.0"


class MissingDatabaseError(InputError):
    """A public database is not on disk, and could be downloaded."""

    database: str
    root: Path


@dataclass(frozen=True)
class Database:
    """Where a database is published, and which files make a record."""

    title: str
    project: str
    """Its name in PhysioNet's addresses."""
    archive: str
    """The folder that PhysioNet's ZIP file unpacks to, without the version."""
    records: str
    """A glob for the file that each record has one of."""
    suffixes: tuple[str, ...]
    """The files that a record needs, as endings of its name."""
    record_count: int
    subset: str = ""
    """A file that lists the records we use, if those are not all that match `records`."""
    supplement: str = ""
    """Like `records`, for those that PhysioNet's archives put in a second folder."""
    names: tuple[str, ...] = ()
    """Its records, where they follow a rule, for a server that lists none."""
    may_be_split: bool = False
    """Whether folders of its name, one level down in the data folder, add their records to it."""
    address: str = ""
    """Where it is published in another format, if it is not on PhysioNet.

    The module of the database's name then has `CHECKSUMS_FILE`, `source_files` and `convert`.
    """


def _numbered(stem: str, count: int) -> tuple[str, ...]:
    return tuple(f"{stem}{number:02d}" for number in range(1, count + 1))


DATABASES = {
    "cinc2013": Database(
        "PhysioNet/CinC Challenge 2013, set A", "challenge-2013",
        "noninvasive-fetal-ecg-the-physionet-computing-in-cardiology-challenge-2013",
        "set-a/a??.hea", (".hea", ".dat", ".fqrs"), 75, supplement="set-a-ext/a??.hea",
        names=_numbered("set-a/a", 75),
    ),
    "adfecgdb": Database(
        "Abdominal and Direct Fetal ECG", "adfecgdb", "abdominal-and-direct-fetal-ecg-database",
        "r??.edf", (".edf", ".edf.qrs"), 5, names=("r01", "r04", "r07", "r08", "r10"),
    ),
    "nifeadb": Database(
        "Fetal ECG Arrhythmia", "nifeadb", "non-invasive-fetal-ecg-arrhythmia-database",
        "*R_??.hea", (".hea", ".dat"), 26, names=_numbered("ARR_", 12) + _numbered("NR_", 14),
    ),
    "nifecgdb": Database(
        "Non-Invasive Fetal ECG", "nifecgdb", "non-invasive-fetal-ecg-database",
        "ecgca*.edf", (".edf", ".edf.qrs"), 55,
    ),
    "ptbdb": Database(
        "PTB Diagnostic ECG, healthy controls", "ptbdb", "ptb-diagnostic-ecg-database",
        "patient*/*.hea", (".hea", ".dat", ".xyz"), 80, subset="CONTROLS",
    ),
    "mitdb": Database(
        "MIT-BIH Arrhythmia", "mitdb", "mit-bih-arrhythmia-database",
        "[12]??.hea", (".hea", ".dat", ".atr"), 48,
    ),
    "nstdb": Database(
        "MIT-BIH Noise Stress Test, noise records", "nstdb", "mit-bih-noise-stress-test-database",
        "[bem][wma].hea", (".hea", ".dat"), 3, names=("bw", "em", "ma"),
    ),
    "qtdb": Database(
        "QT Database", "qtdb", "qt-database", "sel*.hea", (".hea", ".dat", ".q1c"), 105, may_be_split=True,
    ),
    "silesia_b2": Database(
        "Silesia B2, seven held-out women", "silesia_b2", "silesia_b2",
        "b2_r??.hea", (".hea", ".dat", ".fqrs"), 7,
        names=tuple(f"b2_r{number:02d}" for number in (2, 3, 5, 6, 9, 11, 12)),
        address="https://raw.githubusercontent.com/lingping-fuzzy/meta-heuristic-for-fECG/"
        "fb1ce192d8f4d29bb13d57a0ba1582f36b8cbd86/signal/ADFECGDB/ADFECGDB",
    ),
}  # fmt: skip


def data_root(data_dir: str | Path | None = None) -> Path:
    """Return the data folder: `data_dir`, or else FECGBENCH_DATA, or else the user's cache folder."""
    if chosen := data_dir or os.environ.get(DATA_VARIABLE):
        return Path(chosen).expanduser().absolute()
    import pooch  # Slow to load, and most workers never get here.

    return Path(pooch.os_cache("fecgbench"), "data")


def database(name: str) -> Database:
    if name not in DATABASES:
        raise InputError(f"Unknown database {name!r}. Choose from: {', '.join(DATABASES)}.")
    return DATABASES[name]


def find_database(name: str, data_dir: str | Path | None = None) -> Path | None:
    """Return the folder with the most whole records, among ours and those that unzip or wget would make."""
    about, root = database(name), data_root(data_dir)
    archive, served = f"{about.archive}-{VERSION}", Path(about.project, VERSION)
    places = (
        name,
        archive,
        Path(archive, archive),
        Path(name, archive),
        served,
        "physionet.org/files" / served,
    )
    folders = [root / place for place in (*places, about.project, ".")]
    counts = [len(whole_records(name, folder)) for folder in folders]
    return folders[counts.index(max(counts))] if any(counts) else None


def database_files(name: str, data_dir: str | Path | None = None) -> dict[str, Path]:
    """Return the path of each file of a database's whole records, by the file's name in the database."""
    about, records = database(name), record_paths(name, data_dir)
    if about.supplement:  # A record has one name, whichever of the two folders it came in.
        folder = about.records.rpartition("/")[0]
        records = dict(sorted((f"{folder}/{path.name}", path) for path in records.values()))
    return {record + end: Path(f"{path}{end}") for record, path in records.items() for end in about.suffixes}


def record_paths(name: str, data_dir: str | Path | None = None) -> dict[str, Path]:
    """Return the path, without a suffix, of each whole record of a database, by the record's name."""
    folders = [database_dir(name, data_dir)]
    if database(name).may_be_split:
        folders[:0] = sorted(data_root(data_dir).glob(f"*/{name}"))
    paths = {record: folder / record for folder in folders for record in whole_records(name, folder)}
    return dict(sorted(paths.items()))


def database_dir(name: str, data_dir: str | Path | None = None) -> Path:
    """Return the database's folder, or raise a MissingDatabaseError that says how to get it."""
    folder = find_database(name, data_dir)
    if folder is None:
        error = MissingDatabaseError(
            f"The database {name} ({database(name).title}) is not in {data_root(data_dir)}. "
            f"Get it with `fecgbench data download {name}`, or set {DATA_VARIABLE} or data_dir "
            f"to the folder DIR that holds DIR/{name}/{database(name).records}."
        )
        error.database, error.root = name, data_root(data_dir)
        raise error
    return folder


def whole_records(name: str, folder: Path) -> list[str]:
    """Return the records in `folder` that have all their files, as relative paths without a suffix."""
    about = database(name)
    records = _whole(folder, about.records, about.suffixes)
    if about.supplement:
        known = {Path(record).name for record in records}
        records += [r for r in _whole(folder, about.supplement, about.suffixes) if Path(r).name not in known]
    return records


def _whole(folder: Path, pattern: str, suffixes: tuple[str, ...]) -> list[str]:
    # Done for every record that is loaded, and pathlib would take longer than reading the record.
    found = (os.path.splitext(name)[0].replace(os.sep, "/") for name in glob(pattern, root_dir=folder))
    return sorted(r for r in found if all(Path(f"{folder}/{r}{suffix}").is_file() for suffix in suffixes))
