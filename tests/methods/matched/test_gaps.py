"""A lead that is missing for a while counts for nothing there, and the others carry on."""

import numpy as np
import pytest

from fecgbench import extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.methods.matched.primitives import SEARCH_FS, condition
from fecgbench.methods.matched.whitening import whiten
from fecgbench.methods.preparation import prepare


def with_gap(fs):
    leads = np.random.default_rng(0).normal(size=(2, 12 * fs))
    leads[0] += leads[1] + 50
    leads[0, 4 * fs : 6 * fs] = np.nan
    return condition(prepare(leads, fs).leads)


@pytest.mark.parametrize("fs", [250, 360, 1000, 2048])
def test_a_bridged_stretch_is_zero_and_nothing_else_is(fs):
    lead, sample = np.nonzero(with_gap(fs) == 0)
    assert set(lead) == {0}
    assert (np.diff(sample) == 1).all()
    assert sample[[0, -1]] / SEARCH_FS == pytest.approx([4, 6], abs=0.05)


def test_a_lead_without_noise_has_no_gaps_between_its_beats():
    lead = np.exp(-(((np.arange(10_000) % 800 - 400) / 10) ** 2))
    assert np.count_nonzero(condition(lead[None]) == 0) < 5


def test_in_a_gap_the_other_lead_is_judged_as_if_it_were_alone():
    leads, inside = with_gap(1000), slice(round(4.5 * SEARCH_FS), round(5.5 * SEARCH_FS))
    both, alone = (whiten(some, some, np.zeros(0)) for some in (leads, leads[1:]))
    assert both.precision[0, 0, inside].max() < 1e-3
    np.testing.assert_allclose(both.surprise[inside], alone.surprise[inside], rtol=0.1)


@pytest.mark.parametrize("lead", [0, 1])
def test_no_beat_is_missed_while_one_lead_is(lead):
    case = Synthetic(seconds=20, fs=1000).load("s02")
    signals = case.recording.signals[:2].copy()
    signals[lead, 3000:3500] = signals[lead, 8000:14_000] = np.nan
    found = extract(signals, 1000)
    assert score_beats(case.fetal_beats, found.fetal_beats, 1000, 50).f1 == 100
    assert score_beats(case.maternal_beats, found.maternal_beats, 1000, 50).f1 == 100
