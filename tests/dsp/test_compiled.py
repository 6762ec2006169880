import os
import subprocess
import sys
import time

from fecgbench.dsp.compile_status import is_compiling, watch_compiling

CALLEE = """
from fecgbench.dsp.compiled import kernel, subroutine
GAIN = {gain}
LEVEL = {level}

@subroutine
def offset():
    return {offset}

@kernel
def scaled(x):
    return GAIN * x + offset()
"""
CALLER = """
import callee
from callee import scaled
from fecgbench.dsp.compiled import kernel

@kernel
def by_name(x):
    return scaled(x)

@kernel
def by_module(x):
    return x + callee.LEVEL
"""
RUN = "from caller import *; print(by_name(1.0), by_module(1.0), len(by_name.stats.cache_misses))"


def write(folder, gain=2.0, offset=0.0, level=0.0):
    (folder / "callee.py").write_text(CALLEE.format(gain=gain, offset=offset, level=level), encoding="utf-8")
    (folder / "caller.py").write_text(CALLER, encoding="utf-8")


def start(folder):
    return subprocess.Popen([sys.executable, "-B", "-c", RUN], cwd=folder, stdout=subprocess.PIPE, text=True)


def test_processes_compile_a_kernel_once_and_their_parent_sees_it(tmp_path):
    write(tmp_path)
    seen = False
    with watch_compiling() as compiling:
        workers = [start(tmp_path) for _ in range(2)]
        while any(worker.poll() is None for worker in workers):
            seen |= compiling()
            time.sleep(0.01)
        assert seen and not compiling()
    assert sorted(worker.communicate()[0].strip() for worker in workers) == ["2.0 1.0 0", "2.0 1.0 1"]
    assert not is_compiling() and "FECGBENCH_COMPILE_MARKS" not in os.environ


def test_an_edit_in_another_file_recompiles_a_kernel(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def run(**values):
        write(tmp_path, **values)
        try:
            import caller

            return caller.by_name(1.0), caller.by_module(1.0), len(caller.by_name.stats.cache_misses)
        finally:
            del sys.modules["caller"], sys.modules["callee"]

    assert run() == (2, 1, 1)
    assert run(gain=3.0) == (3, 1, 1)
    assert run(gain=3.0, offset=0.5) == (3.5, 1, 1)
    assert run(gain=3.0, offset=0.5, level=7.0) == (3.5, 8, 0)
