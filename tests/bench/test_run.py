"""`fecgbench run` from its arguments to its files and its MLflow record."""

import errno
import json
import pkgutil
import re
import signal
import sqlite3
import traceback
from contextlib import closing
from pathlib import Path

import psutil
import pytest

from fecgbench.bench.cache import Cache
from fecgbench.bench.engines.base import InlineEngine
from fecgbench.bench.environment import UsersCode
from fecgbench.bench.table import read_table
from fecgbench.bench.tracking.description import run_name
from fecgbench.cli.main import main

IN_PROCESS = "engine=debug"  # Quicker, for a test that needs no worker and no cache.


def runs(folder):
    """The client, and the parent runs, oldest first."""
    from mlflow import MlflowClient

    client = MlflowClient(f"sqlite:///{folder}/mlflow.db")
    found = client.search_runs([client.get_experiment_by_name("fecgbench").experiment_id])
    return client, [run for run in reversed(found) if "mlflow.parentRunId" not in run.data.tags]


def running(folder):
    """How many runs are open, asked of SQLite since MLflow would race with the store's creation."""
    try:
        with closing(sqlite3.connect(f"file:{folder}/mlflow.db?mode=ro", uri=True)) as store:
            return store.execute("SELECT COUNT(*) FROM runs WHERE status = 'RUNNING'").fetchone()[0]
    except sqlite3.OperationalError:
        return 0


def scores(folder):
    return read_table(f"{folder}/scores.csv").drop(columns="cpu_s")


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_run_prints_writes_and_logs(lab, store, unrendered, capsys):
    settings = ["dataset=spikes", "method=[finder,chooser]", "window_ms=[25,50]", "out=out", IN_PROCESS]
    settings += ["report.reference=chooser", "report.in_sample=finder"]
    assert main(["run", "--config-dir", str(lab.conf), *settings]) == 0
    printed = capsys.readouterr().out
    assert "100.00 ± 0.00" in printed and "Results: out" in printed and "`fecgbench ui`" in printed
    paired, page = (Path("out", name).read_text(encoding="utf-8") for name in ("paired.md", "report.html"))
    assert "finder‡" in printed and "| finder‡ 25 ms | chooser 25 ms |" in paired and "finder\\u2021" in page

    client, (parent,) = runs(lab.folder)
    assert (parent.info.status, parent.data.params["dataset.count"]) == ("FINISHED", "2")
    assert parent.info.run_name.startswith(
        "finder, chooser on spikes, 2 channels, 2 records, window_ms=[25, 50]"
    )
    assert [one.dataset.name for one in parent.inputs.dataset_inputs] == ["spikes"]
    description = parent.data.tags["mlflow.note.content"]
    assert re.search(r"finder‡ 25 ms +100.00", description) and "/artifacts/boxplots.png" in description
    assert {"fecgbench.data_digest", "fecgbench.version"} <= parent.data.tags.keys()
    written = {path.name for path in Path("out").iterdir()}
    assert {
        "scores.csv",
        "config.yaml",
        "metrics.json",
        "table.tex",
        "boxplots.png",
        "report.html",
    } <= written
    assert {file.path for file in client.list_artifacts(parent.info.run_id)} >= written | {"packages.txt"}
    children = client.search_runs(
        [parent.info.experiment_id], f"tags.mlflow.parentRunId = '{parent.info.run_id}'"
    )
    metrics = {child.data.params["method"]: child.data.metrics for child in children}
    assert metrics["finder"]["25ms/f1"] == metrics["chooser"]["50ms/oracle/f1"] == 100
    assert metrics["chooser"]["50ms/f1"] == pytest.approx(200 * 18 / 39)
    # A figure has one value, in a child, in its parent and in metrics.json.
    stored = json.loads(Path("out/metrics.json").read_text(encoding="utf-8"))
    assert parent.data.metrics == pytest.approx(stored)
    figures = [name.partition("/")[0] for name in stored if name.endswith("/chooser_50ms")]
    assert {"f1", "f1_by_subject", "mae_ms"} <= set(figures)
    for figure in figures:
        assert metrics["chooser"][f"50ms/{figure}"] == pytest.approx(
            stored[f"{figure}/chooser_50ms"], abs=0.005
        )
    assert [file.path for file in client.list_artifacts(parent.info.run_id, "code/finder")] == [
        "code/finder/toy_methods.py",
        "code/finder/toy_threshold.py",
    ]
    for name in ("config.yaml", "environment.json"):
        assert str(lab.folder) not in Path("out", name).read_text(encoding="utf-8")


