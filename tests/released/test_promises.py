"""What was written against a release, or stored by it, keeps working.

Each release has a folder, named by its commit, with its promises and what it made of simulated recordings.
"""

import csv
import inspect
import itertools
import json
import pkgutil
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml

import fecgbench
from fecgbench.bench import output
from fecgbench.bench.settings.catalogue import Catalogue
from fecgbench.bench.settings.planning import make_plan
from fecgbench.bench.settings.request import experiment_files, parse_request
from fecgbench.bench.table import read_table
from fecgbench.cli.main import main
from fecgbench.methods.registry import default_params
from fecgbench.report.summary import write_summary

RELEASES = {
    path.parent: yaml.safe_load(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("*/promises.yaml"))
}
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def promised(kind):
    return [
        pytest.param(name, value, id=f"{folder.name}-{name}")
        for folder, promises in RELEASES.items()
        for name, value in promises[kind].items()
    ]


def shape(value, key=""):
    """Each dotted key that has a value, with the kind of that value."""
    if isinstance(value, dict):
        return {pair for name, one in value.items() for pair in shape(one, f"{key}.{name}")}
    if isinstance(value, list):
        return {(key, list)} | {pair for one in value for pair in shape(one, f"{key}[]")}
    return {(key, float if type(value) is int else type(value))}


@pytest.mark.parametrize(("name", "arguments"), promised("names"))
def test_a_name_takes_its_arguments_by_position_and_by_name(name, arguments):
    found = pkgutil.resolve_name(name)
    assert callable(found)
    if arguments:
        signature, names = inspect.signature(found), [one.rstrip("=") for one in arguments]
        by_position = list(itertools.takewhile(lambda one: one != "*", names))
        assert list(signature.bind(*by_position).arguments.items()) == [(one, one) for one in by_position]
        assert set(names) - {"*"} <= set(signature.parameters)
        signature.bind(**{one: None for one in arguments if not one.endswith(("=", "*"))})


@pytest.mark.parametrize(("command", "flags"), promised("flags"))
def test_a_command_has_its_flags(command, flags, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    listed = " ".join(line[2:].split("  ")[0] for line in capsys.readouterr().out.splitlines())
    assert set(flags) <= set(re.findall(r"-[\w-]+", listed))


@pytest.mark.parametrize(("method", "parameters"), promised("methods"))
def test_a_method_has_its_parameters(method, parameters):
    assert method in Catalogue().choices("method")
    assert set(parameters) <= set(default_params(method))


@each_release
def test_the_configs_have_their_choices_and_keys(release):
    catalogue, promises = Catalogue(), RELEASES[release]
    assert shape(promises["config"]) <= shape(catalogue.defaults())
    for group, choices in promises["choices"].items():
        for name, keys in choices.items():
            assert set(keys) <= set(catalogue.entry(group, name)), (group, name)
    assert set(promises["experiments"]) <= set(experiment_files())


@pytest.mark.parametrize(("name", "settings"), promised("experiments"))
def test_a_copy_of_an_experiment_can_be_planned(name, settings, tmp_path, data_dir):
    (tmp_path / "copy.yaml").write_text(yaml.safe_dump(settings), encoding="utf-8")
    plan = make_plan(parse_request([f"experiment={tmp_path / 'copy.yaml'}", f"data_dir={data_dir}"]))
    assert plan.reports and bool(plan.methods) == ("method" in settings)


@each_release
def test_a_stored_table_opens_whole_and_can_be_reported(release, tmp_path):
    table = read_table(release / "scores.csv")
    with (release / "scores.csv").open(encoding="utf-8") as file:
        stored = list(csv.DictReader(file))
    assert len(table) == len(stored) == {"c73363c": 32, "9650600": 16}[release.name]
    for row, cells in zip(table.to_dict("records"), stored, strict=True):
        for name, cell in cells.items():
            if isinstance(row[name], str | bool):
                assert str(row[name]) == cell.removeprefix("'"), name
            else:
                assert row[name] == float(cell) if cell else pd.isna(row[name]), name
    metrics = write_summary(table[table["snr_db"] == 20], tmp_path)
    method, metric = {"c73363c": ("'-007", "f1/-007_50ms"), "9650600": ("proposed", "f1/proposed")}[
        release.name
    ]
    ours = [one for one in stored if (one["snr_db"], one["method"], one["window_ms"]) == ("20", method, "50")]
    assert metrics[metric] == pytest.approx(sum(float(one["f1"]) for one in ours) / 2, abs=0.005)


@each_release
def test_a_stored_run_is_known_as_one(release, tmp_path):
    for name in ("config.yaml", "scores.csv"):
        shutil.copy(release / name, tmp_path)
    assert output.choose_folder(str(tmp_path), "again") == tmp_path


@pytest.fixture(scope="module")
def extracted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("extracted")
    assert main(["simulate", "--out", str(folder), "--seconds", "20"]) == 0
    assert main(["extract", str(folder / "s01.hea"), "--out", str(folder / "out"), "--channels", "1,4"]) == 0
    return folder / "out"


def test_stored_beats_have_todays_columns_and_can_be_scored(extracted):
    stored = Path(__file__).with_name("9650600") / "beats.csv"
    assert list(pd.read_csv(extracted / "beats.csv"))[:5] == list(pd.read_csv(stored))
    assert fecgbench.score(stored, extracted / "beats.csv", 1000)["f1"].item() > 97


@each_release
def test_what_read_a_stored_summary_reads_a_new_one(release, extracted):
    stored = json.loads((release / "summary.json").read_text(encoding="utf-8"))
    today = json.loads((extracted / "summary.json").read_text(encoding="utf-8"))
    assert today["format_version"] == stored["format_version"]
    # A value that cannot be measured is null, in either.
    either = {key for key, kind in shape(stored) | shape(today) if kind is type(None)}
    assert {key for key, _ in shape(stored)} <= {key for key, _ in shape(today)}
    assert {(key, kind) for key, kind in shape(stored) if key not in either} <= shape(today)
    assert today["fetal_rate_bpm"]["median"] == pytest.approx(stored["fetal_rate_bpm"]["median"], abs=1)
