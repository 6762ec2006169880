"""Keep dvc.yaml true to the experiments, and tell DVC when the data has changed.

python tools/dvc_stages.py write          after adding an experiment, or changing which data it reads
python tools/dvc_stages.py digest NAME    what the stage data@NAME runs
"""

import json
import re
import sys
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from pathlib import Path
from typing import Any

import yaml

from fecgbench.bench.code_hash import import_closure
from fecgbench.bench.verification.data import DATA, HELD_OUT, PEERS, data_digest, digest_file
from fecgbench.errors import InputError
from fecgbench.files import write_text

ROOT = Path(__file__).resolve().parents[1]
HEADER = "# Written by `python tools/dvc_stages.py write`.\n"
# Every stage depends on all of these. Finding what an edit leaves valid is the job of the run's cache.
CODE = (
    "conf", "fecgbench/analysis", "fecgbench/bench", "fecgbench/datasets", "fecgbench/dsp", "fecgbench/io",
    "fecgbench/methods", "fecgbench/report", "fecgbench/values.py",
)  # fmt: skip


def pipeline_text() -> str:
    # An experiment with an `out` of its own, such as the demo, is not kept in results/.
    kept = [path.stem for path in sorted(ROOT.glob("experiments/*.yaml")) if "out" not in _settings(path)]
    stages = {name: experiment_stage(name) for name in kept}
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
    return HEADER + yaml.safe_dump(content, sort_keys=False, default_flow_style=None, width=100)


def experiment_stage(name: str) -> dict[str, Any]:
    own = _settings(f"experiments/{name}.yaml")
    files = [f"experiments/{one}.yaml" for one in (name, *own.get("parts", ()))]
    return {
        "cmd": f"fecgbench run experiment={name}",
        "deps": [*files, *map(digest_file, databases_read(files)), *CODE],
        "outs": [{f"results/{name}": {"cache": False}}],
    }


def databases_read(experiment_files: list[str]) -> list[str]:
    """Those that are asked for in the code that the experiments name, themselves or through configs."""
    text = " ".join(map(_values, experiment_files))
    for group in ("method", "dataset"):  # A method may name datasets to train on.
        names = set(re.findall(r"[\w.]+", text))
        configs = (path for path in ROOT.glob(f"conf/{group}/*.yaml") if path.stem in names)
        text += " ".join(map(_values, configs))
    code = import_closure({name.rpartition(".")[0] for name in re.findall(r"fecgbench(?:\.\w+)+", text)})[0]
    sources = "".join(path.read_text(encoding="utf-8") for path in code.values())
    asked = re.findall(r'database_dir\(\s*"(\w+)"', sources)
    asked += [name for name, sign in ((PEERS, "PEERS_FILE"), (HELD_OUT, "SilesiaB2")) if sign in sources]
    return [name for name in DATA if name in asked]


def _settings(file: str | Path) -> dict[str, Any]:
    return yaml.safe_load((ROOT / file).read_text(encoding="utf-8"))


def _values(file: str | Path) -> str:
    """Without comments and citations, which name databases that are not read."""
    return json.dumps({key: value for key, value in _settings(file).items() if key != "citation"})


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__, formatter_class=RawDescriptionHelpFormatter)
    parser.add_argument("action", choices=("write", "digest"))
    parser.add_argument("database", nargs="?", choices=DATA)
    options = parser.parse_args()
    try:
        if options.action == "write":
            write_text(ROOT / "dvc.yaml", pipeline_text())
        elif options.database is None:
            parser.error("digest needs the name of a database")
        else:
            text = json.dumps(data_digest(options.database), indent=2) + "\n"
            write_text(ROOT / digest_file(options.database), text)
    except InputError as error:
        sys.exit(str(error))
