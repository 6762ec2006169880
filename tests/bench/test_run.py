"""`fecgbench run` from its arguments to its files and its MLflow record."""

import json
import signal
from pathlib import Path

import psutil
import pytest

from fecgbench.bench.table import read_table
from fecgbench.cli.main import main


def runs(folder):
    """The client, and the parent runs, oldest first."""
    from mlflow import MlflowClient

    client = MlflowClient(f"sqlite:///{folder}/mlflow.db")
    found = client.search_runs([client.get_experiment_by_name("fecgbench").experiment_id])
    return client, [run for run in reversed(found) if "mlflow.parentRunId" not in run.data.tags]


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_run_prints_writes_and_logs(lab, capsys):
    settings = ["dataset=spikes", "method=[finder,chooser]", "window_ms=[25,50]", "out=out"]
    assert main(["run", "--config-dir", str(lab.conf), *settings]) == 0
    printed = capsys.readouterr().out
    assert "100.00 ± 0.00" in printed and "Results: out" in printed and "`mlflow ui`" in printed

    client, (parent,) = runs(lab.folder)
    assert (parent.info.status, parent.data.params["dataset.count"]) == ("FINISHED", "2")
    assert {"fecgbench.data_digest", "fecgbench.version"} <= parent.data.tags.keys()
    written = {path.name for path in Path("out").iterdir()}
    assert {"scores.csv", "config.yaml", "metrics.json", "table.tex", "boxplots.png"} <= written
    assert {file.path for file in client.list_artifacts(parent.info.run_id)} == written | {"packages.txt"}
    children = client.search_runs(
        [parent.info.experiment_id], f"tags.mlflow.parentRunId = '{parent.info.run_id}'"
    )
    metrics = {child.data.params["method"]: child.data.metrics for child in children}
    assert metrics["finder"]["25ms/f1"] == metrics["chooser"]["50ms/oracle/f1"] == 100
    assert metrics["chooser"]["50ms/f1"] == pytest.approx(200 * 18 / 39)
    assert str(lab.folder) not in Path("out/config.yaml").read_text()


def test_a_run_replaces_its_own_files_and_no_others(lab, capsys):
    def run(name, out):
        report = f"report={{function:toy_reports.count_beats,name:{name}}}"
        return main(lab.arguments("method=chooser", "mlflow.enabled=false", report, f"out={out}"))

    assert run("old.csv", "out") == 0
    Path("out/notes.txt").write_text("mine")
    assert run("new.csv", "out") == 0
    assert {p.name for p in Path("out").iterdir()} == {
        "config.yaml",
        "metrics.json",
        "scores.csv",
        "new.csv",
        "notes.txt",
    }
    assert json.loads(Path("out/metrics.json").read_text()) == {"failed_rows": 0, "wrong 1+2": 6}
    assert run("new.csv", lab.conf) == 2
    assert "not from an earlier run" in capsys.readouterr().err


def test_an_experiment_without_methods_only_draws(lab):
    lab.write("experiments/names.yaml", "dataset: spikes\nreport: toy_reports.draw\n")
    assert main(["run", "--config-dir", str(lab.conf), "experiment=names", "mlflow.enabled=false"]) == 0
    assert Path("results/names/names.txt").read_text() == "t0 t1"


def test_a_run_in_which_everything_fails_says_so(lab, capsys):
    assert main(lab.arguments("method.late_ms=9000", "mlflow.enabled=false", "out=out")) == 1
    assert "failed (6×) finder: The method gave beats from sample 9250" in capsys.readouterr().err
    assert set(read_table("out/scores.csv").f1) == {0}


def test_a_store_that_cannot_be_used_is_a_mistake(lab, capsys, monkeypatch):
    monkeypatch.setenv("MLFLOW_TRACKING_URI", "nonsense://here")
    assert main(lab.arguments()) == 2
    assert "MLflow cannot use nonsense://here" in capsys.readouterr().err


def stopped_halfway(lab, ending):
    Path("hold").touch()
    process = lab.start("-m", "fecgbench", *lab.arguments("dataset.count=4", "out=resumed"))
    lab.wait_until(lambda: len(lab.calls()) == 7)
    process.send_signal(ending)
    status = process.wait()
    lab.wait_until(lambda: is_gone(lab.calls()[0]))
    assert not Path("resumed").exists()
    return status


def test_a_terminated_run_closes_its_record(lab):
    assert stopped_halfway(lab, signal.SIGTERM) == 130
    assert [run.info.status for run in runs(lab.folder)[1]] == ["KILLED"]


def test_a_killed_run_resumes_and_is_not_left_running(lab):
    assert stopped_halfway(lab, signal.SIGKILL) == -signal.SIGKILL
    Path("hold").unlink()
    assert main(lab.arguments("dataset.count=4", "out=resumed")) == 0
    assert len(lab.calls()) == 7 + 6
    assert [run.info.status for run in runs(lab.folder)[1]] == ["KILLED", "FINISHED"]
    assert (
        main(lab.arguments("dataset.count=4", "out=calm", "cache.enabled=false", "mlflow.enabled=false")) == 0
    )
    assert Path("resumed/scores.csv").read_bytes() == Path("calm/scores.csv").read_bytes()


def test_two_runs_at_once_share_a_new_store_and_cache(lab):
    Path("hold").touch()
    both = [lab.start("-m", "fecgbench", *lab.arguments("dataset.count=12", f"out={out}")) for out in "ab"]
    lab.wait_until(lambda: len(set(lab.calls())) == 2)
    assert [run.info.status for run in runs(lab.folder)[1]] == ["RUNNING"] * 2
    Path("hold").unlink()
    assert [process.wait() for process in both] == [0, 0]
    assert [run.info.status for run in runs(lab.folder)[1]] == ["FINISHED"] * 2
    assert Path("a/scores.csv").read_bytes() == Path("b/scores.csv").read_bytes()
    assert lab.grid("dataset.count=12").from_cache == 36
