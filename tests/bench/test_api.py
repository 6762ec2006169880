"""`fecgbench.run` and `fecgbench.cases`, with methods that no worker could import."""

import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import fecgbench
from fecgbench.bench.settings.methods import own_method
from fecgbench.bench.table import read_table


def run(lab, method, **settings):
    usual = {"dataset": "spikes", "channels": (1, 2), "engine": {"workers": 1}, "report": None}
    return fecgbench.run(config_dir=lab.conf, method=method, mlflow=False, **usual | settings)


def spikes(signals, fs):
    return np.flatnonzero(signals[0] > 0.5)


def test_functions_objects_and_names_share_a_table_and_a_folder(lab):
    class Height:
        def fit(self, cases):
            self.least = min(case.recording.signals[0, case.fetal_beats].min() for case in cases)

        def predict(self, signals, fs):
            return fecgbench.Extraction(np.flatnonzero(signals[0] >= self.least))

    late = [lambda signals, fs, by=by: spikes(signals, fs) + by for by in (10, 20)]
    table = run(lab, [spikes, Height(), *late, "finder"], out=Path("out"))
    assert table.groupby("method", sort=False).bias_ms.mean().to_dict() == {
        "spikes": 0, "Height": 0, "lambda": 10, "lambda 2": 20, "finder": 0,
    }  # fmt: skip
    assert (
        read_table(Path(table.attrs["folder"], "scores.csv")).f1.tolist() == table.f1.tolist() == [100] * 10
    )


def test_a_script_needs_no_main_guard_and_is_served_by_the_cache_next_time(lab):
    lab.write(
        "script.py",
        "import functools, fecgbench, toy_methods\n"
        "@functools.cache\ndef delay(steps):\n    return delay(steps - 1) + 1 if steps else 0\n"
        "def mine(signals, fs):\n    return toy_methods.finder(signals, fs) + delay(3)\n"
        "print(fecgbench.run(config_dir='my conf', dataset='spikes', method=mine, channels='all', records=1,"
        " report=None, mlflow=False, engine={'workers': 1}).f1[0])",
    )
    command = [sys.executable, lab.conf / "script.py"]
    assert [subprocess.check_output(command, text=True) for _ in range(2)] == ["100.0\n"] * 2
    assert len(lab.calls()) == 1
    lab.edit("script.py", "+ 1 if", "+ 30 if")
    assert subprocess.check_output(command, text=True) == "0.0\n"


def test_a_dictionary_gives_a_method_its_label_parameters_and_past(lab):
    def shifted(signals, fs, by=0):
        return spikes(signals, fs) + by

    method = {"function": shifted, "label": "old", "trained_on": "spikes"}
    table = run(lab, method, grid={"method.by": np.array([1, 2])}, records=1, engine="debug")
    assert table[["method", "bias_ms", "in_sample"]].values.tolist() == [
        ["old(by=1)", 1, True],
        ["old(by=2)", 2, True],
    ]


def test_a_bug_is_a_warning_with_its_traceback(lab):
    def product(signals, fs):
        return signals @ signals

    with pytest.warns(RuntimeWarning, match=r"(?s)2 of 2 rows failed.*return signals @ signals.*debug"):
        assert set(run(lab, product).f1) == {0}


class NoPredict:
    def fit(self, cases): ...


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"method": NoPredict()}, "NoPredict needs a method predict"),
        ({"method": lambda signals: []}, r"must take the signals and their rate"),
        ({"method": Path}, "needs a method predict"),
        ({"method": object()}, "is no method"),
        ({"method": lambda signals, fs, lock=threading.Lock(): []}, "cannot be sent"),  # noqa: B008
        ({"method": spikes, "dataset": object()}, "only a method can be a Python object"),
        ({"method": spikes, "chanels": 2}, "no setting chanels"),
    ],
)
def test_a_mistake_is_named(lab, settings, message):
    with pytest.raises(fecgbench.InputError, match=message):
        run(lab, **settings)


def test_cases_are_loaded_one_at_a_time_with_the_datasets_settings(lab):
    found = fecgbench.cases("spikes", config_dir=lab.conf, count=3, height=4, unreadable=["t1"])
    assert next(found).recording.signals.max() == 4
    with pytest.raises(OSError, match="torn file"):
        next(found)
    assert [case.name for case in fecgbench.cases("synthetic", records=["s03"], seconds=5)] == ["s03"]


def test_a_methods_yaml_serves_outside_a_run(lab):
    lab.write("method/late.yaml", "function: toy_methods.py:finder\nlate_ms: 5")
    label, method = own_method(str(lab.conf / "method/late.yaml"))
    assert (label, method(np.eye(1, 1000, 300), 100).fetal_beats.tolist()) == ("late", [305])
    with pytest.raises(fecgbench.InputError, match="yet to be fitted"):
        own_method(str(lab.conf / "method/parrot.yaml"))


def test_importing_fecgbench_loads_no_library():
    script = "import sys, fecgbench; print({'numpy', 'pandas', 'hydra', 'mlflow'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
    assert all(getattr(fecgbench, name) for name in fecgbench.__all__)
