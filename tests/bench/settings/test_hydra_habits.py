from datetime import date
from pathlib import Path

import pytest
import yaml

from fecgbench.bench.settings.planning import make_plan
from fecgbench.bench.settings.request import parse_request
from fecgbench.cli.main import main
from fecgbench.errors import InputError

SUMMARY = "fecgbench.report.summary.write_summary"
EXPERIMENT = f"""\
dataset: {{name: spikes, count: 3}}
records: 1
grid: {{dataset.height: [1, 2]}}
method: [finder, {{name: finder, label: late, late_ms: 9}}]
report: [{{function: {SUMMARY}, reference: late}}, toy_reports.draw]
"""


@pytest.fixture
def plan(lab):
    lab.write("experiments/mine.yaml", EXPERIMENT)
    return lambda *overrides: lab.plan("experiment=mine", *overrides)


def labels(plan):
    return [method.label for method in plan.methods]


@pytest.mark.parametrize("flags", ["--cfg", "--cfg job", "--cfg=all --resolve", "-c job"])
def test_cfg_prints_the_settings_and_runs_nothing(lab, capsys, flags):
    uri = "mlflow.uri=postgresql://me:s3cret@127.0.0.1/runs"
    assert main([*lab.arguments(uri), *flags.split(), "out=${dataset.name}"]) == 0
    shown = yaml.safe_load(capsys.readouterr().out)
    assert (shown["methods"][0]["late_ms"], shown["out"]) == (0, "spikes")
    assert shown["mlflow"]["uri"] == "postgresql://me:***@127.0.0.1/runs"
    assert not lab.calls()


def test_cfg_can_print_one_group(lab, capsys):
    assert main([*lab.arguments("dataset.count=5"), "--cfg", "job", "-p", "dataset"]) == 0
    assert yaml.safe_load(capsys.readouterr().out)["count"] == 5


@pytest.mark.parametrize(
    ("settings", "out"),
    [
        ("out=${dataset.name}/${method.name}_${channels}", "spikes/finder_2"),
        ("out=${dataset.count}_${method.late_ms} method.late_ms=4", "2_4"),
        ("out=${protocol.name}_${protocol.trim_s} usual_protocol={spikes:paper}", "paper_2"),
        (
            "-m method=finder,chooser dataset.count=1,2 out=${method.label}_${dataset.count}",
            "finder+chooser_1+2",
        ),
        ("out=${mlflow.experiment} mlflow.experiment=on_${dataset.name}", "on_spikes"),
        ("hydra.run.dir=runs/${now:%Y}/${dataset}", f"runs/{date.today().year}/spikes"),
    ],
)
def test_a_value_may_refer_to_any_setting(lab, settings, out):
    assert lab.plan("dataset=spikes", "method=finder", *settings.split()).out == out


def test_a_groups_file_refers_to_its_own_settings_first_and_then_to_the_runs(lab):
    lab.write(
        "method/own.yaml", "function: toy_methods.finder\nlabel: on ${dataset.name}\nlate_ms: ${records}"
    )
    plan = lab.plan("method=own", "records=1", "dataset.records=3", "dataset.seed=${records}")
    assert (labels(plan), plan.config["methods"][0]["late_ms"]) == (["on synthetic"], 1)
    assert plan.config["cohorts"][0]["dataset"]["seed"] == 3


def test_a_removed_setting_gives_way_to_its_default(plan):
    assert [len(records) for _, records in plan("~records", "~dataset.height").conditions] == [3]
    assert [len(records) for _, records in plan("~records", "~dataset.count").conditions] == [2, 2]
    assert labels(plan("~method=finder")) == ["late"]
    assert labels(plan("~method=matched")) == ["finder", "late"]
    assert [one["late_ms"] for one in plan("~method.late_ms").config["methods"]] == [0, 0]
    assert plan("protocol=paper", "~protocol.trim_s").conditions[0][0].trim_s == 0
    assert plan("~report.reference").reports[0].options == {}
    bare = plan("~report", "~mlflow", "~cache")
    assert (bare.reports, bare.mlflow["enabled"], bare.cache, bare.out) == ((), False, None, None)


def test_a_reports_option_goes_to_the_reports_that_have_it(lab, plan):
    alone = lab.plan("method=finder", "report.in_sample=finder", "+report.reference=finder")
    assert alone.reports[0].options == {"in_sample": "finder", "reference": "finder"}
    assert [one.options for one in plan("report.in_sample=true").reports] == [
        {"reference": "late", "in_sample": True},
        {},
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_named_config_is_where_the_settings_start(lab, encoding):
    config = "defaults: [config, {override /dataset: spikes}, {method: tardy}, _self_]\n"
    config += "dataset: {count: 4}\nmethod: {mishap: exit}\nengine: {workers: 1}\nchannels: 1\n"
    (lab.conf / "study.yaml").write_text(config, encoding=encoding)
    (lab.conf / "method/tardy.yaml").write_text("defaults: [finder]\nlabel: spät\n", encoding=encoding)
    for folders, name in (([lab.conf], "study"), ([], str(lab.conf / "study.yaml"))):
        plan = make_plan(parse_request(["channels=3"], False, folders, name))
        assert (len(plan.conditions[0][1]), plan.selections, plan.engine["workers"]) == (4, (3,), 1)
        assert (labels(plan), plan.config["methods"][0]["mishap"]) == (["spät"], "exit")


def test_config_name_also_takes_our_config_and_the_experiments(lab):
    Path("config.yaml").write_text("format_version: 1", encoding="utf-8")  # As in a run's folder.
    assert parse_request([], config_name="config").values == {}
    assert parse_request([], config_name="windows") == parse_request(["experiment=windows"])
    with pytest.raises(InputError, match=r"no config absent\.yaml"):
        parse_request([], config_name="absent")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("out=${dataset.nmae}", "names no setting"),
        ("dataset.count=${method.late_ms} method.late_ms=${dataset.count}", "leads back to itself"),
        ("~recrods", "removes nothing"),
        ("~method=fnider", "the methods are finder, late"),
        ("report.colour=red", "no setting report.colour.*report.reference"),
        ("hydra/launcher=joblib", "not a setting"),
        ("hydra.verbose=true", "no effect here"),
    ],
)
def test_a_mistake_is_named(plan, settings, message):
    with pytest.raises(InputError, match=message):
        plan(*settings.split())
