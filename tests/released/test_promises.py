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
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

import fecgbench
from fecgbench.bench import output
from fecgbench.bench.digest import digest_version, files_digest
from fecgbench.bench.settings.catalogue import Catalogue
from fecgbench.bench.settings.planning import make_plan
from fecgbench.bench.settings.request import experiment_files, parse_request
from fecgbench.bench.table import read_table
from fecgbench.bench.tracking.tracker import Opening, RunOutcome
from fecgbench.cli.main import main
from fecgbench.datasets.store import database_dir
from fecgbench.methods.registry import default_params
from fecgbench.report.summary import write_summary

RELEASES = {
    path.parent: yaml.safe_load(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("*/promises.yaml"))
}
LAST = Path(__file__).with_name("762217a")
LOGGED = ("runs", "params", "metrics", "tags")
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
def test_a_stored_table_opens_whole_and_can_be_reported(release, tmp_path, unrendered):
    table = read_table(release / "scores.csv")
    with (release / "scores.csv").open(encoding="utf-8") as file:
        stored = list(csv.DictReader(file))
    assert len(table) == len(stored) == {"c73363c": 32, "9650600": 16, "762217a": 16}[release.name]
    for row, cells in zip(table.to_dict("records"), stored, strict=True):
        for name, cell in cells.items():
            if isinstance(row[name], str | bool):
                assert str(row[name]) == cell.removeprefix("'"), name
            else:
                assert row[name] == float(cell) if cell else pd.isna(row[name]), name
    metrics = write_summary(table[table["snr_db"] == 20], tmp_path)
    method, metric = {
        "c73363c": ("'-007", "f1/-007_50ms"),
        "9650600": ("proposed", "f1/proposed"),
        "762217a": ("detect", "f1/detect_50ms"),
    }[release.name]
    ours = [one for one in stored if (one["snr_db"], one["method"], one["window_ms"]) == ("20", method, "50")]
    assert metrics[metric] == pytest.approx(sum(float(one["f1"]) for one in ours) / 2, abs=0.005)


@each_release
def test_a_stored_run_is_known_as_one(release, tmp_path):
    for name in ("config.yaml", "scores.csv"):
        shutil.copy(release / name, tmp_path)
    assert output.choose_folder(str(tmp_path), "again") == tmp_path


@each_release
def test_the_settings_in_a_stored_config_can_be_run_again(release, tmp_path, monkeypatch):
    """Users copy them into their own files, with each parameter and each dotted path as it was stored."""
    stored = yaml.safe_load((release / "config.yaml").read_bytes())
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text("def detect(signals, fs): ...", encoding="utf-8")
    settings = {key: stored[key] for key in ("channels", "window_ms", "records", "scorers", "report")}
    settings |= {"method": stored["methods"], **stored["cohorts"][0]}
    Path("again.yaml").write_text(yaml.safe_dump(settings), encoding="utf-8")
    today = output.as_plain(make_plan(parse_request(["experiment=again.yaml"])).config)
    assert today["cohorts"] == stored["cohorts"][:1]
    for old, new in zip(stored["methods"], today["methods"], strict=True):
        assert old.items() <= new.items()


def test_beat_files_that_state_no_dataset_serve_the_run_in_the_released_example(tmp_path):
    for name in ("method", "beats"):
        (tmp_path / name).mkdir()
    (tmp_path / "method/elsewhere.yaml").write_text("beats_dir: beats\nunit: seconds\n", encoding="utf-8")
    (case,) = fecgbench.cases("synthetic", records=1)
    np.savetxt(tmp_path / "beats/s01.txt", case.fetal_beats / case.recording.fs, "%.4f")
    settings = {"records": 1, "engine": "debug", "report": None, "mlflow": False, "out": tmp_path / "out"}
    assert list(fecgbench.run(config_dir=tmp_path, method="elsewhere", channels="all", **settings).f1) == [
        100
    ]


@each_release
def test_a_stored_run_can_be_compared(release, unrendered, capsys):
    assert main(["compare", str(release), str(release)]) == 0, capsys.readouterr().err


@pytest.fixture(scope="module")
def extracted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("extracted")
    assert main(["simulate", "--out", str(folder), "--seconds", "20"]) == 0
    assert main(["extract", str(folder / "s01.hea"), "--out", str(folder / "out"), "--channels", "1,4"]) == 0
    return folder / "out"


