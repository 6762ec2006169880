import numpy as np
import pytest

from fecgbench import extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.cinc2013 import Cinc2013
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.dsp.cycles import cut
from fecgbench.methods.peers import deflation, power_mf
from fecgbench.methods.peers.steps import independent_components

FS = 1000


def wavelets(beats, width, length=30 * FS):
    return np.convolve(
        np.bincount(beats, minlength=length),
        np.gradient(np.exp(-0.5 * (np.arange(-99, 100) / width) ** 2)),
        "same",
    )


def irregular(interval):
    beats = np.cumsum(np.random.default_rng(interval).uniform(0.9, 1.1, 99) * interval).astype(int)
    return beats[beats < 29_800]


@pytest.mark.parametrize("method", ["varanini", "power_mf", "deflation"])
def test_finds_nearly_every_beat_of_a_real_record(method, data_dir):
    case = Cinc2013(str(data_dir)).load("a03")
    found = extract(case.recording.signals, FS, method)
    score = score_beats(case.fetal_beats, found.fetal_beats, FS, 50)
    assert score.fp + score.fn <= 3


def test_power_mf_prefers_a_fetal_rate_to_a_stronger_maternal_one():
    times_s = np.arange(30 * FS) / FS
    fetal, maternal = np.sin(2 * np.pi * 2.3 * times_s), 5 * np.sin(2 * np.pi * 1.3 * times_s)
    assert power_mf.fetal_power(fetal, FS) > 10 * power_mf.fetal_power(maternal, FS)
    assert power_mf.fetal_power(np.zeros(30 * FS), FS) == 0


def test_the_matched_filter_mends_provisional_beats():
    beats = np.arange(200, 29_900, 430)
    lead = wavelets(beats, 5) + 0.02 * np.random.default_rng(0).normal(size=30 * FS)
    provisional = np.delete(beats + 120 * (np.arange(len(beats)) % 7 == 3), [20, 40])
    np.testing.assert_allclose(power_mf.matched_beats(lead, provisional, 340), beats, atol=2)


def test_power_mf_is_capped_at_the_rate_of_its_shortest_interval():
    case = Synthetic(seconds=20, ratio=0.3, snr_db=25, fetal_bpm=200).load("s01")
    lead = case.recording.signals[case.fetal_ecg.std(axis=1).argmax()]
    capped, free = (
        extract(lead, FS, "power_mf", params).fetal_beats for params in ({}, {"shortest_interval_ms": 240})
    )
    assert np.diff(capped).min() >= 339
    assert score_beats(case.fetal_beats, free, FS, 50).f1 > 90


def test_periodic_components_put_one_heart_first_and_the_other_last():
    mother, fetus = irregular(800), irregular(430)
    rng = np.random.default_rng(0)
    sources = np.array([wavelets(mother, 10), rng.normal(size=30 * FS), wavelets(fetus, 5)])
    leads = rng.normal(size=(3, 3)) @ sources
    components = deflation.periodic_components(leads, mother, fetus) @ leads
    assert np.abs(np.diag(np.corrcoef(components, sources)[:3, 3:])).min() > 0.99
    np.testing.assert_allclose(np.cov(components), np.eye(3), atol=1e-3)


def test_each_pass_of_deflation_takes_one_dimension_of_the_mother():
    case = Synthetic(seconds=30, ratio=0, snr_db=40).load("s01")
    found = independent_components(case.recording.signals, deflation.Params(upsampling=2))
    left = []
    for _ in range(4):
        left.append(np.linalg.solve(found.unmixing, found.signals)[:, 2000:-2000].var() / found.leads.var())
        found = deflation.deflate(found, rank=3)
    assert left[0] == pytest.approx(1, abs=0.1)
    assert left == sorted(left, reverse=True)
    assert left[3] < 0.01 < left[1]


def test_the_median_beat_repeats_the_typical_complex_and_leaves_the_beats():
    case = Synthetic(seconds=20, ratio=0.3, snr_db=10).load("s01")
    plain, pasted = (
        extract(case.recording.signals, FS, "varanini", {"median_beat": x}) for x in (False, True)
    )
    np.testing.assert_array_equal(plain.fetal_beats, pasted.fetal_beats)
    beats = plain.fetal_beats[2:-2]
    complexes, copies = (cut(one.fetal_ecg, beats, 30, 30) for one in (plain, pasted))
    assert np.ptp(copies, axis=0).max() < 1e-9 < np.ptp(complexes, axis=0).min()
    assert np.corrcoef(copies[0], np.median(complexes, axis=0))[0, 1] > 0.99
