from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from fecgbench import analyse, extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.synthetic import Synthetic

FS = 250


@pytest.fixture
def case(monkeypatch):
    """Three blocks, of which only the first finds its fetus by searching."""
    calls = count()

    def blind_after_the_first(*arguments, **options):
        return replace(extract(*arguments, **options), fetal_detected=next(calls) == 0)

    monkeypatch.setattr("fecgbench.monitor.method.extract", blind_after_the_first)
    return Synthetic(seconds=180, fs=FS, ratio=0.25, snr_db=20).load("s01")


def fetal_beats(recording):
    beats = analyse(recording, channels=[1, 2], jobs=1).beats
    return beats.loc[beats["confidence"] >= 0.5, "sample"].to_numpy()


def test_the_fetus_is_handed_on_from_block_to_block(case):
    assert score_beats(case.fetal_beats, fetal_beats(case.recording), FS, 50).f1 > 99


def test_a_fetus_that_has_gone_is_not_handed_on(case):
    gone = np.arange(180 * FS) > 100 * FS
    beats = fetal_beats(replace(case.recording, signals=case.recording.signals - gone * case.fetal_ecg))
    assert 98 < beats.max() / FS < 101
