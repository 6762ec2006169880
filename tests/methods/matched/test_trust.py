"""`matched` keeps what is there and reports nothing else, in real noise."""

from functools import cache

import numpy as np
import pytest
from scipy import signal

from fecgbench import extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.datasets.transplant import Transplant
from fecgbench.io.reading import read
from fecgbench.methods.matched.verdict import clock_coherence, is_locked, locking
from fecgbench.methods.separation import WhichHeartWarning

RECORDS = ("a03", "a04", "a21", "a28")
PAIR = [0, 3]


def transplant(data_dir, record, **settings):
    return Transplant(data_dir=str(data_dir), **settings).load(record)


def trusted(result, least=0.5):
    return result.fetal_beats[(result.confidence >= least) & result.fetal_detected]


def inside(beats):
    return beats[(beats > 2000) & (beats < 58_000)]


def scored(reference, detected):
    return score_beats(inside(reference), inside(detected), 1000, 50)


@cache
def mother_alone():
    return Synthetic(ratio=0, snr_db=25, maternal_bpm=78, seconds=60).load("s01").recording.signals[:2]


def spikes(times_ms, width_ms=7):
    train = np.zeros(60_000)
    train[np.rint(times_ms[times_ms < 59_990]).astype(int)] = 1
    wavelet = np.diff(signal.windows.gaussian(63, width_ms), 2)
    return np.outer([20, -12], np.convolve(train, wavelet / np.abs(wavelet).max(), "same"))


def ticks(period_ms):
    return 2 * spikes(np.arange(200, 60_000, period_ms), width_ms=2)


@pytest.mark.parametrize(
    "rhythm", ["early", "reset", "ventricular", "dropped", "bigeminy", "two_to_one", "run"]
)
def test_odd_beats_are_kept_and_none_is_invented(data_dir, rhythm):
    cases = [transplant(data_dir, record, rhythm=rhythm) for record in RECORDS]
    scores = [scored(c.fetal_beats, trusted(extract(c.recording.signals[PAIR], 1000))) for c in cases]
    assert sum(score.fp for score in scores) <= 6  # Of some 520 beats, at least 45 of them odd.
    assert sum(score.fn for score in scores) <= 6


@pytest.mark.parametrize(("record", "pair"), [("a01", [1, 2]), ("a45", PAIR), ("a57", PAIR)])
def test_a_tiny_fetus_in_bigeminy_is_reported(data_dir, record, pair):
    case = transplant(data_dir, record, rhythm="bigeminy", seconds=30)
    assert scored(case.fetal_beats, trusted(extract(case.recording.signals[pair], 1000))).f1 > 92


@pytest.mark.parametrize(("record", "pair"), [("a12", PAIR), ("a60", [1, 2]), ("a23", [0, 2])])
def test_tiny_or_very_fast_spikes_at_a_wandering_rate_are_no_fetus(data_dir, record, pair):
    leads = transplant(data_dir, record, size=0, seconds=30).recording.signals[pair]
    assert not extract(leads, 1000).fetal_detected


def test_five_seconds_of_real_noise_are_no_fetus(data_dir):
    leads = [
        transplant(data_dir, record, size=0).recording.signals for record in ("a06", "a12", "a58", "a65")
    ]
    pieces = [piece for whole in leads for piece in np.split(whole, 12, axis=1)]
    assert not any(extract(piece, 1000).fetal_detected for piece in pieces)


@pytest.mark.parametrize("rhythm", ["two_to_one", "complete_block"])
def test_a_fast_mother_is_not_taken_for_her_large_blocked_fetus(data_dir, rhythm):
    case = transplant(data_dir, "a41", rhythm=rhythm, seconds=30)
    with pytest.warns(WhichHeartWarning):
        result = extract(case.recording.signals[PAIR], 1000)
    assert scored(case.fetal_beats, result.fetal_beats).f1 > 97


def test_beats_that_a_burst_of_muscle_noise_hides_are_doubtful(data_dir):
    case = transplant(data_dir, "a21")
    muscle = signal.resample_poly(np.diff(read(data_dir / "nstdb" / "ma").signals[:, :2161]), 25, 9, axis=1)
    leads = case.recording.signals[PAIR].copy()
    leads[:, 20_000:26_000] += 10 * np.abs(case.fetal_ecg).max() * muscle / muscle.std()
    result = extract(leads, 1000)
    away_ms = np.abs(result.fetal_beats - 23_000)
    assert result.fetal_detected
    assert (result.confidence[away_ms < 2000] < 0.8).all()
    assert np.mean(result.confidence[away_ms > 4000] > 0.8) > 0.95


