import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fecgbench.datasets.cinc2013 import FAULTY_LABELS, Cinc2013
from fecgbench.datasets.simulation.known_fetus import fetal_ecg, turned
from fecgbench.datasets.simulation.removal import remove_fetus
from fecgbench.datasets.simulation.rhythms import RHYTHMS, make_rhythm
from fecgbench.datasets.subjects import SIMULATED_RECORDS
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.datasets.transplant import Transplant
from fecgbench.dsp.cycles import cut
from fecgbench.dsp.filters import band_pass, high_pass
from fecgbench.errors import InputError

MS = np.arange(-45, 46)
QRS = np.outer([10, -6, 3, 0], np.exp(-0.5 * (MS / 6) ** 2))


def rhythm(name, seed=0, length_ms=60_000):
    return make_rhythm(name, length_ms, np.random.default_rng(seed))


def relative_intervals(name):
    beats = rhythm(name).beats
    return np.diff(beats[(beats > 0) & (beats < 60_000)]) / np.median(np.diff(rhythm("steady").beats))


@given(st.sampled_from(list(RHYTHMS)), st.integers(0, 10**6), st.integers(10_000, 60_000))
def test_every_rhythm_is_possible_and_fills_the_recording(name, seed, length_ms):
    drawn = rhythm(name, seed, length_ms)
    assert drawn.beats[1] < 0 and drawn.beats[-1] > length_ms + 200
    assert 200 < np.diff(drawn.beats).min() <= np.diff(drawn.beats).max() < 1250


@pytest.mark.parametrize(("name", "pair"), [("early", 2.0), ("ventricular", 2.0), ("reset", 1.7)])
def test_an_early_beat_is_followed_by_a_full_pause_unless_it_resets_the_rhythm(name, pair):
    intervals = relative_intervals(name)
    early = np.flatnonzero(intervals[:-1] < 0.85)
    assert 8 <= len(early) <= 20
    assert np.mean(intervals[early] + intervals[early + 1]) == pytest.approx(pair, abs=0.06)


def test_the_other_rhythms_have_their_intervals():
    assert np.ptp(relative_intervals("steady")) < 0.12
    assert set(relative_intervals("dropped").round()) == {1, 2}
    assert set(relative_intervals("two_to_one").round()) == {2}
    assert (np.abs(np.diff(relative_intervals("bigeminy"))) > 0.35).all()
    assert 28 <= (relative_intervals("run") < 0.75).sum() <= 36
    slowing = relative_intervals("deceleration")
    assert slowing.max() > 1.4 and np.abs(np.diff(slowing)).max() < 0.12
    for name in ("dropped", "two_to_one", "complete_block", "ventricular"):
        np.testing.assert_array_equal(rhythm(name).atrial, rhythm("steady").beats)


def test_the_waves_have_the_heights_asked_for_and_spare_a_lead_without_the_fetus():
    drawn = rhythm("steady")
    beats = np.rint(drawn.beats[(drawn.beats > 500) & (drawn.beats < 59_000)]).astype(int)
    mean = cut(fetal_ecg(QRS, drawn, 60_000, 0.1, 0.2, np.random.default_rng(0)), beats, 140, 250).mean(
        axis=1
    )
    heights = [np.abs(part).max() for part in np.split(mean, [90, 190], axis=1)]
    assert heights == pytest.approx([1, 10, 2], rel=0.03)
    assert not mean[3].any()


@given(st.floats(0, 180), st.integers(0, 100))
def test_a_turn_keeps_the_size_and_has_the_angle(degrees, seed):
    new = turned(QRS, degrees, np.random.default_rng(seed))
    assert np.linalg.norm(new) == pytest.approx(np.linalg.norm(QRS))
    assert (new * QRS).sum() / (QRS**2).sum() == pytest.approx(np.cos(np.radians(degrees)), abs=1e-9)


def test_a_simulated_fetus_is_removed_though_its_labels_are_rough_and_some_are_missing():
    case = Synthetic(ratio=0.5, snr_db=30, seconds=60).load("s01")
    labels = np.delete(case.fetal_beats, [0, 1, 70])
    labels += np.random.default_rng(0).integers(-8, 9, len(labels))
    left = remove_fetus(case.recording.signals, labels).background - (case.recording.signals - case.fetal_ecg)
    error, fetus = (cut(band_pass(x, 2, 100), case.fetal_beats, 120, 230) for x in (left, case.fetal_ecg))
    shares = np.linalg.norm(error, axis=(0, 2)) / np.linalg.norm(fetus, axis=(0, 2))
    assert np.median(shares) < 0.2 and shares.max() < 0.5  # A beat that stays in has 1.