def test_boxplots_are_drawn_again_only_if_what_they_show_has_changed(lab, monkeypatch):
    drawn = []

    def save(figure, stem, label):
        drawn.append(stem)
        stem.with_suffix(".png").write_text(f"drawing {len(drawn)}", encoding="utf-8")

    def boxplots(*settings):
        summary, only = "report=fecgbench.report.summary.write_summary", "report.writes=boxplots"
        assert main(lab.arguments(summary, only, "channels=3", "~mlflow", "out=out", *settings)) == 0
        return Path("out/boxplots.png").read_text(encoding="utf-8")

    monkeypatch.setattr("fecgbench.report.style._save", save)
    monkeypatch.setattr(
        "fecgbench.bench.grid.open_engine", lambda settings: InlineEngine()
    )  # With the cache.
    runs = [[], [], ["report.in_sample=true"], ["method.late_ms=3"], []]
    assert [boxplots(*settings) for settings in runs] == [f"drawing {count}" for count in (1, 1, 2, 3, 1)]


def test_what_is_said_to_be_in_sample_is_marked_everywhere(lab, unrendered, capsys):
    reports = "report=[fecgbench.report.summary.write_summary,fecgbench.report.reliability.write_reliability]"
    settings = (
        reports,
        "report.in_sample=finder",
        "records=1",
        "channels=3",
        "~mlflow",
        "out=out",
        IN_PROCESS,
    )
    assert main(lab.arguments(*settings)) == 0
    assert read_table("out/scores.csv").in_sample.all()
    assert "finder‡" in Path("out/verdicts.md").read_text(encoding="utf-8")
    assert "warning" not in capsys.readouterr().err


def test_a_long_sweep_is_printed_with_its_marks(lab, unrendered, capsys):
    settings = ["-m", "dataset.height=1,2,3,4,5", "method.trained_on=spikes", "~mlflow", IN_PROCESS]
    assert main(lab.arguments(*settings)) == 0
    printed = capsys.readouterr().out
    assert "finder‡" in printed and "‡ In-sample" in printed


def test_a_metric_that_is_no_number_is_left_out_with_a_warning(lab, capsys):
    lab.write("best.py", "def write(table):\n    return {'best': 'finder', 'rows': len(table)}\n")
    assert main(lab.arguments("report=best.write", "~mlflow", "out=out", IN_PROCESS)) == 0
    assert json.loads(Path("out/metrics.json").read_text(encoding="utf-8")) == {"failed_rows": 0, "rows": 6}
    assert "best.write" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('("a", "b", "c"))\n', "())\n"),
        ("recording, beats if", "recording, beats.tolist() if"),
        ("recording, beats if", "recording, beats.astype(float) if"),
    ],
)
def test_a_users_case_may_have_unnamed_channels_and_plain_beats(lab, old, new):
    lab.edit("toy_data.py", old, new)
    assert main(lab.arguments("~mlflow", "out=out", IN_PROCESS)) == 0
    assert set(read_table("out/scores.csv").f1) == {100}


def test_a_run_replaces_its_own_files_and_no_others(lab, capsys):
    def run(name, out):
        report = f"report={{function:toy_reports.count_beats,name:{name}}}"
        return main(lab.arguments("method=chooser", "mlflow.enabled=false", report, f"out={out}", IN_PROCESS))

    assert run("old.csv", "out") == 0
    Path("out/notes.txt").write_text("mine", encoding="utf-8")
    assert run("new.csv", "out") == 0
    assert {p.name for p in Path("out").iterdir()} == {
        "config.yaml",
        "metrics.json",
        "scores.csv",
        "report.html",
        "environment.json",
        "beats.csv.gz",
        "methods.tex",
        "references.bib",
        "new.csv",
        "notes.txt",
    }
    assert json.loads(Path("out/metrics.json").read_text(encoding="utf-8")) == {
        "failed_rows": 0,
        "wrong 1+2": 6,
    }
    assert run("new.csv", lab.conf) == 2
    assert "not from an earlier run" in capsys.readouterr().err


