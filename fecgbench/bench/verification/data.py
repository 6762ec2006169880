"""Which databases an experiment reads, and whether those here are the ones that results/ was made from."""

import json
from pathlib import Path

from fecgbench.bench.digest import files_digest
from fecgbench.bench.plan import Learner, Plan, Report
from fecgbench.bench.settings.planning import make_plan
from fecgbench.bench.settings.request import parse_request
from fecgbench.datasets.facts import facts_of
from fecgbench.datasets.store import DATABASES, MissingDatabaseError, database_files


def plan_without_data(experiment: Path) -> Plan:
    """Return the plan of an experiment's file, with all its settings and none of its records."""
    return make_plan(parse_request([f"experiment={experiment}"]), list_records=False)


def databases_read(plan: Plan) -> list[str]:
    """Return the databases that a plan's datasets, training sets and reports declare."""
    names = {name for report in plan.reports for name in declared(report, "databases")}
    for part in (plan, *plan.parts.values()):
        training_sets = [one for m in part.methods if isinstance(m, Learner) for one in m.train_on if one]
        for condition, _ in (*part.conditions, *training_sets):
            names.update(facts_of(condition.dataset()).databases)
    return [name for name in DATABASES if name in names]


def declared(report: Report, attribute: str) -> tuple[str, ...]:
    """Return one of the lists that `datasets.facts.reads` has put on a report's function."""
    return tuple(getattr(report.function.load(), attribute, ()))


def digest_file(database: str) -> str:
    return f"results/data/{database}.json"


def why_unusable(root: Path, database: str) -> str:
    """Say why the database here cannot give the results under `root`. The text is empty if it can."""
    try:
        files = database_files(database)
    except MissingDatabaseError:
        return f"{database} is absent (`fecgbench data download {database}`)"
    try:
        stored = json.loads((root / digest_file(database)).read_text(encoding="utf-8"))
        here = files_digest(files, int(stored["format_version"]))
        if here["sha256"] == stored["sha256"]:
            return ""
        if here["files"] == stored["files"]:
            return f"the files of {database} differ from those that the results were made from"
        return f"{database} has {here['files']} files here, and the results were made from {stored['files']}"
    except (OSError, ValueError, KeyError, TypeError) as error:
        return f"{database} cannot be compared with {digest_file(database)} ({error})"
