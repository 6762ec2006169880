"""What a command prints while it has nothing else to say."""

import io
import sys
import time

import pytest

from fecgbench.cli import status
from fecgbench.dsp.compile_status import mark_compiling


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    for name in ("LOG_EVERY_S", "_TERMINAL_AFTER_S", "_TICK_S"):
        monkeypatch.setattr(status, name, 0.005)


def wait_for(text, stream):
    deadline = time.monotonic() + 60
    while text not in stream.getvalue():
        assert time.monotonic() < deadline, stream.getvalue()
        time.sleep(0.005)


def test_a_log_is_told_of_compiling_and_then_of_the_method(monkeypatch):
    monkeypatch.setattr(sys, "stderr", log := io.StringIO())
    with status.shown("run"):
        with mark_compiling():
            status.report("proposed", 1, 4)
            wait_for("fecgbench run: compiling", log)
        wait_for("fecgbench run: proposed, 25 %", log)
    assert "\r" not in log.getvalue() and log.getvalue().endswith(" s\n")


def test_on_a_terminal_the_line_makes_way_for_output_and_questions(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with status.shown("run"):
        wait_for("working", terminal)
        print("ok", file=sys.stderr)
        with status.paused():
            before = terminal.getvalue()
            time.sleep(0.05)
            assert terminal.getvalue() == before
    *_, blank, shown = terminal.getvalue().partition("\n")[0].split("\r")
    assert (blank.strip(), shown) == ("", "ok")
