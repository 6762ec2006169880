"""Which channels are abdominal leads, by their names and by what they hold."""

import numpy as np
import pytest
from scipy.signal import lfilter

from fecgbench import read
from fecgbench.io.contents import without_ecg
from fecgbench.io.leads import choose_leads, left_out, left_out_by_label
from fecgbench.io.reading import open_source
from fecgbench.io.source import NO_HEARTBEAT, array_source
from fecgbench.methods.preparation import MAX_CHANNELS
from fecgbench.monitor.opening import surplus_channels

FS = 250
ROWS = np.arange(20 * FS)
NOISE = np.random.default_rng(0).normal(size=(3, len(ROWS)))
BEATS = (ROWS % 190 == 60).astype(float)
ECG = np.convolve(BEATS, 100 * np.gradient(np.hanning(15)) / 0.2, "same") + NOISE[0]
BREATH = 400 * np.sin(2 * np.pi * 0.3 * ROWS / FS)


def source(signals, names=(), units=()):
    return array_source("x", np.array(signals, float), FS, names, units)


def kept(whole, others):
    return [channel.index for channel in whole.channels if channel not in others]


@pytest.mark.parametrize(
    ("names", "abdominal", "chest"),
    [
        (["Direct_1", "Abdomen_1", "Abdomen_2"], [1, 2], []),
        (["ECG", "Abdomen_1"], [1], [0]),
        (["uni_abd1", "bi_tho1", "matrsp", "II"], [0], [1, 3]),
        (["ch1", "Chest", "FSE", "Marker", "ch5", "TOCO"], [0, 4], [1]),
        (["maternal abdomen", "maternal chest"], [0], [1]),
        (["MaternalChest", "MaternalAbd1", "Abdominal resp", "Abd marker", "Thorax resp"], [1], [0]),
        (["SpO2", "fetalScalp", "ECG1"], [2], []),
    ],
)
def test_leads_are_known_by_name(names, abdominal, chest):
    whole = source(np.zeros((len(names), 9)), names)
    assert kept(whole, left_out_by_label(whole)) == abdominal
    assert [channel.index for channel in choose_leads(whole).chest] == chest
    assert choose_leads(whole, names).chest == []


NO_ECG = {
    "a counter that wraps once a second": (ROWS % 256, "a counter"),
    "a counter of packets": (ROWS // 4 % 16, "a counter"),
    "a marker at each beat": (5 * BEATS, "only a few levels"),
    "a sensor that is held": (np.repeat(NOISE[1, ::10], 10), "less than 100 times a second"),
    "a sensor that is zero between readings": (NOISE[1] * (ROWS % 10 == 0), "no heartbeat"),
    "breathing": (BREATH + NOISE[1], "too slow"),
    "an accelerometer with two jolts": (NOISE[1] * (1 + 50 * (ROWS % 2500 < 100)), "no heartbeat"),
    "hum": (50 * np.sin(2 * np.pi * 50.02 * ROWS / FS) + NOISE[1], "no heartbeat"),
    "a pulse wave": (
        100 * lfilter(np.hanning(60), [1, -0.98], BEATS) + 20 * NOISE[1],
        "too slow",
    ),
}


@pytest.mark.parametrize("kind", NO_ECG)
def test_a_channel_without_an_ecg_is_left_out_whatever_its_name(kind):
    samples, reason = NO_ECG[kind]
    whole = source([samples, ECG], ["ecg1", "ecg2"])
    reasons = left_out(whole)
    assert kept(whole, reasons) == [1]
    assert reason in reasons[whole.channels[0]]


POOR_LEADS = {
    "under noise as large as its QRS": ECG + 60 * NOISE[1],
    "under breathing and hum": ECG / 10 + BREATH + 100 * np.sin(2 * np.pi * 50 * ROWS / FS) + 21_000,
    "of a few converter levels": np.rint(ECG / 20),
    "attached halfway": np.where(ROWS < 10 * FS, NOISE[1], ECG),
    "with another heart alone": np.convolve(ROWS % 107 == 0, [10, -30, 10], "same") + NOISE[1],
    "flat, which is reported as dead": 0 * ECG,
}


@pytest.mark.parametrize("kind", POOR_LEADS)
def test_a_poor_lead_is_still_a_lead(kind):
    assert left_out(source([POOR_LEADS[kind], ECG])) == {}


def test_where_no_channel_shows_a_heart_only_counters_go():
    whole = source([NOISE[0], ROWS % 16, NOISE[1]])
    assert kept(whole, left_out(whole)) == [0, 2]


def test_a_belt_named_abdomen_gives_way_to_the_leads_but_never_to_a_scalp_lead():
    whole = source([BREATH + NOISE[1], ECG, ECG, -ECG], ["Abdomen", "Direct", "ECG1", "ECG2"])
    assert kept(whole, left_out(whole)) == [2, 3]


@pytest.mark.parametrize("more", [0, 5])
def test_leads_are_dropped_only_beyond_what_a_method_takes(more):
    assert len(surplus_channels(source(np.zeros((MAX_CHANNELS + more, 9))).channels)) == more


def test_real_leads_are_kept_unless_they_hold_nothing_but_an_amplifiers_noise(data_dir):
    for name, unconnected in [("a01", []), ("a18", []), ("a31", [0]), ("a65", [0, 2])]:
        reasons = without_ecg(open_source(data_dir / "cinc2013/set-a" / name), 1000)
        assert {c.index: why for c, why in reasons.items()} == dict.fromkeys(unconnected, NO_HEARTBEAT)


def test_reading_the_abdominal_leads_leaves_out_the_scalp_lead_and_converts_units():
    whole = source([ECG, ECG / 1000, -ECG], ["Direct_1", "Abdomen_1", "Abdomen_2"], ["uV", "mV", "uV"])
    recording = read(whole, abdominal=True)
    assert (recording.channel_names, recording.units) == (("Abdomen_1", "Abdomen_2"), ("uV", "uV"))
    np.testing.assert_allclose(recording.signals, [ECG, -ECG])
