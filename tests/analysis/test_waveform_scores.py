from dataclasses import replace

import numpy as np
import pytest

import fecgbench
from fecgbench.analysis.waveform_scores import pasted_beats, score_waveform
from fecgbench.datasets.adfecgdb import Adfecgdb
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.values import Extraction


@pytest.fixture(scope="module")
def case():
    simulated = Synthetic(seconds=20).load("s01")
    return replace(simulated, scalp_ecg=simulated.fetal_ecg[0], fetal_ecg=None)


def scores(case, wave, beats=None):
    return score_waveform(
        case, (0,), Extraction(case.fetal_beats if beats is None else beats, fetal_ecg=wave)
    )


def test_the_scalp_lead_itself_correlates_fully_whatever_its_sign_and_lag(case):
    found = scores(case, -3 * np.roll(case.scalp_ecg, 20))
    assert (found["scalp_r_wide"], found["scalp_r_narrow"]) == pytest.approx((1, 1), abs=1e-3)


def test_noise_and_silence_do_not_correlate(case):
    noise = np.random.default_rng(0).normal(size=len(case.scalp_ecg))
    assert scores(case, noise)["scalp_r_wide"] < 0.1
    assert scores(case, 0 * noise)["scalp_r_wide"] == 0


def test_the_null_depends_on_the_beats_alone(case):
    with_wave, without = scores(case, case.scalp_ecg), scores(case, np.zeros(0))
    assert set(without) == {"scalp_null_r_wide", "scalp_null_r_narrow"}
    assert without.items() <= with_wave.items()
    lost = np.sort(np.random.default_rng(0).choice(len(case.scalp_ecg), len(case.fetal_beats), replace=False))
    assert scores(case, np.zeros(0), lost)["scalp_null_r_narrow"] < without["scalp_null_r_narrow"] / 2


def test_the_null_leaves_out_the_fetus_that_it_is_scored_on(data_dir):
    subject, beats = Adfecgdb().load("r01").subject, np.array([500])
    assert not np.allclose(
        pasted_beats(beats, 1000, 1000, subject), pasted_beats(beats, 1000, 1000, "nobody")
    )


def test_a_wave_of_nine_tenths_the_true_one_has_20_db():
    simulated = Synthetic(seconds=10).load("s01")
    found = scores(simulated, 0.9 * simulated.fetal_ecg[0])
    assert (found["ser_db"], found["correlation"]) == pytest.approx((20, 1))


LEARNER = """
class Learner:
    def fit(self, cases):
        for case in cases:
            assert case.dataset == "adfecgdb" and case.scalp_ecg.shape == case.recording.signals.shape[1:]

    def predict(self, signals, fs):
        return range(200, signals.shape[1], 460)
"""


@pytest.mark.usefixtures("data_dir")
def test_fit_gets_the_scalp_lead_and_the_run_scores_the_null(tmp_path):
    (tmp_path / "mine.py").write_text(LEARNER, encoding="utf-8")
    table = fecgbench.run(
        dataset="adfecgdb", records=["r01", "r04"], channels=[1], method=f"{tmp_path / 'mine.py'}:Learner",
        out=tmp_path / "out", mlflow=False, report=None, engine="debug",
    )  # fmt: skip
    assert table["error"].tolist() == ["", ""]
    assert (table["scalp_null_r_narrow"] < 0.1).all()  # A metronome finds no beats to paste the null at.
