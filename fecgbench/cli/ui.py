"""`fecgbench ui`: MLflow's UI on the loopback address, with a link to the last run."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
import urllib.request
from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import psutil

from fecgbench.bench.tracking.tracker import chosen_uri, located, run_page
from fecgbench.cli import status
from fecgbench.errors import InputError
from fecgbench.passwords import without_passwords

_HOST = "127.0.0.1"
_USUAL_PORT = 5000
_STOP_WAIT_S = 3
_SERVER_SETTINGS = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false",  # Its job runners take gigabytes, and we have no jobs.
}


def main(argv: Sequence[str]) -> int:
    parser = ArgumentParser(
        prog="fecgbench ui",
        description="Start MLflow's UI on this machine, and print a link to the last run.",
    )
    parser.add_argument(
        "--uri", help="the store (default: MLFLOW_TRACKING_URI, else mlflow.db in this folder)"
    )
    parser.add_argument("--port", type=int, help=f"default: {_USUAL_PORT} or, if that is taken, any free one")
    options = parser.parse_args(argv)

    uri, file = located(chosen_uri(options.uri))
    if uri.startswith(("http:", "https:", "databricks")):
        print(f"The runs are on a tracking server, which has its own UI: {without_passwords(uri, uri)}")
        return 0
    if file and not file.is_file():
        raise InputError(
            f"There are no runs in {file}. Give `fecgbench run` first, go to the folder where you "
            "gave it, or name the store with --uri."
        )
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that the server is stopped too.
    port = _free_port(options.port)
    address = f"http://{_HOST}:{port}/"
    status.report("starting MLflow")
    with suppress(KeyboardInterrupt), _server(uri, port) as server:
        links = _links(address, server)
        with status.paused():
            print(*links, "Press Ctrl-C to stop.", sep="\n", flush=True)
            status.report("stopping MLflow")
            server.wait()
    return 0


def _free_port(wanted: int | None) -> int:
    for port in (_USUAL_PORT, 0) if wanted is None else (wanted,):
        with suppress(OSError, OverflowError), socket.create_server((_HOST, port)) as probe:
            return int(probe.getsockname()[1])
    raise InputError(f"Port {wanted} is taken or not allowed. Choose another, or leave out --port.")


@contextmanager
def _server(uri: str, port: int) -> Iterator[subprocess.Popen[bytes]]:
    """Run MLflow's server for as long as the block lasts. If it fails, raise with its last words."""
    command = [sys.executable, "-P", "-m", "mlflow", "server", "--host", _HOST, "--port", str(port)]
    # In the environment, the store's password stays out of the list of processes.
    environment = os.environ | _SERVER_SETTINGS | {"MLFLOW_BACKEND_STORE_URI": uri}
    with tempfile.TemporaryFile() as log:
        server = subprocess.Popen([*command, "--workers", "1"], env=environment, stdout=log, stderr=log)
        try:
            yield server
        finally:
            has_failed = bool(server.poll())
            _stop(server)
        if has_failed:
            log.seek(0)
            last_words = " ".join(log.read().decode(errors="replace").strip().splitlines()[-3:])
            raise InputError(f"MLflow's server stopped: {without_passwords(last_words, uri)}")


def _stop(server: subprocess.Popen[bytes]) -> None:
    """End the server and the worker that it started."""
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(server.pid)
        processes = [parent, *parent.children(recursive=True)]
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.terminate()
        for process in psutil.wait_procs(processes, _STOP_WAIT_S)[1]:
            process.kill()


def _links(address: str, server: subprocess.Popen[bytes]) -> list[str]:
    """Wait until the server answers, and return the lines that lead to its runs."""
    while server.poll() is None:
        try:
            experiments = _search(address, "experiments", max_results=1000)
        except OSError:
            time.sleep(0.2)
            continue
        ids = [one["experiment_id"] for one in experiments]
        runs = _search(address, "runs", experiment_ids=ids, max_results=1)  # The latest comes first.
        if runs and (parent := _tag(runs[0], "mlflow.parentRunId")):
            runs = _search(address, "runs", experiment_ids=ids, filter=f"attributes.run_id = '{parent}'")
        if not runs:
            return [f"MLflow: {address} (it has no runs yet)"]
        experiment, run_id = runs[0]["info"]["experiment_id"], runs[0]["info"]["run_id"]
        figures = re.findall(r"\]\((#/experiments/\S+\.png\S*)\)", _tag(runs[0], "mlflow.note.content"))
        return [
            f"The last run: {address}{run_page(experiment, run_id)}",
            *(f"Its figure:   {address}{page}" for page in figures[:1]),
            f"All runs:     {address}{run_page(experiment)}",
        ]
    return []


def _tag(run: Any, key: str) -> str:
    return next((str(tag["value"]) for tag in run["data"].get("tags", []) if tag["key"] == key), "")


def _search(address: str, kind: str, **query: Any) -> list[Any]:
    request = urllib.request.Request(
        f"{address}api/2.0/mlflow/{kind}/search",
        json.dumps(query).encode(),
        {"Content-Type": "application/json"},
    )
    without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with without_proxy.open(request, timeout=60) as answer:
        return list(json.load(answer).get(kind, []))
