from dataclasses import replace

import numpy as np
import pytest

from fecgbench.analysis.delineation import delineate_beats
from fecgbench.analysis.morphology import fidelity, score, score_fidelity, score_morphology, wave_scores
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.errors import InputError
from fecgbench.values import Extraction


@pytest.fixture(scope="module")
def case():
    return Synthetic(seconds=20).load("s01")


@pytest.fixture(scope="module")
def truth(case):
    return case.fetal_ecg[0], case.fetal_beats


def test_a_scaled_copy_errs_in_amplitude_alone(truth):
    ecg, beats = truth
    scores = score_morphology(ecg, beats, 0.9 * ecg, beats, 1000)
    assert scores["ser_db"] == pytest.approx(20)
    assert scores["correlation"] == pytest.approx(1)
    for wave in "prt":
        assert [scores[f"{wave}_{name}"] for name in ("f1", "mae_ms", "nmae", "unmeasured")] == pytest.approx(
            [100, 0, 0.1, 0]
        )
    assert [scores[name] for name in ("pr_nmde", "qt_error_ms", "t_qrs_error")] == pytest.approx([0, 0, 0])


def test_the_papers_definitions(truth):
    true = delineate_beats(truth[0], 1000, truth[1])
    count = len(truth[1])
    times = {mark: 400.0 * np.arange(count) + offset for mark, offset in
             {"p_peak": -80, "q_peak": -10, "r_peak": 0, "s_peak": 15, "t_peak": 140}.items()}  # fmt: skip
    late_t = times["t_peak"] + 15
    late_t[0] = np.nan
    matched = np.arange(count - 2)  # The last two beats were not found.
    found = replace(true, time_ms=times | {"t_peak": late_t, "p_peak": times["p_peak"] + 60})
    scores = wave_scores(replace(true, time_ms=times), found, (matched, matched))
    assert scores["t_mae_ms"] == 15
    assert scores["t_f1"] == pytest.approx(200 * (count - 3) / (2 * count - 5))
    assert (scores["p_f1"], scores["p_unmeasured"]) == (0, count)
    assert [scores[f"{name}_nmde"] for name in ("pr", "qt", "st")] == pytest.approx(
        [60 / 80, 15 / 150, 15 / 125]
    )
    assert (scores["qt_beats"], scores["qt_unmeasured"]) == (count, 3)


def test_an_empty_estimate_scores_nothing_and_counts_every_beat(truth):
    ecg, beats = truth
    scores = score_morphology(ecg, beats, 0 * ecg, beats[:0], 1000)
    assert [scores[name] for name in ("ser_db", "correlation", "p_f1", "r_f1", "t_f1")] == [0] * 5
    assert np.isnan([scores["qt_error_ms"], scores["t_nmae"]]).all()
    assert scores["t_unmeasured"] == scores["t_beats"] > 30


def test_drift_is_not_an_error(truth):
    ecg = truth[0]
    assert fidelity(ecg, ecg + np.linspace(50, 80, len(ecg)), 1000)["ser_db"] > 50


def test_the_scorer_combines_the_truth_as_the_method_combined_the_leads(case):
    weights = np.array([0.6, -0.8])
    estimate = 1.1 * weights @ case.fetal_ecg[[1, 3]]
    found = Extraction(case.fetal_beats, case.maternal_beats, estimate, estimate, weights, np.ones(0), True)
    assert score(case, (1, 3), found)["ser_db"] == pytest.approx(20)
    with pytest.raises(InputError, match="no true fetal ECG"):
        score(replace(case, fetal_ecg=None), (1, 3), found)


def test_complexes_under_the_mothers_are_scored_apart(case):
    hidden = case.fetal_beats[::3]
    gain = np.full(case.fetal_ecg.shape[1], 0.9)
    for beat in hidden:
        gain[max(0, beat - 100) : beat + 100] = 0.5
    found = Extraction(case.fetal_beats, fetal_ecg=gain * case.fetal_ecg[0], weights=np.ones(1))
    scores = score_fidelity(replace(case, maternal_beats=hidden + 40), (0,), found)
    assert [scores["ser_overlapped_db"], scores["ser_clear_db"]] == pytest.approx([6, 20], abs=0.5)
    apart = score_fidelity(replace(case, maternal_beats=hidden + 60), (0,), found)
    unknown = score_fidelity(replace(case, maternal_beats=None), (0,), found)
    assert np.isnan([apart["ser_overlapped_db"], unknown["ser_overlapped_db"], unknown["ser_clear_db"]]).all()
    assert apart["ser_db"] == unknown["ser_db"] == scores["ser_db"]
