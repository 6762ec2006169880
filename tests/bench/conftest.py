"""A user's folder with a toy dataset and toy methods, which load quickly and have known answers."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from fecgbench.bench import code_hash as source
from fecgbench.bench.engines.base import InlineEngine
from fecgbench.bench.grid import run_grid
from fecgbench.bench.settings.planning import make_plan
from fecgbench.bench.settings.request import parse_request

TOYS = Path(__file__).with_name("toys")


class Lab:
    """The working folder of a test, with a copy of toys/ as its config folder."""

    def __init__(self, folder):
        self.folder, self.conf = folder, folder / "my conf"
        self.started = []
        for file in (*TOYS.rglob("*.py"), *TOYS.rglob("*.yaml")):
            self.write(file.relative_to(TOYS), file.read_text(encoding="utf-8"))

    def write(self, name, text):
        (self.conf / name).parent.mkdir(parents=True, exist_ok=True)
        (self.conf / name).write_text(text, encoding="utf-8")

    def edit(self, name, old, new):
        text = (self.conf / name).read_text(encoding="utf-8")
        assert old in text
        self.write(name, text.replace(old, new))

    def plan(self, *overrides):
        settings = [one for one in overrides if one != "-m"]
        return make_plan(parse_request(settings, "-m" in overrides, [self.conf]))

    def grid(self, *overrides, engine=None):
        plan = self.plan("dataset=spikes", "method=finder", "engine.workers=1", *overrides)
        return run_grid(plan, lambda *progress: None, engine)

    def inline(self, *overrides):
        """The same without a worker process, which takes a second to start. An error is raised here."""
        return self.grid(*overrides, engine=InlineEngine())

    def arguments(self, *overrides):
        toys = ["dataset=spikes", "method=finder", "report=null", "engine.workers=1"]
        return ["run", "--config-dir", str(self.conf), *toys, *overrides]

    def start(self, *command):
        """A Python process that is ended with the test."""
        with (self.folder / f"process{len(self.started)}.log").open("wb") as log:
            self.started.append(subprocess.Popen([sys.executable, *command], stdout=log, stderr=log))
        return self.started[-1]

    def calls(self):
        """The process number of each call that a toy method has had."""
        log = self.folder / "calls.log"
        return [int(line) for line in log.read_text(encoding="utf-8").split()] if log.exists() else []

    @staticmethod
    def wait_until(condition):
        deadline = time.monotonic() + 300
        while not condition():
            assert time.monotonic() < deadline, "gave up waiting"
            time.sleep(0.05)


@pytest.fixture
def lab(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FECGBENCH_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("MLFLOW_DISABLE_TELEMETRY", "true")
    monkeypatch.delenv("MLFLOW_TRACKING_URI", raising=False)
    monkeypatch.setattr(sys, "path", list(sys.path))
    on_sigterm = signal.getsignal(signal.SIGTERM)
    lab = Lab(tmp_path)
    yield lab
    for process in lab.started:
        process.kill()
        process.wait()
    signal.signal(signal.SIGTERM, on_sigterm)
    # The next test has files of the same names in another folder.
    for name, module in list(sys.modules.items()):
        if str(vars(module).get("__file__") if module else "").startswith(f"{tmp_path}{os.sep}"):
            del sys.modules[name]
    source.forget_locations()


@pytest.fixture(scope="session")
def empty_store(tmp_path_factory):
    from mlflow import MlflowClient

    file = tmp_path_factory.mktemp("store") / "mlflow.db"
    MlflowClient(f"sqlite:///{file.as_posix()}").search_experiments()
    return file


@pytest.fixture
def store(lab, empty_store):
    """An MLflow store that is there already, since making one takes seconds."""
    return Path(shutil.copy(empty_store, "mlflow.db"))
