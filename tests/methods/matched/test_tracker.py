"""The rhythm model and its tracker, on candidates whose truth is known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate

from fecgbench.methods.matched import rhythm
from fecgbench.methods.matched.rhythm import RhythmModel, with_moves_seen
from fecgbench.methods.matched.track import FOUND
from fecgbench.methods.matched.tracker import track

SINUS = RhythmModel(
    jitter=0.02, new_rate=0.02, typical_s=0.4, spread=0.2, shortest_s=0.17, longest_s=1.5,
    early=0.01, dropped=0.01, late=0.002,
)  # fmt: skip
STEADY = np.arange(0.2, 20, 0.4)


def test_the_rhythm_picks_faint_beats_from_stronger_spikes():
    beats = np.arange(0.2, 20, 0.4)
    spikes = beats[2::5] + np.random.default_rng(0).uniform(0.08, 0.3, 10)
    times = np.sort(np.r_[beats, spikes])
    found = track(times, np.where(np.isin(times, beats), 2.0, 4.0), 20, SINUS)
    np.testing.assert_array_equal(found.times_s, beats)
    assert np.median(found.probability) > 0.9
    assert found.evidence > 0


def test_a_clear_premature_beat_overrules_the_rhythm():
    times = np.sort(np.r_[np.arange(0.2, 20, 0.4), 10.05])
    ratios = np.where(np.isclose(times, 10.2), -5.0, 20.0)
    np.testing.assert_array_equal(track(times, ratios, 20, SINUS).times_s, times[ratios > 0])


@given(st.lists(st.tuples(st.floats(0, 10), st.floats(-12, 12)), max_size=150, unique_by=lambda c: c[0]))
def test_any_track_has_probabilities_and_respects_the_refractory_time(candidates):
    times, ratios = np.array(sorted(candidates)).reshape(-1, 2).T.copy()
    found = track(times, ratios, 10, SINUS)
    assert (np.diff(found.times_s) > SINUS.shortest_s - 1e-9).all()
    assert ((found.probability > 0) & (found.probability <= 1)).all()
    assert np.isfinite(found.evidence)


@pytest.mark.parametrize(
    ("beats", "moves"),
    [
        (np.where(np.isclose(STEADY, 10.2), 10.08, STEADY), [rhythm.EARLY, rhythm.FULL_PAUSE]),
        (np.where(STEADY > 10.1, STEADY - 0.12, STEADY), [rhythm.EARLY, rhythm.RESET]),
        (np.delete(STEADY, 25), [rhythm.DROPPED]),
        (np.where(STEADY > 10.1, STEADY + 0.2, STEADY), [rhythm.LATE]),
    ],
)
def test_a_premature_or_dropped_beat_is_one_event_and_not_several_surprises(beats, moves):
    model = SINUS._replace(new_rate=0.002)
    found = track(beats, np.full(len(beats), 12.0), 20, model)
    assert found.moves.sum() == pytest.approx(len(beats) - 2, abs=0.1)  # The first has no period before it.
    assert sorted(np.argsort(-found.moves[1:])[: len(moves)] + 1) == moves
    assert found.moves[1:].sum() == pytest.approx(len(moves), abs=0.2)


@pytest.mark.parametrize(("log_ratio", "is_kept"), [(0.0, True), (-8.0, False)])
def test_a_hidden_beat_is_kept_and_an_absent_one_is_not(log_ratio, is_kept):
    ratios = np.where(np.isclose(STEADY, 10.2), log_ratio, 12.0)
    assert len(track(STEADY, ratios, 20, SINUS).chosen) == len(STEADY) - 1 + is_kept


def test_a_beats_probability_is_the_slope_of_the_evidence():
    beats = np.sort(np.r_[STEADY, 10.08])
    ratios = np.select([np.isclose(beats, 10.08), np.isclose(beats, 10.2)], [7.0, -3.5], 12.0)
    nudge = 0.01 * np.isclose(beats, 10.08)
    lower, higher = (track(beats, ratios + sign * nudge, 20, SINUS) for sign in (-1, 1))
    probability = higher.probability[np.isclose(higher.times_s, 10.08)].item()
    assert 0.5 < probability < 0.95
    assert (higher.evidence - lower.evidence) / 0.02 == pytest.approx(probability, abs=0.01)


def test_each_move_has_a_true_density():
    intervals = np.linspace(0.01, 2, 4000)
    densities = [
        (
            rhythm.steady_density(interval, 1 / 0.4, 1 / 0.02),
            *rhythm.event_densities(interval, 0.4, 0.02),
            *rhythm.after_early_densities(interval, 0.4, 0.28, 0.02),
        )
        for interval in intervals
    ]
    np.testing.assert_allclose(integrate.trapezoid(densities, intervals, axis=0), 1, atol=0.01)


def test_a_heart_that_drops_beats_is_expected_to_drop_more():
    beats = np.delete(STEADY, np.arange(4, 45, 5))
    learnt = with_moves_seen(SINUS, track(beats, np.full(len(beats), 12.0), 20, SINUS).moves)
    assert learnt.dropped == pytest.approx((9 + 0.3) / (39 + 30), abs=0.01)


def test_the_period_follows_part_of_a_small_change_and_all_of_a_large_one():
    assert rhythm.next_period(0.408, 0.4, memory=0.25) == pytest.approx(0.406)
    assert rhythm.next_period(0.5, 0.4, memory=0.25) == 0.5


def test_faint_slow_beats_are_kept_against_a_steady_rival():
    beats = np.cumsum(0.43 + 0.33 * np.sin(np.linspace(0, np.pi, 60)) ** 2)
    rival = np.setdiff1d(np.arange(beats[8], beats[-8], 0.43), beats)
    times = np.sort(np.r_[beats, rival])
    found = track(times, np.where(np.isin(times, beats), 4.0, 1.5), beats[-1] + 0.2, FOUND)
    np.testing.assert_array_equal(found.times_s, beats)
