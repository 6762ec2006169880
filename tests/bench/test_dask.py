"""`engine=dask`, against clusters that the tests start on loopback."""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import psutil
import pytest

from fecgbench.errors import InputError

pytest.importorskip("distributed")
LOOPBACK = ("--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard")


def assert_same_scores(*tables):
    pd.testing.assert_frame_equal(*(table.drop(columns="cpu_s") for table in tables), check_dtype=False)


@pytest.fixture
def address(lab, monkeypatch):
    monkeypatch.setenv("DASK_TEMPORARY_DIRECTORY", str(lab.folder))
    file = lab.folder / "scheduler.json"
    lab.start("-m", "distributed.cli.dask_scheduler", *LOOPBACK, "--port", "0", "--scheduler-file", str(file))
    lab.wait_until(lambda: file.exists() and file.read_text(encoding="utf-8").rstrip().endswith("}"))
    return json.loads(file.read_text(encoding="utf-8"))["address"]


def test_a_local_cluster_gives_the_same_table_and_a_crash_costs_one_row(lab):
    settings = ("method.mishap=crash", "dataset.count=3", "cache.enabled=false")
    table = lab.grid(*settings, "engine=dask", "engine.workers=2").table
    whole = table.error == ""
    assert_same_scores(table[whole], lab.inline(*settings[1:]).table[whole])
    assert (~whole).sum() == 1


def test_a_worker_killed_mid_run_costs_nothing(lab, address, monkeypatch):
    dask = ("engine=dask", f"engine.address={address}")
    with pytest.raises(InputError, match="no worker"):
        lab.grid(*dask, "engine.wait_s=0.5")

    with monkeypatch.context() as elsewhere:
        elsewhere.chdir(lab.folder.parent)
        command = ("-m", "distributed.cli.dask_worker", address, *LOOPBACK, "--nthreads", "1")
        victim, survivor = lab.start(*command, "--no-nanny"), lab.start(*command)
    lab.wait_until(lambda: Path("process0.log").read_text(encoding="utf-8").count("Register worker") == 2)
    Path("hold").touch()
    with ThreadPoolExecutor() as background:
        try:
            running = background.submit(lab.grid, *dask, "dataset.count=8")
            lab.wait_until(lambda: len(lab.calls()) == 8 or running.done())  # Both are held in a task.
            assert {child.pid for child in psutil.Process(victim.pid).children()} & set(lab.calls())
            victim.kill()
        finally:
            Path("hold").unlink()
        table = running.result().table
    assert_same_scores(table, lab.inline("dataset.count=8", "cache.enabled=false").table)
    assert set(table.f1) == {100}

    # The surviving worker has run the old code, and must not go on running it.
    lab.edit("toy_threshold.py", "0.5", "1.75")
    assert set(lab.grid(*dask).table.f1) == {0}
    survivor.terminate()
