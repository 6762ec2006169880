"""Keep dvc.yaml true to the code, and tell DVC when the data has changed.

python tools/dvc_stages.py write          after adding an experiment or an import
python tools/dvc_stages.py digest NAME    what the stage data@NAME runs
"""

import ast
import hashlib
import json
import re
import sys
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from pathlib import Path
from typing import Any

import yaml

from fecgbench.bench.work.source import import_closure
from fecgbench.datasets.store.locations import DATABASES, data_root, database_dir, whole_records
from fecgbench.errors import InputError
from fecgbench.files import write_text
from fecgbench.io import formats
from fecgbench.methods.registry import METHOD_NAMES, module_name
from fecgbench.report.peers import PEERS_FILE

ROOT = Path(__file__).resolve().parents[1]
HEADER = "# Written by `python tools/dvc_stages.py write`. A stage depends on the code that it imports.\n"
PEERS = "peers"  # Other authors' scores, which a report reads from the data folder if they are there.
DATA = (*DATABASES, PEERS)
RUNNER = ("fecgbench.bench.settings.planning", "fecgbench.bench.run")


def pipeline_text() -> str:
    stages = {path.stem: experiment_stage(path) for path in sorted(ROOT.glob("experiments/*.yaml"))}
    used = [name for name in DATA if any(digest_file(name) in stage["deps"] for stage in stages.values())]
    # The data may be anywhere, so DVC cannot watch it. It watches a digest, which is always made anew.
    data = {
        "cmd": "python tools/dvc_stages.py digest ${item}",
        "always_changed": True,
        "outs": [{digest_file("${item}"): {"cache": False, "persist": True}}],
    }
    content = {
        "stages": {"data": {"foreach": used, "do": data}, **stages},
        "metrics": [f"results/{name}/metrics.json" for name in stages],
    }
    return HEADER + yaml.safe_dump(content, sort_keys=False, default_flow_style=None, width=80)


def experiment_stage(path: Path) -> dict[str, Any]:
    experiment = yaml.safe_load(path.read_text(encoding="utf-8"))
    configs = group_files(experiment)
    texts = [file.read_text(encoding="utf-8") for file in (path, *configs)]
    named = set(re.findall(r"fecgbench(?:\.\w+)+", "\n".join(texts)))
    own = sources({name.rpartition(".")[0] for name in named})
    methods = {file.stem for file in configs if file.parent.name == "method"} | methods_called(own, texts[0])
    code = sources({*RUNNER, *(module_name(name) for name in methods & set(METHOD_NAMES))}) | own
    if "report" not in experiment:
        code |= sources({"fecgbench.report.summary"})
    digests = [digest_file(name) for name in databases_read(own)]
    return {
        "cmd": f"fecgbench run experiment={path.stem}",
        "deps": [*digests, *compact(code | tables_read(code))],
        "params": [{relative(file): None} for file in (path, ROOT / "conf/config.yaml", *configs)],
        "outs": [{f"results/{path.stem}": {"cache": False}}],
    }


def group_files(experiment: dict[str, Any]) -> list[Path]:
    """The files in conf/ that an experiment chooses, by itself or in its grid."""
    files = []
    for group in ("dataset", "protocol", "method"):
        chosen = experiment.get("grid", {}).get(group, experiment.get(group, []))
        for one in chosen if isinstance(chosen, list) else [chosen]:
            name = one["name"] if isinstance(one, dict) else one
            files += [ROOT / f"conf/{group}/{n}.yaml" for n in (METHOD_NAMES if name == "all" else [name])]
    return list(dict.fromkeys(files))


def sources(modules: set[str]) -> set[Path]:
    files = import_closure(modules)[0]
    if "fecgbench.io.reading" in files:  # It imports a format's reader when it meets the format.
        readers = {
            f"fecgbench.io.signals.{one.module}"
            for one in vars(formats).values()
            if isinstance(one, formats.Format)
        }
        files = import_closure(modules | readers)[0]
    return {path.resolve() for path in files.values()}


def methods_called(code: set[Path], experiment_text: str) -> set[str]:
    """A report that calls `extract` itself names its methods in its code or in its options."""
    callers = [text for file in code if "methods" not in file.parts and "extract(" in (text := read(file))]
    words = re.findall(r"\w+", " ".join([*callers, experiment_text])) if callers else []
    return set(words) & set(METHOD_NAMES)


def databases_read(code: set[Path]) -> list[str]:
    asked = re.findall(r'database_dir\(\s*"(\w+)"', "".join(map(read, code)))
    names = [name for name in DATABASES if name in asked]
    return [*names, PEERS] if any(file.stem == PEERS for file in code) else names


def tables_read(code: set[Path]) -> set[Path]:
    return {table for file in code for table in file.parent.glob("*.csv") if table.name in read(file)}


def compact(files: set[Path]) -> list[str]:
    """A folder stands for its files where all of them are used."""
    whole = {folder for folder in {f.parent for f in files} if set(folder.rglob("*.py")) <= files} - {
        ROOT / "fecgbench"
    }
    singles = {file for file in files if file.parent not in whole and not is_only_a_docstring(file)}
    return sorted(map(relative, whole | singles))


def is_only_a_docstring(file: Path) -> bool:
    return file.suffix == ".py" and all(
        isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        for node in ast.parse(read(file)).body
    )


def read(file: Path) -> str:
    return file.read_text(encoding="utf-8")


def relative(path: Path) -> str:
    return path.relative_to(ROOT).as_posix()


def digest_file(database: str) -> str:
    return f"results/data/{database}.json"


def data_files(name: str) -> tuple[Path, list[str]]:
    if name == PEERS:
        return data_root(), [PEERS_FILE.as_posix()] if (data_root() / PEERS_FILE).is_file() else []
    folder, suffixes = database_dir(name), DATABASES[name].suffixes
    return folder, [record + suffix for record in whole_records(name, folder) for suffix in suffixes]


def write_digest(name: str) -> None:
    """Of the files' names and bytes, so it is the same wherever they lie."""
    folder, files = data_files(name)
    digest = hashlib.sha256()
    for file in files:
        digest.update(file.encode() + hashlib.sha256((folder / file).read_bytes()).digest())
    content = {"format_version": 1, "files": len(files), "sha256": digest.hexdigest()}
    write_text(ROOT / digest_file(name), json.dumps(content, indent=2) + "\n")


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__, formatter_class=RawDescriptionHelpFormatter)
    parser.add_argument("action", choices=("write", "digest"))
    parser.add_argument("database", nargs="?", choices=DATA)
    options = parser.parse_args()
    try:
        if options.action == "write":
            write_text(ROOT / "dvc.yaml", pipeline_text())
        else:
            write_digest(options.database)
    except InputError as error:
        sys.exit(str(error))
