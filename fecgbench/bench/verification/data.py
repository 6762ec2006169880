"""Digests of the databases, which say whether the data here is what results/ was made from."""

import hashlib
import json
from pathlib import Path
from typing import Any

import yaml

from fecgbench.datasets import qtdb, silesia_b2
from fecgbench.datasets.store import DATABASES, data_root, database_dir, whole_records
from fecgbench.errors import InputError
from fecgbench.report.peers import PEERS_FILE

DIGEST_FORMAT = 2  # Format 1 took the line ends of text files for data.
PEERS = "peers"  # Other authors' scores, which a report reads from the data folder if they are there.
HELD_OUT = "silesia_b2"
DATA = (*DATABASES, HELD_OUT, PEERS)
_TEXT_SUFFIXES = (".hea", ".csv")


def unusable_data(root: Path) -> dict[str, list[str]]:
    """Return, for each experiment in a clone, its databases that are absent here or have another digest."""
    stages = yaml.safe_load((root / "dvc.yaml").read_text(encoding="utf-8"))["stages"]
    needs = {
        name: [one for one in DATA if digest_file(one) in stage.get("deps", ())]
        for name, stage in stages.items()
    }
    unusable = {name for name in set().union(*needs.values()) if not _is_as_committed(root, name)}
    return {name: [one for one in needed if one in unusable] for name, needed in needs.items()}


def _is_as_committed(root: Path, name: str) -> bool:
    try:
        return bool(data_digest(name) == json.loads((root / digest_file(name)).read_text(encoding="utf-8")))
    except (InputError, OSError):
        return False


def digest_file(database: str) -> str:
    return f"results/data/{database}.json"


def data_files(name: str) -> dict[str, Path]:
    if name == PEERS:
        path = data_root() / PEERS_FILE
        return {PEERS_FILE.as_posix(): path} if path.is_file() else {}
    suffixes: tuple[str, ...]
    if name == HELD_OUT:
        records, suffixes = silesia_b2.SilesiaB2().record_paths(), silesia_b2.SUFFIXES
    elif name == "qtdb":
        records, suffixes = qtdb.record_paths(), DATABASES[name].suffixes
    else:
        folder, suffixes = database_dir(name), DATABASES[name].suffixes
        records = {one: folder / one for one in whole_records(name, folder)}
    return {
        record + suffix: Path(f"{path}{suffix}") for record, path in records.items() for suffix in suffixes
    }


def data_digest(name: str) -> dict[str, Any]:
    """Hash the files' names and content. It is the same wherever they lie and however their lines end."""
    files = data_files(name)
    digest = hashlib.sha256()
    for file, path in files.items():
        content = path.read_bytes()
        if file.endswith(_TEXT_SUFFIXES):
            content = b"".join(line + b"\n" for line in content.splitlines())
        digest.update(file.encode() + hashlib.sha256(content).digest())
    return {"format_version": DIGEST_FORMAT, "files": len(files), "sha256": digest.hexdigest()}