@pytest.mark.parametrize("step", ["shutil.copyfile", "pathlib.Path.replace"])
def test_a_full_disk_during_a_rerun_leaves_the_earlier_run_whole(lab, monkeypatch, capsys, step):
    def contents():
        return {path: path.is_file() and path.read_bytes() for path in Path("out").rglob("*")}

    def until_full(source, target):
        is_new = ("new" in Path(source).parts) != ("new" in Path(target).parts)
        if is_new and Path(target).name == "scores.csv":
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(source, target)

    assert main(lab.arguments("~mlflow", "out=out", "records=1", IN_PROCESS)) == 0
    before, write = contents(), pkgutil.resolve_name(step)
    monkeypatch.setattr(step, until_full)
    assert main(lab.arguments("~mlflow", "out=out", "method.late_ms=7", IN_PROCESS)) == 2
    assert "No space left on device. The earlier run's files are as they were." in capsys.readouterr().err
    assert contents() == before


def test_runs_that_differ_in_a_setting_have_different_names(lab):
    def name(*settings):
        plan = lab.plan("dataset=spikes", "method=finder", *settings)
        return run_name(plan, UsersCode.of(plan))

    changes = ["method.late_ms=3", "dataset.height=2", "protocol=paper", "records=[t0]", "records=[t1]"]
    names = [name(), *map(name, changes), name("engine.timeout_s=9")]
    lab.edit("method/finder.yaml", "\n", "\nlate_ms: 5\n")
    assert len({*names, name()}) == 8 and "late_ms=3" in names[1] and "timeout_s=9" in names[-1]
    assert name("engine.workers=1", "out=elsewhere") == name()


def test_a_runs_files_are_as_readable_as_any_new_ones(lab):
    assert main(lab.arguments("~mlflow", "out=out", "records=1", IN_PROCESS)) == 0
    Path("usual").mkdir()
    Path("usual/scores.csv").touch()
    for name in ("", "scores.csv"):
        assert Path("out", name).stat().st_mode == Path("usual", name).stat().st_mode


def test_a_live_run_is_not_taken_for_dead_when_the_time_of_boot_wavers(monkeypatch):
    from fecgbench.bench.tracking.store import has_ended, process_mark

    mark, boot_s = process_mark(), psutil.boot_time()
    host, pid, start_s = mark.rsplit(" ", 2)
    monkeypatch.setattr(psutil.Process, "create_time", lambda _: boot_s + float(start_s))
    monkeypatch.setattr(psutil, "boot_time", lambda: boot_s + 1.5)
    assert not has_ended(mark) and not has_ended("") and not has_ended(f"not-{host} {pid} 0")
    assert has_ended(f"{host} {pid} {float(start_s) - 600}")


def test_an_experiment_without_methods_only_draws(lab):
    lab.write("experiments/names.yaml", "dataset: spikes\nreport: toy_reports.draw\n")
    assert main(["run", "--config-dir", str(lab.conf), "experiment=names", "mlflow.enabled=false"]) == 0
    assert Path("results/names/names.txt").read_text(encoding="utf-8") == "t0 t1"


def test_a_run_in_which_everything_fails_says_so(lab, store, capsys):
    assert main(lab.arguments("method.late_ms=9000", "out=out")) == 1
    assert [run.info.status for run in runs(lab.folder)[1]] == ["FAILED"]
    printed = capsys.readouterr()
    assert "failed (6×) finder: The method gave beats from 9250" in printed.err and "F1" not in printed.out
    assert set(read_table("out/scores.csv").f1) == {0}


def test_the_first_error_is_shown_with_its_traceback(lab, capsys):
    assert main(lab.arguments("method.mishap=raise", "mlflow.enabled=false", "out=out")) == 0
    for text in (capsys.readouterr().err, Path("out/tracebacks.txt").read_text(encoding="utf-8")):
        assert "toy_methods.py" in text and "1 / 0" in text


def test_the_debugger_stops_where_the_error_is(lab, monkeypatch):
    stops = []
    monkeypatch.setattr("pdb.post_mortem", lambda trace: stops.append(traceback.extract_tb(trace)[-1]))
    settings = ["dataset=spikes", "method=finder", "method.mishap=raise", "mlflow.enabled=false"]
    assert main(["run", "--config-dir", str(lab.conf), *settings, "engine=debug"]) == 1
    assert [Path(frame.filename).name for frame in stops] == ["toy_methods.py"]


