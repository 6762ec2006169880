"""Keep dvc.yaml true to the experiments, and rebuild those whose data is here.

python tools/dvc_stages.py write            after adding an experiment, or changing which data it reads
python tools/dvc_stages.py repro [ARG...]   `dvc repro`, without the experiments whose data is absent
python tools/dvc_stages.py digest NAME      what the stage data@NAME runs
"""

import json
import subprocess
import sys
from argparse import REMAINDER, ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import yaml

from fecgbench.bench.digest import files_digest
from fecgbench.bench.output import TABLE_FILE
from fecgbench.bench.verification.data import databases_read, declared, digest_file, plan_without_data
from fecgbench.datasets.store import DATABASES, data_root, database_files, find_database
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
    kept = [path for path in sorted(ROOT.glob("experiments/*.yaml")) if "out" not in _read_yaml(path)]
    stages = {path.stem: experiment_stage(path) for path in kept}
    used = {name for stage in stages.values() for name in _databases_of(stage)}
    # The data may be anywhere, so DVC cannot watch it. It watches a digest, which is always made anew.
    data = {
        "cmd": "python tools/dvc_stages.py digest ${item}",
        "always_changed": True,
        "outs": [{digest_file("${item}"): {"cache": False, "persist": True}}],
    }
    content = {
        "stages": {"data": {"foreach": [name for name in DATABASES if name in used], "do": data}, **stages},
        "metrics": [f"results/{name}/metrics.json" for name in stages],
    }
    return HEADER + yaml.safe_dump(content, sort_keys=False, default_flow_style=None, width=100)


def experiment_stage(path: Path) -> dict[str, Any]:
    plan = plan_without_data(path)
    files = [f"experiments/{name}.yaml" for name in (plan.name, *plan.parts)]
    others = {name for report in plan.reports for name in declared(report, "results")} - {plan.name}
    files += [f"results/{name}/{TABLE_FILE}" for name in sorted(others)]
    return {
        "cmd": f"fecgbench run experiment={plan.name}",
        "deps": [*files, *map(digest_file, databases_read(plan)), *CODE],
        "outs": [{f"results/{plan.name}": {"cache": False}}],
    }


def repro(arguments: Sequence[str]) -> int:
    """Run `dvc repro` on the named stages, or on all, without those whose data is absent.

    They are left out here, and not by their own command, so that dvc.lock never calls them up to date.
    """
    stages = _read_yaml(ROOT / "dvc.yaml")["stages"]
    options = [one for one in arguments if one.startswith("-")]
    targets = [one for one in arguments if one not in options] or [name for name in stages if name != "data"]
    targets = list(dict.fromkeys(_with_upstream(targets, stages)))
    needs = {name: _databases_of(stages.get(name, {})) for name in targets}
    lacks = {name: [one for one in needs[name] if find_database(one) is None] for name in targets}
    ready = [name for name in targets if not lacks[name]]
    digests = dict.fromkeys(f"data@{one}" for name in ready for one in needs[name])
    # Left to itself, DVC would also run a skipped stage whose committed rows a ready one reads.
    command = [sys.executable, "-m", "dvc", "repro", "--single-item", *options, *digests, *ready]
    status = subprocess.run(command, cwd=ROOT, check=False).returncode if ready else 0
    for name, missing in lacks.items():
        if missing:
            download = f"fecgbench data download {' '.join(missing)}"
            print(f"Skipped {name}, since {data_root()} lacks {' and '.join(missing)}. Run `{download}`.")
    return status


def _with_upstream(names: Sequence[str], stages: dict[str, Any]) -> Iterator[str]:
    """Yield each stage after the experiments whose rows it reads."""
    for name in names:
        deps = stages.get(name, {}).get("deps", ())
        yield from _with_upstream([one for one in stages if f"results/{one}/{TABLE_FILE}" in deps], stages)
        yield name


def _databases_of(stage: dict[str, Any]) -> list[str]:
    return [name for name in DATABASES if digest_file(name) in stage.get("deps", ())]


def _read_yaml(path: Path) -> dict[str, Any]:
    return yaml.safe_load(path.read_text(encoding="utf-8"))


def main(argv: Sequence[str]) -> int:
    parser = ArgumentParser(description=__doc__, formatter_class=RawDescriptionHelpFormatter)
    parser.add_argument("action", choices=("write", "repro", "digest"))
    parser.add_argument("arguments", nargs=REMAINDER)
    options = parser.parse_args(argv)
    if options.action == "repro":
        return repro(options.arguments)
    if options.action == "write":
        write_text(ROOT / "dvc.yaml", pipeline_text())
    elif len(options.arguments) != 1:
        parser.error("digest needs the name of one database")
    else:
        name = options.arguments[0]
        write_text(ROOT / digest_file(name), json.dumps(files_digest(database_files(name)), indent=2) + "\n")
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except InputError as error:
        sys.exit(str(error))
