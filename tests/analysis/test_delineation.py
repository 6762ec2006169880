import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fecgbench.analysis.delineation import MARKS, average_beat, delineate_average, delineate_beats
from fecgbench.analysis.intervals import MEASURES, average_intervals, intervals

# Centre and half-width in ms, and height. Raised cosines begin and end at known times.
NORMAL = {
    "p": (-80, 22, 0.12),
    "q": (-15, 7, -0.12),
    "r": (0, 10, 1),
    "s": (15, 7, -0.25),
    "t": (150, 55, 0.25),
}
VENTRICULAR = {"r": (0, 35, -1.3), "t": (140, 60, 0.5)}
MARKS_MS = {
    "p_onset": -102, "p_peak": -80, "qrs_onset": -22, "q_peak": -15, "r_peak": 0,
    "s_peak": 15, "qrs_end": 22, "t_peak": 150, "t_end": 205,
}  # fmt: skip


def ecg(shapes, rr_ms=430, fs=1000, noise=0.0, speed=1.0):
    """One beat for each shape."""
    beats_ms = 500 + rr_ms * np.arange(len(shapes))
    time_ms = np.arange(round((beats_ms[-1] + 1000) * fs / 1000)) * 1000 / fs
    samples = noise * np.random.default_rng(0).normal(size=len(time_ms))
    for beat_ms, shape in zip(beats_ms, shapes, strict=True):
        for centre, half_width, height in shape.values():
            phase = (((time_ms - beat_ms) * speed - centre) / half_width).clip(-1, 1)
            samples += height * (1 + np.cos(np.pi * phase)) / 2
    return samples, fs, np.rint(beats_ms * fs / 1000).astype(np.int64)


def without(wave):
    return {name: value for name, value in NORMAL.items() if name != wave}


@pytest.mark.parametrize("fs", [250, 1000, 2048])
@pytest.mark.parametrize("gain", [1, -1e-5])
def test_every_mark_is_found_at_any_rate_polarity_and_unit(fs, gain):
    samples, fs, beats = ecg([NORMAL] * 20, fs=fs, noise=0.003)
    drift = 3 + 0.5 * np.sin(2 * np.pi * 0.15 * np.arange(len(samples)) / fs)
    waves = delineate_beats(gain * (samples + drift), fs, beats)
    for mark, expected_ms in MARKS_MS.items():
        offsets = (waves.time_ms[mark] - beats * 1000 / fs)[1:-1]
        assert offsets == pytest.approx(expected_ms, abs=4 if "peak" in mark else 8), mark
    assert waves.amplitude["t_peak"][1:-1] / gain == pytest.approx(0.25, abs=0.02)


def test_intervals_of_the_average_beat():
    measured = average_intervals(*ecg([NORMAL] * 100, noise=0.03))
    expected = {"pr_ms": 80, "qrs_ms": 44, "qt_ms": 227, "st_ms": 183}
    assert {name: measured[name] for name in expected} == pytest.approx(expected, abs=6)
    assert measured["qtc_ms"] == pytest.approx(measured["qt_ms"] / 0.43**0.5)
    assert measured["t_qrs"] == pytest.approx(0.25 / 1.25, abs=0.01)
    assert measured["st_level"] == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize(("rr_ms", "speed"), [(240, 1.4), (1100, 0.7)])
def test_tachycardia_and_heart_block_rates(rr_ms, speed):
    measured = average_intervals(*ecg([NORMAL] * 30, rr_ms, noise=0.005, speed=speed))
    assert measured["qt_ms"] == pytest.approx(227 / speed, abs=8)
    assert measured["pr_ms"] == pytest.approx(80 / speed, abs=8)


@pytest.mark.parametrize("wave", "pqst")
@pytest.mark.parametrize("noise", [0, 0.02])
def test_a_wave_that_is_not_there_is_missing(wave, noise):
    recording = ecg([without(wave)] * 60, noise=noise)
    average, each = delineate_average(average_beat(*recording)), delineate_beats(*recording)
    assert [other for other in "pqrst" if np.isnan(average.time_ms[f"{other}_peak"][0])] == [wave]
    assert np.isfinite(each.time_ms[f"{wave}_peak"]).mean() < 0.05


