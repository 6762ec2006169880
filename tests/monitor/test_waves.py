from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

from fecgbench.analysis.measurement import Measure
from fecgbench.datasets.transplant import Transplant
from fecgbench.monitor.waves import WavePool, measure_block
from fecgbench.values import Extraction

# Each lead's height, centre and half-width in ms. Raised cosines begin and end at known times.
QRS_AXIS = np.array([1, -0.6, 0.3])
FETUS = {
    "p": (0.1 * QRS_AXIS, -95, 30), "q": (-0.15 * QRS_AXIS, -15, 7), "r": (QRS_AXIS, 0, 10),
    "s": (-0.25 * QRS_AXIS, 15, 7), "t": (0.15 * QRS_AXIS, 160, 70),
}  # fmt: skip
MOTHER = {"r": (np.array([4, 5, -3]), 0, 30), "t": (np.array([1, 1, -0.5]), 250, 90)}
TRUTH = {"pr_ms": 103, "qrs_ms": 44, "qt_ms": 252}


def heart(shape, beats_ms, time_ms):
    nearest = beats_ms[np.searchsorted(beats_ms[1:-1] - np.diff(beats_ms)[:-1] * 0.4, time_ms)]
    phases = [(axis, ((time_ms - nearest - at) / half).clip(-1, 1)) for axis, at, half in shape.values()]
    return sum(np.outer(axis, 1 + np.cos(np.pi * phase)) / 2 for axis, phase in phases)


def recording(shape=FETUS, noise=0.05, seed=0, fs=1000, seconds=30, rr_ms=430):
    """Noise that is strongest at the rates of P and T waves, with wander and hum."""
    rng, time_ms = np.random.default_rng(seed), np.arange(seconds * fs) * 1000 / fs
    fetal, maternal = (np.cumsum(rng.normal(rr, rr / 50, 200)).round() for rr in (rr_ms, 740))
    slow = signal.lfilter([1], [1, -np.exp(-60 / fs)], rng.normal(size=(3, len(time_ms))))
    leads = heart(shape, fetal, time_ms) + heart(MOTHER, maternal, time_ms) + noise * slow / slow.std()
    leads += 2 * np.sin(time_ms / 900) + 0.3 * np.sin(2 * np.pi * time_ms / 20)
    beats = (np.rint(ms[ms < time_ms[-1]] * fs / 1000).astype(np.int64) for ms in (fetal, maternal))
    return leads, fs, Extraction(*beats)


def without(*waves):
    return {name: value for name, value in FETUS.items() if name not in waves}


def holds(measures, truth=TRUTH):
    return all(measures[name].low <= value <= measures[name].high for name, value in truth.items())


def pooled(blocks):
    pool = WavePool()
    for minute, block in enumerate(blocks):
        pool.add(block and replace(block, span_s=(60 * minute, 60 * minute + 60)))
    return pool.result()


@pytest.mark.parametrize(("fs", "gain"), [(1000, 1), (250, -1e-5), (2048, 1e4)])
def test_ranges_hold_the_truth_at_any_rate_polarity_and_unit(fs, gain):
    leads, fs, found = recording(fs=fs)
    measures = measure_block(gain * leads, fs, found).measures
    assert holds(measures, TRUTH | {"t_qrs": 0.15 / 1.25, "st_level": 0})
    assert measures["qtc_ms"].value == pytest.approx(measures["qt_ms"].value / 0.43**0.5, rel=0.01)


@pytest.mark.parametrize("noise", [0, 0.05, 0.3])
@pytest.mark.parametrize(("wave", "lost"), [("p", "pr_ms"), ("t", "qt_ms")])
def test_no_interval_without_its_wave(wave, lost, noise):
    blocks = [measure_block(*recording(without(wave), noise, seed, seconds=15)) for seed in range(4)]
    assert not any(block.measures[lost] for block in blocks)
    assert wave not in pooled(blocks).views
    assert pooled(blocks).measures["qrs_ms"]


def test_no_wave_is_invented_in_real_noise(data_dir):
    for name in ("a03", "a26", "a40"):
        case = Transplant(p_wave=0, t_wave=0, data_dir=str(data_dir)).load(name)
        measures = measure_block(case.recording.signals, 1000, Extraction(case.fetal_beats)).measures
        assert [name for name in TRUTH if measures[name]] == ["qrs_ms"]


def test_long_intervals_overrule_the_usual_ones():
    long = FETUS | {"p": (0.1 * QRS_AXIS, -150, 30), "t": (0.15 * QRS_AXIS, 280, 70)}
    assert holds(measure_block(*recording(long, rr_ms=600)).measures, {"pr_ms": 158, "qt_ms": 372})


