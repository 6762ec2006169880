"""`fecgbench ui`. The tests' servers are their own, on the loopback address."""

import json
import socket
import sys
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from types import SimpleNamespace

import pytest

from fecgbench.bench.tracking.location import DEFAULT_URI, located
from fecgbench.cli import ui
from fecgbench.cli.main import main

FIGURE = "#/experiments/1/runs/parent/artifacts/boxplots.png?workflowType=machine_learning"


class Runs(BaseHTTPRequestHandler):
    """Answers MLflow's searches, a run to a page. The newest run was deleted, but not its child."""

    def do_POST(self):
        query = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        name, key, value = ("child", "mlflow.parentRunId", "deleted")
        if "page_token" in query:
            name, key, value = ("parent", "mlflow.note.content", f"[boxplots.png]({FIGURE})")
        run = {
            "info": {"experiment_id": "1", "run_id": name},
            "data": {"tags": [{"key": key, "value": value}]},
        }
        self.send_response(200)
        self.end_headers()
        page = {"runs": [run], "next_page_token": "more" if name == "child" else ""}
        is_for_runs = self.path.endswith("runs/search")
        self.wfile.write(
            json.dumps(page if is_for_runs else {"experiments": [{"experiment_id": "1"}]}).encode()
        )

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "my%20study").mkdir()
    monkeypatch.chdir(tmp_path / "my%20study")
    monkeypatch.delenv("MLFLOW_TRACKING_URI", raising=False)
    monkeypatch.setattr("signal.signal", lambda *_: None)


def test_the_links_lead_to_the_last_run_and_its_figure(monkeypatch, capsys):
    @contextmanager
    def server(uri, port):
        with HTTPServer(("127.0.0.1", port), Runs) as runs:
            threading.Thread(target=runs.serve_forever, args=(0.01,), daemon=True).start()
            yield SimpleNamespace(poll=lambda: None, wait=lambda: 0)
            runs.shutdown()

    Path("mlflow.db").touch()
    monkeypatch.setattr(ui, "_server", server)
    assert main(["ui", "--port", "0"]) == 0
    last, figure, *_ = capsys.readouterr().out.splitlines()
    assert "http://127.0.0.1:" in last and "/runs/parent?" in last and figure.endswith(FIGURE)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a shell")
def test_a_server_that_fails_is_quoted_and_was_asked_to_be_light_and_local(monkeypatch, capsys):
    Path("mlflow.db").touch()
    python = Path("python").absolute()
    python.write_text(
        '#!/bin/sh\necho "$* jobs=$MLFLOW_SERVER_ENABLE_JOB_EXECUTION"; exit 1', encoding="utf-8"
    )
    python.chmod(0o700)
    monkeypatch.setattr(sys, "executable", str(python))
    assert main(["ui", "--port", "0"]) == 2
    message = capsys.readouterr().err
    assert "--host 127.0.0.1" in message and "--workers 1 jobs=false" in message


def test_a_missing_store_and_a_taken_port_are_named(capsys):
    assert main(["ui"]) == 2
    assert "no runs in" in capsys.readouterr().err and not Path("mlflow.db").exists()
    Path("mlflow.db").touch()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["ui", "--port", str(taken.getsockname()[1])]) == 2
    assert "is taken" in capsys.readouterr().err


def test_the_store_stays_in_a_folder_whose_name_has_a_percent_sign():
    from sqlalchemy import make_url

    file = Path("mlflow.db").resolve()
    for given in (DEFAULT_URI, f"sqlite:///{file.as_posix()}", located(DEFAULT_URI)[0]):
        uri, found = located(given)
        assert found == Path(make_url(uri).database) == file