@pytest.mark.parametrize("name", ["a04", "a28"])
def test_p_and_t_waves_are_removed_from_real_noise(data_dir, name):
    bare, whole = (Transplant(p_wave=x, t_wave=x, data_dir=str(data_dir)).load(name) for x in (0, 0.2))
    before = whole.fetal_ecg - bare.fetal_ecg
    after = np.subtract(*(remove_fetus(c.recording.signals, c.fetal_beats).background for c in (whole, bare)))
    means = [cut(high_pass(x, 1), whole.fetal_beats[2:-2], 150, 280).mean(axis=1) for x in (before, after)]
    assert np.linalg.norm(means[1]) < 0.15 * np.linalg.norm(means[0])


def test_nothing_sharp_is_left_at_the_old_labels(data_dir):
    old, new = Cinc2013(str(data_dir)).load("a04"), Transplant(size=0, data_dir=str(data_dir)).load("a04")

    def energy(case, shift):
        sharp = band_pass(case.recording.signals, 20, 100)
        return np.median((cut(sharp, old.fetal_beats[:-1] + shift, 20, 20) ** 2).sum(axis=(0, 2)))

    assert energy(old, 0) > 10 * energy(old, 230)
    assert energy(new, 0) == pytest.approx(energy(new, 230), rel=0.3)
    assert len(new.fetal_beats) == 0 and not new.fetal_ecg.any()


def test_a_setting_changes_only_its_own_part(data_dir):
    def load(**settings):
        return Transplant(seconds=30, data_dir=str(data_dir), **settings).load("a04")

    plain, empty, half, turning, twins = load(), load(size=0), load(size=0.5), load(turn_deg=90), load(twin=1)
    np.testing.assert_allclose(plain.recording.signals, empty.recording.signals + plain.fetal_ecg)
    np.testing.assert_allclose(2 * half.fetal_ecg, plain.fetal_ecg)
    np.testing.assert_array_equal(turning.fetal_ecg[:, :10_000], plain.fetal_ecg[:, :10_000])
    assert abs((turning.fetal_ecg * plain.fetal_ecg)[:, 20_000:].sum()) < 1e-6
    np.testing.assert_array_equal(twins.fetal_ecg, plain.fetal_ecg)
    for beats, ecg in (
        (plain.fetal_beats, plain.fetal_ecg),
        (twins.twin_beats, twins.recording.signals - plain.recording.signals),
    ):
        peaks = np.linalg.norm(cut(ecg, beats, 100, 100), axis=0).argmax(axis=1)
        assert len(beats) > 60 and np.abs(peaks - 100).max() <= 1
    assert len(plain.twin_beats) == 0
    assert not np.array_equal(load(seed=1).fetal_beats[:5], plain.fetal_beats[:5])


def test_the_first_records_are_of_different_women_who_are_those_of_set_a(data_dir):
    dataset, set_a = Transplant(data_dir=str(data_dir)), Cinc2013(str(data_dir))
    assert sorted([*dataset.names(), *FAULTY_LABELS]) == set_a.names()
    assert len({set_a.load(name).subject for name in dataset.names()[:24]}) == 24
    assert [name for name in dataset.names()[:24] if name in SIMULATED_RECORDS] == dataset.names()[22:24]
    assert dataset.load("a04").subject == set_a.load("a08").subject


@pytest.mark.parametrize(
    "settings", [{"rhythm": "waltz"}, {"size": -1}, {"size": float("nan")}, {"seconds": 61}, {"seed": 0.5}]
)
def test_a_bad_setting_is_named(settings):
    with pytest.raises(InputError, match=next(iter(settings))):
        Transplant(**settings)


def test_shape_change_makes_beats_differ_and_leaves_their_times_and_the_background(data_dir):
    cases = [Transplant(seconds=30, shape_change=x, data_dir=str(data_dir)).load("a04") for x in (0, 1, 2)]
    unlike = []
    for case in cases:
        np.testing.assert_array_equal(case.fetal_beats, cases[0].fetal_beats)
        background = cases[0].recording.signals - cases[0].fetal_ecg
        np.testing.assert_allclose(case.recording.signals - case.fetal_ecg, background, atol=1e-9)
        cycles = np.array([case.fetal_ecg[:, at - 40 : at + 40].ravel() for at in case.fetal_beats[1:-1]])
        unlike.append(1 - np.corrcoef(cycles.mean(axis=0), cycles)[0, 1:].mean())
    assert unlike[0] < 1e-4 and 0.005 < unlike[1] < 0.03 and unlike[2] > 2 * unlike[1]