@pytest.mark.parametrize(
    ("waves", "rr_ms", "t_end_ms"),
    [
        ({"t": (110, 45, -0.25), "second lobe": (160, 35, 0.1)}, 430, 195),
        ({"u": (250, 50, 0.03)}, 500, 205),
        ({"t": (150, 55, -0.25), "u": (250, 70, 0.06)}, 500, 205),
        ({"t": (190, 55, 0.1), "u": (400, 60, 0.13)}, 780, 245),
    ],
    ids=["two lobes", "U wave", "U wave on an inverted T", "large late wave"],
)
def test_the_t_wave_ends_with_its_last_lobe_and_before_a_u_wave(waves, rr_ms, t_end_ms):
    samples, fs, beats = ecg([NORMAL | waves] * 20, rr_ms, noise=0.003)
    assert (delineate_beats(samples, fs, beats).time_ms["t_end"] - beats)[1:-1] == pytest.approx(
        t_end_ms, abs=15
    )


def test_the_st_level_needs_no_t_peak():
    measured = average_intervals(*ecg([without("t")] * 40, noise=0.003))
    assert np.isnan(measured["t_qrs"])
    assert measured["st_level"] == pytest.approx(0, abs=0.01)


def test_a_raised_st_segment_is_measured():
    raised = without("t") | {"st": (45, 35, 0.2)}
    measured = average_intervals(*ecg([raised] * 40, noise=0.003))
    assert measured["st_level"] > 0.02


def test_each_beat_keeps_its_own_waves():
    long_qt, inverted_t = NORMAL | {"t": (185, 55, 0.25)}, NORMAL | {"t": (150, 55, -0.25)}
    shapes = [NORMAL] * 30
    shapes[5], shapes[10], shapes[15], shapes[20] = without("p"), long_qt, inverted_t, VENTRICULAR
    recording = ecg(shapes, noise=0.005)
    waves = delineate_beats(*recording)
    measured = intervals(waves)
    assert np.flatnonzero(np.isnan(waves.time_ms["p_peak"])).tolist() == [5, 20]
    assert measured["qt_ms"][10] - measured["qt_ms"][9] == pytest.approx(35, abs=5)
    assert measured["t_qrs"][15] == pytest.approx(-0.2, abs=0.02)
    assert waves.amplitude["r_peak"][20] == pytest.approx(-1.3, abs=0.05)
    assert measured["qrs_ms"][20] == pytest.approx(70, abs=8)


def test_ectopic_beats_and_artefacts_stay_out_of_the_average():
    samples, fs, beats = ecg([NORMAL, NORMAL, VENTRICULAR] * 12, noise=0.005)
    samples[beats[9] + 100 : beats[9] + 150] += 20
    average = average_beat(samples, fs, beats)
    assert 20 <= average.count <= 23
    assert np.interp([0, 125, 150], average.time_ms, average.samples) == pytest.approx(
        [1, 0.143, 0.25], abs=0.01
    )


def test_jitter_in_the_beats_does_not_blunt_the_average():
    samples, fs, beats = ecg([NORMAL] * 40, noise=0.01)
    jittered = beats + np.random.default_rng(0).integers(-6, 7, len(beats))
    assert np.ptp(average_beat(samples, fs, jittered).samples) == pytest.approx(1.25, abs=0.02)


def test_a_p_wave_that_one_beat_lacks_is_not_found_in_its_noise():
    p_peaks = delineate_beats(*ecg([NORMAL, NORMAL, NORMAL, without("p")] * 25, noise=0.05)).time_ms["p_peak"]
    assert np.isfinite(p_peaks[3::4]).mean() < 0.15
    assert np.isfinite(p_peaks[::4]).mean() > 0.95


def test_noise_and_silence_have_no_waves():
    noise, fs, beats = ecg([{}] * 100, noise=1)
    for samples in (noise, 0 * noise, np.nan * noise):
        assert np.isnan(list(average_intervals(samples, fs, beats).values())).all()


def test_too_few_beats_give_nothing():
    samples, fs, beats = ecg([NORMAL] * 4)
    assert average_beat(samples, fs, beats) is None
    assert np.isnan(delineate_beats(samples, fs, beats).time_ms["r_peak"]).tolist() == [True] * 4
    assert tuple(intervals(delineate_beats(samples, fs, beats[:0]))) == MEASURES


@given(st.lists(st.integers(1, 900), max_size=25), st.integers(0, 99), st.sampled_from([100, 500, 1000]))
def test_marks_are_in_order_and_inside_any_signal(gaps, seed, fs):
    beats = np.cumsum([0, *gaps])
    rng = np.random.default_rng(seed)
    samples = rng.normal(size=beats[-1] + 2).cumsum()
    samples[beats] += 100
    waves = delineate_beats(samples, fs, beats)
    for marks in np.transpose([waves.time_ms[mark] for mark in MARKS]):
        found = marks[np.isfinite(marks)]
        assert (np.diff(found) >= 0).all()
        assert ((found >= 0) & (found <= len(samples) * 1000 / fs)).all()
