import warnings

import numpy as np
import pytest

from fecgbench import extract
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.dsp.filters import high_pass
from fecgbench.errors import InputError
from fecgbench.methods.preparation import prepare
from fecgbench.methods.separation import ArtefactWarning

FS = 500
SOUND = Synthetic(seconds=40, fs=FS, snr_db=20).load("s02").recording.signals[:2]
TIME = np.arange(SOUND.shape[1]) / FS


def during(start_s, stop_s):
    return (start_s <= TIME) & (stop_s > TIME)


def pop(at_s, decay_s):
    return 3000 * during(at_s, 99) * np.exp(-np.abs(TIME - at_s) / decay_s)


FAULTS = {
    "a wild sample": (lambda x: np.where(TIME == 17, 1e38, x), "wild", (17.0,)),
    "a wild first sample": (lambda x: np.where(TIME == 0, -99999, x), "wild", (0.0,)),
    "a wild end": (lambda x: np.where(TIME >= 39.9, -9999, x), "wild", (39.9,)),
    "a wild run": (lambda x: np.where(during(9.5, 9.6), 32767, x), "wild", (9.5,)),
    "garbage": (lambda x: np.where(during(9.5, 9.6), 3e4 * np.cos(TIME**5), x), "wild", (9.5,)),
    "pops": (lambda x: x + pop(5, 0.08) - pop(22, 0.5), "pops", (5.0, 22.0)),
    "a step in level": (lambda x: x + pop(12, np.inf), "pops", (12.0,)),
    "more gain": (lambda x: x * np.where(TIME < 26.3, 1, 10), "gain", (26.3,)),
    "less gain for a while": (lambda x: x * np.where(during(14, 25), 0.2, 1), "gain", (14.0, 25.0)),
    "railway hum": (lambda x: x + 80 * np.sin(2 * np.pi * 16.7 * TIME), "hum of 16.7 Hz", ()),
    "a drifting tone": (lambda x: x + 80 * np.sin(2 * np.pi * 37 * TIME + np.sin(TIME / 4)), "hum of 37", ()),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_taken_out_and_named(name):
    spoil, what, times_s = FAULTS[name]
    with pytest.warns(ArtefactWarning) as caught:
        prepared = prepare([SOUND[0], spoil(SOUND[1])], FS)
    warning = caught[-1].message
    assert what in str(warning)
    assert warning.channels == (1,)
    assert warning.times_s == pytest.approx(times_s, abs=0.11)
    mended, sound = (high_pass(p.scale * p.leads[1], 3.0) for p in (prepared, prepare(SOUND, FS)))
    assert (mended - sound).std() < 0.25 * sound.std()


def giant_beat(leads):
    return leads + 1000 * np.exp(-0.5 * ((TIME - 20) / 0.02) ** 2)


@pytest.mark.parametrize(
    "change",
    [
        pytest.param(giant_beat, id="a giant ectopic beat"),
        pytest.param(lambda x: x * during(25, 99), id="a lead that comes alive"),
        pytest.param(lambda x: x + 500 * np.sin(100 * np.pi * TIME) * during(20, 99), id="mains hum"),
        pytest.param(
            lambda x: x + 100 * during(10, 30) * np.random.default_rng(0).normal(size=x.shape), id="noise"
        ),
        pytest.param(lambda x: np.exp(-0.5 * ((TIME % 0.24 - 0.1) / 0.005) ** 2)[None], id="a metronome"),
    ],
)
def test_what_is_no_fault_is_left_exactly_as_it_is(change):
    leads = change(SOUND)
    with warnings.catch_warnings(action="error"):
        prepared = prepare(leads, FS)
    assert prepared.scale == np.abs(leads - leads.mean(axis=1, keepdims=True)).mean()


@pytest.mark.parametrize("fs", [100, 250, 2048])
@pytest.mark.parametrize("snr_db", [0, 200])
def test_simulated_hearts_are_never_mended(fs, snr_db):
    with warnings.catch_warnings(action="error"):
        prepare(Synthetic(seconds=20, fs=fs, snr_db=snr_db).load("s01").recording.signals, fs)


def test_a_wild_row_moves_no_beat():
    with pytest.warns(ArtefactWarning, match="channels 1, 2 at 30.0 s"):
        result = extract(np.where(TIME == 30, -9999, SOUND), FS)
    np.testing.assert_allclose(result.fetal_beats, extract(SOUND, FS).fetal_beats, atol=1)


@pytest.mark.filterwarnings("ignore::fecgbench.errors.SignalWarning")
@pytest.mark.parametrize("count", [2, 10])
@pytest.mark.parametrize("lead", [TIME == 3, TIME > 3, TIME, np.sin(100 * TIME)], ids=range(4))
def test_leads_without_any_heart_give_no_fetus_and_no_crash(lead, count):
    result = extract(np.tile(lead[:3000].astype(float), (count, 1)), FS)
    assert not result.fetal_detected
    assert np.isfinite(result.fetal_ecg).all()


def test_values_whose_squares_overflow_are_refused():
    with pytest.raises(InputError, match="beyond 1e"):
        extract(SOUND * 1e200, FS)
