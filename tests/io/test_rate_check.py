"""A wrong sampling rate is questioned, and a right one is not."""

import numpy as np
import pytest

from fecgbench import read
from fecgbench.io.rate_check import doubt_about_rate
from fecgbench.io.source import array_source

FS = 1000
TIMES_S = np.arange(30 * FS) / FS
NOISE = np.random.default_rng(0).normal(size=(2, len(TIMES_S)))
FROM_BEAT_S = TIMES_S % 0.75 - 0.3
ECG = 100 * (1 - (FROM_BEAT_S / 0.016) ** 2) * np.exp(-((FROM_BEAT_S / 0.016) ** 2) / 2) + NOISE


def doubt(signals, fs):
    return doubt_about_rate(array_source("x", signals, fs))


def hum(hertz):
    return 30 * np.sin(2 * np.pi * hertz * TIMES_S)


@pytest.mark.parametrize("fs", [250, 360, 500, 2000])
@pytest.mark.parametrize("mains_hz", [49.9, 60])
def test_mains_in_the_wrong_place_gives_the_true_rate(mains_hz, fs):
    assert "at 1000 Hz would be the mains" in doubt(ECG + hum(mains_hz), fs)


def test_without_hum_a_wide_slow_qrs_raises_the_question():
    assert "too wide" in doubt(ECG, FS / 2)


@pytest.mark.parametrize("signals", [ECG, ECG + hum(50), ECG + hum(120), NOISE, 0 * NOISE, NOISE * np.nan])
def test_nothing_is_said_at_the_true_rate_or_without_a_heart(signals):
    assert doubt(signals, FS) == ""


@pytest.mark.parametrize(
    "name",
    ["cinc2013/set-a/a08", "cinc2013/set-a/a30", "cinc2013/set-a/a73", "adfecgdb/r01.edf", "ninfea/12.hea"],
)
def test_real_recordings_are_doubted_only_at_a_wrong_rate(data_dir, name):
    recording = read(data_dir / name, abdominal=True)
    assert doubt(recording.signals, recording.fs) == ""
    assert "really sampled" in doubt(recording.signals, recording.fs / 2)


@pytest.mark.parametrize("name", ["112", "121", "223"])
def test_a_tape_recorders_line_at_30_hz_is_not_taken_for_the_mains(data_dir, name):
    assert doubt(read(data_dir / "mitdb" / name).signals, 360) == ""
