"""Steps that the methods of one record share."""

import numpy as np
import pytest

from fecgbench.datasets.synthetic import Synthetic
from fecgbench.methods import sharing as module
from fecgbench.methods.paper import pipeline
from fecgbench.methods.registry import load_method
from fecgbench.methods.sharing import charged_cpu_s, forget_shared, shared, sharing


@pytest.fixture(autouse=True)
def _empty_store():
    forget_shared()
    yield
    forget_shared()


def test_a_step_is_computed_once_and_charged_every_time(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(module.time, "process_time", lambda: clock[0])

    @shared
    def doubled(values):
        clock[0] += 5
        return 2 * values

    started = charged_cpu_s()
    with sharing():
        doubled(np.ones(3))[:] = 0  # A caller's copy is its own.
        assert doubled(np.ones(3)).tolist() == [2, 2, 2]
        assert doubled(np.zeros(3)).tolist() == [0, 0, 0]
    assert (clock[0], charged_cpu_s() - started) == pytest.approx((10, 15))
    doubled(np.ones(3))
    assert clock[0] == 15


def test_baselines_clean_the_leads_once_and_give_what_they_give_alone(monkeypatch):
    signals = Synthetic(seconds=8, fs=500).load("s01").recording.signals[:1]
    methods = [load_method(name, {}) for name in ("proposed", "lms", "ts_c")]
    alone = [method(signals, 500) for method in methods]
    cleanings, clean = [], pipeline.remove_interference
    monkeypatch.setattr(pipeline, "remove_interference", lambda *given: cleanings.append(1) or clean(*given))
    with sharing():
        together = [method(signals, 500) for method in methods]
    assert len(cleanings) == 1
    for one, other in zip(alone, together, strict=True):
        assert one.fetal_beats.tolist() == other.fetal_beats.tolist()
        assert np.array_equal(one.fetal_ecg, other.fetal_ecg)
