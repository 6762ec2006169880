"""`fecgbench ui`: MLflow's UI on the loopback address, with a link to the last run."""

import json
import os
import re
import signal
import socket
import sqlite3
import subprocess
import sys
import tempfile
import threading
import time
import urllib.request
import warnings
from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import psutil

from fecgbench.bench.tracking.location import chosen_uri, follow_moved_artifacts, located, run_page
from fecgbench.cli import status
from fecgbench.errors import InputError
from fecgbench.passwords import without_passwords

_HOST = "127.0.0.1"
_USUAL_PORT = 5000
_STOP_WAIT_S = 3
_LOCK_WAIT_S = 30
_PAGE_SIZE = 100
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
    if file:
        try:
            follow_moved_artifacts(file, _LOCK_WAIT_S)
        except sqlite3.Error as error:  # A store that may only be read still shows its runs.
            warnings.warn(
                f"{file} cannot be updated ({error}). If it was moved, no artifact will open.", stacklevel=1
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
            ids = [one["experiment_id"] for one in _search(address, "experiments")]
        except OSError:
            time.sleep(0.2)
            continue
        # The latest comes first. A child may come before its parent, or be left over from a deleted one.
        runs = _search(address, "runs", experiment_ids=ids)
        last = next((run for run in runs if not _tag(run, "mlflow.parentRunId")), None)
        if last is None:
            return [f"MLflow: {address} (it has no runs yet)"]
        experiment, run_id = last["info"]["experiment_id"], last["info"]["run_id"]
        lines = [f"The last run: {address}{run_page(experiment, run_id)}"]
        if figure := re.search(r"\]\((#/experiments/\S+\.png\S*)\)", _tag(last, "mlflow.note.content")):
            lines.append(f"Its figure:   {address}{figure[1]}")
        return [*lines, f"All runs:     {address}{run_page(experiment)}"]
    return []


def _tag(run: Any, key: str) -> str:
    return next((str(tag["value"]) for tag in run["data"].get("tags", []) if tag["key"] == key), "")


def _search(address: str, kind: str, **query: Any) -> Iterator[Any]:
    """Yield the experiments or runs that are not deleted, asking for a page at a time."""
    without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    query["max_results"] = _PAGE_SIZE
    while True:
        request = urllib.request.Request(
            f"{address}api/2.0/mlflow/{kind}/search",
            json.dumps(query).encode(),
            {"Content-Type": "application/json"},
        )
        with without_proxy.open(request, timeout=60) as answer:
            page = json.load(answer)
        yield from page.get(kind, [])
        if not page.get("next_page_token"):
            return
        query["page_token"] = page["next_page_token"]