def test_a_wave_is_found_in_leads_that_lack_the_complex():
    across = np.cross(QRS_AXIS, [0, 0, 1])
    found = pooled([measure_block(*recording(FETUS | {"t": (0.15 * across, 160, 70)}, 0.08))])
    assert holds(found.measures)
    assert found.views["t"].weights @ across > 0.8 * np.linalg.norm(across)


def test_the_band_is_the_size_of_the_noise():
    outside = []
    for seed in range(8):
        found = pooled([measure_block(*recording(without("p", "t"), 0.1, seed, seconds=15))])
        view, beside_qrs = found.views["qrs"], np.abs(found.time_ms) > 40
        outside.append(np.mean(np.abs(view.samples[beside_qrs]) > view.band[beside_qrs]))
    assert 0.01 < np.mean(outside) < 0.12


def test_faults_and_odd_leads_do_not_move_the_intervals():
    leads, fs, found = recording()
    leads[0, 5000:5300] += 500
    leads[1, 12_000:14_000] = np.nan
    odd = np.vstack([leads, leads[2], 0 * leads[2], np.nan * leads[2], leads[0] - leads[2], 2 * leads[2]])
    assert holds(measure_block(odd, fs, found).measures)
    assert holds(measure_block(leads[2:], fs, found).measures, {"qrs_ms": 44})


def test_beats_alone_will_do_even_if_they_jitter():
    leads, fs, found = recording()
    jitter = np.random.default_rng(0).integers(-6, 7, len(found.fetal_beats))
    assert holds(measure_block(leads, fs, Extraction(found.fetal_beats + jitter)).measures)


def test_only_trusted_beats_of_the_block_itself_count():
    leads, fs, found = recording()
    block = measure_block(leads, fs, found, start_s=100, own=slice(10_000, 20_000))
    assert (block.span_s, block.average.count) == ((110, 120), pytest.approx(23, abs=1))
    assert measure_block(leads, fs, replace(found, confidence=0.4 + 0 * found.fetal_beats)) is None
    assert measure_block(leads, fs, replace(found, fetal_detected=False)) is None
    assert pooled([None]) is None


def test_minutes_together_show_a_wave_that_none_shows_alone():
    faint = FETUS | {"t": (0.05 * QRS_AXIS, 160, 70)}
    found = pooled([measure_block(*recording(faint, 0.15, seed, seconds=15)) for seed in range(16)])
    assert np.isnan(found.by_block["qt_ms"]).mean() > 0.8
    assert found.blocks == 16 and holds(found.measures)


@pytest.mark.parametrize(
    "other",
    [
        {"rr_ms": 520},
        {"shape": FETUS | {"t": (0.15 * QRS_AXIS, 215, 70)}},
        {"shape": {name: (axis[::-1], *rest) for name, (axis, *rest) in FETUS.items()}},
    ],
    ids=["rate", "qt", "position"],
)
def test_minutes_that_differ_are_not_pooled(other):
    first, last = (measure_block(*recording(seed=seed)) for seed in (1, 2))
    found = pooled([first, measure_block(*recording(**other)), replace(first, rows=(4, 5, 6)), last])
    assert found.spans_s == [(0, 60), (180, 240)]
    assert len(found.by_block["qt_ms"]) == 4 and holds(found.measures)


def test_the_pool_does_not_grow_with_the_recording():
    block, pool = measure_block(*recording(seconds=10)), WavePool()
    for minute in range(40):
        pool.add(replace(block, rows=(minute,)))
    assert len(pool._groups) == 8


def test_ranges_add_as_independent_errors():
    assert Measure(10, 7, 15).since(Measure(4, -8, 8)) == (6, 1, 19)


@settings(max_examples=25, deadline=None)
@given(
    st.lists(st.integers(0, 1500), min_size=10, max_size=30), st.integers(0, 99), st.sampled_from([0, 1, 50])
)
def test_any_beats_give_ordered_ranges_or_none(gaps, seed, height):
    beats = np.cumsum(gaps)
    leads = np.random.default_rng(seed).normal(size=(2, beats[-1] + 5)).cumsum(axis=1) * (seed % 5 > 0)
    leads[:, beats[:, None] + np.arange(5)] += height
    found = pooled([measure_block(leads, 1000, Extraction(beats, beats[::3]))])
    for measure in filter(None, found.measures.values() if found else ()):
        assert measure.low <= measure.value <= measure.high