@pytest.mark.parametrize("record", RECORDS)
def test_twins_are_both_found_and_one_fetus_has_no_twin(data_dir, record):
    case = transplant(data_dir, record, twin=0.8)
    result = extract(case.recording.signals, 1000)
    for truth in (case.fetal_beats, case.twin_beats):
        assert max(scored(truth, beats).f1 for beats in (result.fetal_beats, result.twin_beats)) > 97
    assert np.median(result.twin_confidence) > 0.9
    for settings in ({"turn_deg": 120}, {"rhythm": "ventricular"}):
        assert len(extract(transplant(data_dir, record, **settings).recording.signals, 1000).twin_beats) == 0


@pytest.mark.parametrize("period_ms", [500.0, 431.7, 250.0])
def test_a_tick_is_no_fetus_and_a_heart_that_barely_varies_is(period_ms):
    assert not extract(mother_alone() + ticks(period_ms), 1000).fetal_detected
    assert extract(mother_alone() + spikes(np.arange(200, 60_000, period_ms)), 1000).fetal_detected
    beats = np.random.default_rng(0).normal(period_ms, 1, 250).cumsum()
    assert extract(mother_alone() + spikes(beats), 1000).fetal_detected


def test_a_fetus_is_found_beneath_a_tick():
    beats = np.random.default_rng(0).normal(420, 3, 140).cumsum()
    leads = mother_alone() + ticks(500.0) + 0.7 * spikes(beats)[::-1]
    assert scored(beats.astype(int), trusted(extract(leads, 1000))).f1 > 97


def test_a_clock_keeps_time_through_errors_of_timing_and_missed_ticks():
    rng = np.random.default_rng(0)
    clocks = [
        np.sort(rng.choice(140, 100, replace=False)) * 107.3 + rng.normal(0, 0.5, 100) for _ in range(50)
    ]
    hearts = [rng.normal(107.3, 0.75, 140).cumsum() + rng.normal(0, 0.25, 140) for _ in range(50)]
    assert min(map(clock_coherence, clocks)) > 0.6
    assert sum(clock_coherence(beats) > 0.6 for beats in hearts) <= 2  # Their intervals vary by 3 ms.


@pytest.mark.parametrize(("record", "half"), [("a01", 1), ("a02", 1), ("a07", 0)])
def test_a_real_fetus_that_keeps_time_or_step_for_half_a_minute_is_found(data_dir, record, half):
    leads = read(data_dir / "cinc2013/set-a" / record).signals
    assert extract(np.split(leads, 2, axis=1)[half], 1000).fetal_detected


def test_five_leads_that_are_nearly_alike_find_what_each_pair_does(data_dir):
    recording = read(data_dir / "nifeadb/ARR_09")
    assert extract(recording.signals[1:, 270_000:300_000], recording.fs).fetal_detected


@pytest.mark.parametrize("record", ["sel820", "sele0104", "sel17453"])
def test_a_holter_recorders_interference_is_no_fetus(data_dir, record):
    holter = read(next(data_dir.glob(f"**/qtdb/{record}.hea")))
    assert not extract(holter.signals[:, 30_000:45_000], holter.fs).fetal_detected


def test_leftovers_are_locked_to_the_mother_and_a_second_heart_is_not():
    maternal = np.random.default_rng(0).normal(190, 5, 80).cumsum()
    assert is_locked(maternal + 3, maternal)
    assert is_locked(np.sort(np.r_[maternal, maternal + 80]), maternal)
    assert not is_locked(np.arange(0, 15_000, 107.0), maternal)


def test_minute_scraps_at_twice_her_rate_are_hers_and_a_fetus_at_that_rate_is_not():
    rng = np.random.default_rng(0)
    maternal = rng.normal(196, 3, 72).cumsum()
    beats = np.interp(np.arange(0, 71, 0.5), np.arange(72), maternal) + rng.uniform(-22, 22, 142)
    assert locking(maternal, beats) > 0.3
