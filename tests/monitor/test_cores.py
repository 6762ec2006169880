import os
import threading
import time

import numpy as np

from fecgbench.cli.main import main
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.monitor import cores as cores_module
from fecgbench.monitor.cores import Cores


def with_helper():
    cores = Cores(2)
    cores.expect(100)
    while set(cores.map(lambda _: os.getpid(), [0], 1)) == {os.getpid()}:
        time.sleep(0.05)
    return cores


def test_few_tasks_or_one_job_start_no_helper():
    assert not Cores(8).expect(5)
    assert not Cores(1).expect(1000)


def test_one_core_and_two_write_the_same_bytes_and_a_helper_may_die(tmp_path, monkeypatch):
    for seed, seconds in enumerate((95, 8, 8)):
        signals = (
            Synthetic(seconds=seconds, fs=250, seed=seed, ratio=0.35, snr_db=25).load("s01").recording.signals
        )
        (tmp_path / "in").mkdir(exist_ok=True)
        np.savez(tmp_path / f"in/r{seed}.npz", x=signals[:2], fs=250)

    def written(name, *flags):
        for given in ("in/r0.npz", "in"):
            paths = [str(tmp_path / given), "--out", str(tmp_path / name / given)]
            assert main(["extract", *paths, *flags, "--overwrite"]) == 0
        files = (file for file in (tmp_path / name).rglob("*") if file.is_file())
        return {file.relative_to(tmp_path / name): file.read_bytes() for file in files}

    alone, parent = written("one", "--jobs", "1"), os.getpid()
    with with_helper() as cores:
        # The commands get a helper that has started, and leave it running.
        with monkeypatch.context() as patch:
            patch.setattr(cores_module, "Cores", lambda jobs: cores)
            patch.setattr(Cores, "__exit__", lambda *_: None)
            assert written("two") == alone
        assert parent not in cores.map(lambda _: os.getpid(), [0], 1)
        assert list(cores.map(lambda n: n if os.getpid() == parent else os._exit(1), range(5), 5)) == [
            *range(5)
        ]


def test_what_cannot_be_sent_to_a_helper_is_done_here():
    lock = threading.Lock()
    with with_helper() as cores:
        assert list(cores.map(lambda n: (n, lock.locked()), range(3), 3)) == [(n, False) for n in range(3)]
