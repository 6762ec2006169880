"""Runs on machines that are less kind than a developer's. The server is the test's own, on loopback."""

import hashlib
import io
import json
import os
import shutil
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from functools import partial
from http.server import BaseHTTPRequestHandler, HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path
from types import SimpleNamespace

import pytest

from fecgbench.bench.table import read_table
from fecgbench.cli.main import COMMANDS, main
from fecgbench.datasets.store import database_dir
from fecgbench.passwords import without_passwords


class TrackingServer(BaseHTTPRequestHandler):
    """Answers every call of MLflow's REST API with the one experiment and the one run that it has."""

    def do_GET(self):
        body = json.loads(self.rfile.read(int(self.headers.get("Content-Length", 0))) or "{}")
        if self.path.endswith("runs/update"):
            self.server.statuses.append(body["status"])
        info = {"run_id": "r1", "run_uuid": "r1", "experiment_id": "1", "lifecycle_stage": "active"}
        info |= {"artifact_uri": Path("artifacts").absolute().as_uri()}
        experiment = {"experiment_id": "1", "name": "fecgbench", "lifecycle_stage": "active"}
        answer = json.dumps({"experiment": experiment, "run": {"info": info}, "run_info": info}).encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(answer)))
        self.end_headers()
        self.wfile.write(answer)

    do_POST = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), TrackingServer) as server:
        server.statuses = []
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def command(arguments, environment):
    done = subprocess.run(
        [sys.executable, "-m", "fecgbench", *arguments], env=environment, capture_output=True, timeout=600
    )
    printed = (done.stdout + done.stderr).decode("cp1252")
    assert done.returncode == 0, printed
    return printed


def test_a_run_in_cp1252_closes_its_record_on_a_server_and_shows_no_password(lab, server):
    uri = f"mlflow.uri=http://me:s3cret@127.0.0.1:{server.server_port}"
    arguments = lab.arguments(uri, "method.late_ms=-3", "out=łódź", "mlflow.log_page=false")
    printed = command(arguments, os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "100.00 ± 0.00" in printed and "-3.00" in printed and "Results: \\u0142ód\\u017a" in printed
    assert "run r1 on the tracking server" in printed and "s3cret" not in printed
    assert server.statuses == ["FINISHED"] * 2
    assert Path("artifacts/scores.csv").exists() and not Path("artifacts/report.html").exists()


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_prints_in_any_encoding(name, monkeypatch):
    def speak(argv):
        print("−3 ± 1 ≥ 胎")
        return 0

    monkeypatch.setattr(f"fecgbench.cli.{name}.main", speak)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True))
    assert main([name]) == 0
    assert sys.stdout.buffer.getvalue().decode("cp1252").strip() == "-3 ± 1 >= \\u80ce"


def test_a_run_needs_no_home_and_no_writable_installation(lab):
    """A file stands where each folder would be, which stops root too."""
    method = "import numpy as np\nfrom fecgbench.dsp.compiled import kernel\n\n@kernel\ndef tall(x):\n"
    method += "    return np.flatnonzero(x > 0.5)\n\ndef find(signals, fs):\n    return tall(signals[0])\n"
    lab.write("compiled.py", method)
    lab.write("__pycache__", "")
    lab.write("home", "")
    of_a_home = ("XDG_", "FECGBENCH_", "NUMBA_", "MPL")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(of_a_home)}
    settings = [
        "method={name:jit,function:'compiled.py:find'}",
        "report=fecgbench.report.summary.write_summary",
    ]
    printed = command(lab.arguments(*settings, "out=out"), environment | {"HOME": str(lab.conf / "home")})
    assert "cannot be written" in printed and "MLflow:  run" in printed
    assert set(read_table("out/scores.csv")["f1"]) == {100} and Path("out/boxplots.png").exists()


def test_a_locked_store_costs_no_scores(lab, capsys):
    with closing(sqlite3.connect("mlflow.db")) as other_program:
        other_program.execute("BEGIN EXCLUSIVE")
        assert main(lab.arguments("mlflow.wait_s=0.1", "out=out")) == 0
    printed, warned = capsys.readouterr()
    assert "100.00 ± 0.00" in printed and "MLflow:" not in printed
    assert "another program keeps it locked" in warned and "SQL" not in warned
    assert len(read_table("out/scores.csv")) == 6


def test_a_store_that_cannot_be_used_is_a_mistake_and_its_password_stays_hidden(lab, capsys):
    assert main(lab.arguments("mlflow.uri=nonsense://me:s3cret/@ p4ss@here/runs", "out=out")) == 2
    message = capsys.readouterr().err
    assert "MLflow cannot use nonsense://me:***@here/runs" in message
    assert "s3cret" not in message and "p4ss" not in message and not Path("out").exists()


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Cannot read 'uri=mysql://me:a,b@c@db/x' (so)", "Cannot read 'uri=mysql://me:***@db/x' (so)"),
        ("postgresql://db/x?user=me&password=abc&ssl=1", "postgresql://db/x?user=me&password=***&ssl=1"),
        ("http://localhost:5000/runs, by me@work", "http://localhost:5000/runs, by me@work"),
    ],
)
def test_passwords_are_hidden_in_any_message(text, shown):
    assert without_passwords(text) == shown


@pytest.fixture
def mirror(lab, data_dir, monkeypatch):
    """A server with one record of set A, laid out as PhysioNet is."""
    served = lab.folder / "mirror/challenge-2013/1.0.0"
    (served / "set-a").mkdir(parents=True)
    files = [
        shutil.copy(file, served / "set-a") for file in database_dir("cinc2013", data_dir).glob("set-a/a01.*")
    ]
    sums = (f"{hashlib.sha256(Path(one).read_bytes()).hexdigest()} set-a/{Path(one).name}\n" for one in files)
    (served / "SHA256SUMS.txt").write_text("".join(sums), encoding="utf-8")
    handler = partial(SimpleHTTPRequestHandler, directory=lab.folder / "mirror")
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("FECGBENCH_BASE_URL", f"http://127.0.0.1:{server.server_port}")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield
        server.shutdown()


@pytest.mark.parametrize(
    ("is_terminal", "answer", "status"), [(True, "\n", 0), (True, "n\n", 2), (True, "", 2), (False, "y\n", 2)]
)
def test_missing_data_is_fetched_only_if_someone_agrees(
    lab, mirror, monkeypatch, capsys, is_terminal, answer, status
):
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(isatty=lambda: is_terminal, readline=lambda: answer))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    settings = ["dataset=cinc2013", "data_dir=data", "channels=[1]", "engine=debug", "~mlflow"]
    assert main(lab.arguments(*settings)) == status
    said = capsys.readouterr().err
    assert ("Download it there now?" in said) == is_terminal
    assert ("`fecgbench data download cinc2013`" in said) == (status == 2) != Path("data/cinc2013").exists()
