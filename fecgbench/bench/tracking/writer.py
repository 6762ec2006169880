"""The process that writes to MLflow. It answers a run's opening, then its outcome, and ends."""

import gc
import os
import pickle
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import BinaryIO

from fecgbench.bench.plugins import describe
from fecgbench.bench.tracking.tracker import Reply, RunOutcome


def serve(requests: BinaryIO, replies: BinaryIO) -> None:
    from fecgbench.bench.tracking.store import LoggedRun

    run = LoggedRun(pickle.load(requests))
    opened = _answer(run.open, replies)
    try:
        outcome = pickle.load(requests)
    except (EOFError, pickle.UnpicklingError):  # The run was killed outright.
        outcome = RunOutcome("KILLED")
    is_worth_a_try = opened.run_id or (opened.may_pass and outcome.folder)
    _answer(lambda: run.close(outcome) if is_worth_a_try else "", replies)


def _answer(write: Callable[[], str], replies: BinaryIO) -> Reply:
    try:
        reply = Reply(write())
    except Exception as error:
        if isinstance(error, TimeoutError) or "database is locked" in str(error):
            reply = Reply(problem="another program keeps it locked", may_pass=True)
        else:
            reply = Reply(problem=describe(error).partition(" [SQL")[0].rstrip("."))
    with suppress(OSError):  # No one is listening.
        replies.write(pickle.dumps(reply))
        replies.flush()
    return reply


if __name__ == "__main__":
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.SIG_IGN)  # These are for the run, which then tells how it ended.
    gc.disable()  # The process does little but import, which leaves no garbage worth seeking.
    os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"
    os.environ.setdefault("MLFLOW_HTTP_REQUEST_MAX_RETRIES", "2")  # The default takes minutes to give up.
    pipe = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    sys.stdout = sys.stderr  # MLflow prints emoji, which stderr can take in any encoding.
    serve(sys.stdin.buffer, pipe)
    os._exit(0)  # All is written, and the run should not wait while the libraries are unloaded.
