"""What was written against version 0.1.0, or stored by it, keeps working.

stored/ holds what that version made of simulated recordings.
"""

import csv
import inspect
import json
import pkgutil
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml

from fecgbench.bench import output
from fecgbench.bench.settings.catalogue import Catalogue
from fecgbench.bench.settings.planning import make_plan
from fecgbench.bench.settings.request import experiment_files, parse_request
from fecgbench.bench.table import read_table
from fecgbench.cli.main import main
from fecgbench.methods.registry import default_params
from fecgbench.report.summary import write_summary

STORED = Path(__file__).with_name("stored")
PROMISED = yaml.safe_load(Path(__file__).with_name("promises.yaml").read_text(encoding="utf-8"))


def shape(value, key=""):
    """Each dotted key that has a value, with the kind of that value."""
    if isinstance(value, dict):
        return {pair for name, one in value.items() for pair in shape(one, f"{key}.{name}")}
    if isinstance(value, list):
        return {(key, list)} | {pair for one in value for pair in shape(one, f"{key}[]")}
    return {(key, float if type(value) is int else type(value))}


@pytest.mark.parametrize(("name", "arguments"), PROMISED["names"].items())
def test_a_name_takes_its_arguments_by_position_and_by_name(name, arguments):
    found = pkgutil.resolve_name(name)
    assert callable(found)
    if arguments:
        signature, names = inspect.signature(found), [one.rstrip("=") for one in arguments]
        assert list(signature.bind(*names).arguments.items()) == [(one, one) for one in names]
        signature.bind(**{one: None for one in arguments if not one.endswith("=")})


@pytest.mark.parametrize(("command", "flags"), PROMISED["flags"].items())
def test_a_command_has_its_flags(command, flags, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    listed = " ".join(line[2:].split("  ")[0] for line in capsys.readouterr().out.splitlines())
    assert set(flags) <= set(re.findall(r"-[\w-]+", listed))


@pytest.mark.parametrize(("method", "parameters"), PROMISED["methods"].items())
def test_a_method_has_its_parameters(method, parameters):
    assert method in Catalogue().choices("method")
    assert set(parameters) <= set(default_params(method))


def test_the_configs_have_their_choices_and_keys():
    catalogue = Catalogue()
    assert shape(PROMISED["config"]) <= shape(catalogue.defaults())
    for group, choices in PROMISED["choices"].items():
        for name, keys in choices.items():
            assert set(keys) <= set(catalogue.entry(group, name)), (group, name)
    assert set(PROMISED["experiments"]) <= set(experiment_files())


@pytest.mark.parametrize(("name", "settings"), PROMISED["experiments"].items())
def test_a_copy_of_an_experiment_can_be_planned(name, settings, tmp_path, data_dir):
    (tmp_path / "copy.yaml").write_text(yaml.safe_dump(settings))
    plan = make_plan(parse_request([f"experiment={tmp_path / 'copy.yaml'}", f"data_dir={data_dir}"]))
    assert plan.reports and bool(plan.entrants) == ("method" in settings)


def test_a_stored_table_opens_whole_and_can_be_reported(tmp_path):
    table = read_table(STORED / "scores.csv")
    with (STORED / "scores.csv").open(encoding="utf-8") as file:
        stored = list(csv.DictReader(file))
    assert len(table) == len(stored) == 32
    for row, cells in zip(table.to_dict("records"), stored, strict=True):
        for name, cell in cells.items():
            if isinstance(row[name], str | bool):
                assert str(row[name]) == cell.removeprefix("'"), name
            else:
                assert row[name] == float(cell) if cell else pd.isna(row[name]), name
    metrics = write_summary(table[table["snr_db"] == 20], tmp_path)
    ours = [
        one for one in stored if (one["snr_db"], one["method"], one["window_ms"]) == ("20", "'-007", "50")
    ]
    assert metrics["f1/-007_50ms"] == pytest.approx(sum(float(one["f1"]) for one in ours) / 2, abs=0.005)


def test_a_stored_run_is_known_as_one(tmp_path):
    for name in ("config.yaml", "scores.csv"):
        shutil.copy(STORED / name, tmp_path)
    assert output.choose_folder(str(tmp_path), "again") == tmp_path


def test_what_read_a_stored_summary_reads_a_new_one(tmp_path):
    stored = json.loads((STORED / "summary.json").read_text(encoding="utf-8"))
    assert main(["simulate", "--out", str(tmp_path), "--seconds", "20"]) == 0
    assert (
        main(["extract", str(tmp_path / "s01.hea"), "--out", str(tmp_path / "out"), "--channels", "1,4"]) == 0
    )
    today = json.loads((tmp_path / "out/summary.json").read_text(encoding="utf-8"))
    assert today["format_version"] == stored["format_version"]
    # A value that cannot be measured is null, in either.
    either = {key for key, kind in shape(stored) | shape(today) if kind is type(None)}
    assert {key for key, _ in shape(stored)} <= {key for key, _ in shape(today)}
    assert {(key, kind) for key, kind in shape(stored) if key not in either} <= shape(today)
    assert today["fetal_rate_bpm"]["median"] == pytest.approx(stored["fetal_rate_bpm"]["median"], abs=1)