def test_too_many_sets_of_leads_are_refused(lab, capsys):
    lab.edit("toy_data.py", "np.zeros((3, 10_000))", "np.zeros((32, 10_000))")
    lab.edit("toy_data.py", "np.arange(3)) - 1", "np.arange(32)) - 1")
    lab.edit("toy_data.py", '("a", "b", "c"))\n', "())\n")
    assert main(lab.arguments("channels=8", "records=1", "~mlflow", IN_PROCESS)) == 2
    assert "There are 10,518,300, and the limit is 100,000." in capsys.readouterr().err


def test_an_experiment_in_parts_is_one_table(lab):
    lab.write("experiments/single.yaml", "dataset: spikes\nmethod: finder\nchannels: 1\n")
    lab.write("experiments/faint.yaml", "dataset: spikes\nmethod: finder\ngrid: {dataset.height: [1, 0.1]}\n")
    lab.write("experiments/both.yaml", "parts: {single: {}, faint: {channels: 3}}\nreport: null\n")
    lab.write("method/late.yaml", "function: toy_methods.py:finder\nlate_ms: 200")
    settings = ["experiment=both", "records=1", "+method=late", IN_PROCESS, "out=out", "~mlflow"]
    assert main(["run", "--config-dir", str(lab.conf), *settings]) == 0
    table = read_table("out/scores.csv")
    assert table.groupby(["part", "n_channels", "method"], sort=False)["f1"].mean().round().to_dict() == {
        ("single", 1, "finder"): 100,
        ("single", 1, "late"): 0,
        ("faint", 3, "finder"): 50,
        ("faint", 3, "late"): 0,
    }


def test_an_experiment_in_parts_prints_its_reports_table_and_names_the_file(lab, capsys):
    lab.write("board.py", "def write(folder):\n    (folder / 'board.md').write_text('|a|\\n|-|\\n|4711|')\n")
    lab.write("experiments/single.yaml", "dataset: spikes\nmethod: finder\nrecords: 1\n")
    lab.write("experiments/board.yaml", "parts: {single: {}}\nreport: {function: 'board.py:write'}\n")
    assert main(["run", "--config-dir", str(lab.conf), "experiment=board", IN_PROCESS, "~mlflow"]) == 0
    printed = capsys.readouterr().out
    assert "4711" in printed and "Tables:  board.md" in printed


def stopped_halfway(lab, ending, with_writer=False):
    Path("hold").touch()
    process = lab.start("-m", "fecgbench", *lab.arguments("dataset.count=4", "out=resumed"))
    lab.wait_until(lambda: len(lab.calls()) == 7)
    lab.wait_until(lambda: running(lab.folder))
    for child in psutil.Process(process.pid).children() if with_writer else ():
        if "fecgbench.bench.tracking.writer" in child.cmdline():
            child.kill()
    process.send_signal(ending)
    status = process.wait()
    lab.wait_until(lambda: is_gone(lab.calls()[0]))
    assert not Path("resumed").exists()
    return status


@pytest.mark.parametrize(("ending", "status"), [(signal.SIGTERM, 130), (signal.SIGKILL, -signal.SIGKILL)])
def test_a_stopped_run_closes_its_record(lab, store, ending, status):
    assert stopped_halfway(lab, ending) == status
    lab.wait_until(lambda: not running(lab.folder))
    assert [run.info.status for run in runs(lab.folder)[1]] == ["KILLED"]


def test_a_run_killed_with_its_writer_resumes_and_is_not_left_running(lab, store):
    assert stopped_halfway(lab, signal.SIGKILL, with_writer=True) == -signal.SIGKILL
    Path("hold").unlink()
    assert main(lab.arguments("dataset.count=4", "out=resumed")) == 0
    assert len(lab.calls()) == 7 + 6
    assert [run.info.status for run in runs(lab.folder)[1]] == ["KILLED", "FINISHED"]
    assert main(lab.arguments("dataset.count=4", "out=calm", IN_PROCESS, "mlflow.enabled=false")) == 0
    assert scores("resumed").equals(scores("calm"))


def test_two_runs_at_once_share_a_new_store_and_cache(lab):
    Path("hold").touch()
    both = [lab.start("-m", "fecgbench", *lab.arguments("dataset.count=4", f"out={out}")) for out in "ab"]
    lab.wait_until(lambda: len(set(lab.calls())) == 2)
    lab.wait_until(lambda: running(lab.folder) == 2)
    Path("hold").unlink()
    assert [process.wait() for process in both] == [0, 0]
    assert [run.info.status for run in runs(lab.folder)[1]] == ["FINISHED"] * 2
    assert scores("a").equals(scores("b"))
    assert Cache.at(None).usage()[0] == 12