@pytest.mark.parametrize("name", ["9650600/beats.csv", "762217a/beats.csv", "762217a/separated.fqrs"])
def test_stored_beats_can_be_scored(name, extracted):
    assert fecgbench.score(LAST.parent / name, extracted / "beats.csv", 1000)["f1"].item() > 97


@pytest.mark.parametrize("name", ["beats.csv", "heart_rate.csv", "ctg_events.csv"])
def test_an_extractions_tables_begin_with_the_columns_that_they_had(name, extracted):
    for stored in LAST.parent.glob(f"*/{name}"):
        columns = list(pd.read_csv(stored))
        assert list(pd.read_csv(extracted / name))[: len(columns)] == columns


def test_stored_waveforms_open_and_are_todays(extracted):
    stored, today = (fecgbench.read(folder / "separated.hea") for folder in (LAST, extracted))
    assert (stored.channel_names, stored.units, stored.fs) == (today.channel_names, today.units, today.fs)
    assert np.std(stored.signals - today.signals) < 0.01 * np.std(stored.signals)


def test_saved_corrections_are_taken_beat_for_beat(extracted, tmp_path):
    saved = LAST / "s01_fqrs.csv"  # The page saved it after one beat had been removed.
    recording = extracted.parent / "s01.hea"
    assert main(["extract", str(recording), "--beats", str(saved), "--out", str(tmp_path / "out")]) == 0
    samples = list(pd.read_csv(tmp_path / "out/beats.csv")["sample"])
    assert samples == list(pd.read_csv(saved)["sample"]) and len(samples) == 45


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


def test_a_stored_mlflow_store_keeps_its_runs_and_takes_a_new_one(tmp_path):
    """The store was made in another folder, as it is for a user who has moved her work."""
    from mlflow import MlflowClient

    from fecgbench.bench.tracking.store import LoggedRun

    with closing(sqlite3.connect(tmp_path / "mlflow.db")) as database:
        database.executescript(f"PRAGMA synchronous = OFF; {(LAST / 'mlflow.sql').read_text('utf-8')}")
        counts = [database.execute(f"SELECT COUNT(*) FROM {name}").fetchone()[0] for name in LOGGED]
        (parent,) = database.execute("SELECT run_uuid FROM runs ORDER BY start_time").fetchone()
    (tmp_path / f"mlartifacts/{parent}/artifacts").mkdir(parents=True)
    shutil.copy(LAST / "scores.csv", tmp_path / f"mlartifacts/{parent}/artifacts")

    uri = f"sqlite:///{tmp_path.as_posix()}/mlflow.db"
    new = LoggedRun(Opening(uri, "fecgbench", 1, "new", {})).close(RunOutcome("FINISHED"))
    client = MlflowClient(uri)
    old = [run for run in client.search_runs(["1"]) if run.info.run_id != new]
    assert [len(old), *(sum(len(getattr(run.data, kind)) for run in old) for kind in LOGGED[1:])] == counts
    assert [file.path for file in client.list_artifacts(parent)] == ["scores.csv"]
    assert (tmp_path / f"mlartifacts/{new}/artifacts/packages.txt").exists()


def test_the_digest_of_recorded_cases_is_the_stored_one(data_dir, tmp_path):
    def beats(signals, fs):
        return np.arange(0, signals.shape[1], 430)

    settings = {"records": ["a01"], "channels": [1], "engine": "debug", "report": None, "mlflow": False}
    fecgbench.run(dataset="cinc2013", method=beats, out=tmp_path, **settings)
    config = yaml.safe_load((tmp_path / "config.yaml").read_bytes())
    assert config["data_digest"] == RELEASES[LAST]["digests"]["a01"]


def test_a_stored_digest_of_a_database_can_be_made_again(data_dir):
    stored = RELEASES[LAST]["digests"]["adfecgdb"]
    assert digest_version(yaml.safe_load((LAST / "config.yaml").read_bytes())) == stored["format_version"]
    folder = database_dir("adfecgdb", data_dir)
    files = sorted([*folder.glob("r??.edf"), *folder.glob("r??.edf.qrs")])
    assert files_digest({file.name: file for file in files}, stored["format_version"]) == stored
