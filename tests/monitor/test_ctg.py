import json

import numpy as np
import pandas as pd
import pytest
from scipy.signal import decimate

from fecgbench import analyse
from fecgbench.cli.main import main
from fecgbench.datasets.cinc2013 import Cinc2013
from fecgbench.datasets.simulation.known_fetus import fetal_ecg
from fecgbench.datasets.simulation.removal import remove_fetus
from fecgbench.datasets.simulation.rhythms import BeatTimes
from fecgbench.datasets.synthetic import Synthetic

# The middle and the half-length in seconds, and the change in bpm. Two lie across a seam between blocks.
EVENTS = [(180, 25, -30), (400, 20, 25), (600, 45, -65), (810, 20, -45), (1050, 60, -25)]


def test_a_transplanted_fetus_gives_its_decelerations_back_from_two_leads(data_dir):
    case, rng = Cinc2013(str(data_dir)).load("a04"), np.random.default_rng(0)
    removal, times_s = remove_fetus(case.recording.signals, case.fetal_beats), np.arange(0, 1200, 0.01)
    bpm = 138 + 2 * np.sin(2 * np.pi * times_s / 17)
    for middle, half, change in EVENTS:
        bpm += change * np.cos(np.pi / 2 * np.clip((times_s - middle) / half, -1, 1)) ** 2
    phase = np.cumsum(bpm) * 0.01 / 60
    beats = 1000 * np.interp(np.arange(phase[-1]), phase, times_s)
    rhythm = BeatTimes(beats, beats, np.zeros(len(beats), bool))
    fetus = fetal_ecg(removal.fetal_qrs, rhythm, 1_200_000, 0.08, 0.12, rng)[[0, 3]]
    # A line takes out the step between the minute's two ends, so that it can be repeated.
    minute = removal.background[[0, 3]]
    minute = minute - np.linspace(minute[:, 0], minute[:, -1], minute.shape[1], axis=1)

    found = analyse(decimate(np.tile(minute, 20) + fetus, 2), fs=500, jobs=1)
    events, summary = found.ctg_events, found.summary["ctg"]
    middles, halves, changes = np.transpose(EVENTS)
    assert events.kind.tolist() == np.where(changes > 0, "acceleration", "deceleration").tolist()
    np.testing.assert_allclose(events.size_bpm, np.abs(changes), atol=4)
    np.testing.assert_allclose(events.start_s, middles - 0.8 * halves, atol=10)
    np.testing.assert_allclose(events.stop_s, middles + 0.8 * halves, atol=10)
    np.testing.assert_allclose(found.heart_rate.baseline_bpm, 138, atol=2)
    assert summary["events"] == events.drop(columns="fetus").to_dict("records")
    assert (summary["accelerations"], summary["decelerations"], summary["stv_minutes"]) == (1, 4, 20 - 8)
    assert summary["stv_without_decelerations_ms"] < found.summary["usual_variability"]["stv_ms"]


def test_a_batch_gives_the_baseline_of_a_recording_that_is_long_enough(tmp_path):
    signals = (
        Synthetic(seconds=130, fs=250, ratio=0.35, snr_db=25, fetal_bpm=140).load("s01").recording.signals
    )
    for name, seconds in (("long", 130), ("short", 15)):
        np.savez(tmp_path / name, x=signals[:2, : 250 * seconds], fs=250)
    assert main(["extract", str(tmp_path), "--out", str(tmp_path / "out")]) == 0
    table = pd.read_csv(tmp_path / "out/summary.csv", index_col="folder")
    assert table.baseline_bpm["long"] == pytest.approx(140, abs=4)
    assert table.loc["long", ["decelerations", "stv_minutes", "cannot_tell"]].tolist() == [0, 2, False]
    assert table.loc["short", ["baseline_bpm", "accelerations", "decelerations"]].isna().all()
    short = json.loads((tmp_path / "out/short/summary.json").read_bytes())
    assert short["ctg"] is None and short["too_short_for_baseline"]
    assert pd.read_csv(tmp_path / "out/short/ctg_events.csv").empty
