import numpy as np
import pytest

from fecgbench.analysis.rate_agreement import paired_rates, rate_errors
from fecgbench.analysis.rhythm import beat_series
from fecgbench.analysis.scores import (
    CaseBeats,
    count_overlap,
    count_reproduced,
    event_4,
    event_5,
    score_events,
    variability_errors,
)
from fecgbench.datasets.simulation.rhythms import make_rhythm

NONE = np.zeros(0, int)
EVEN = np.arange(200, 60_000, 400)
ODD = np.delete(EVEN - 120 * np.isin(np.arange(150), [20, 50, 80]), [100, 120])


def series(beats, doubtful=()):
    return beat_series(beats, 1000, 1.0 - np.isin(np.arange(len(beats)), doubtful), NONE)


def counts(reported, twin=NONE):
    return tuple(score_events(series(ODD), reported, twin, 50).values())


def test_events_are_kept_smoothed_away_or_not_reported():
    assert counts(ODD + 20) == (3, 3, 2, 2, 0)
    assert counts(EVEN) == (3, 0, 2, 0, 5)
    assert counts(NONE) == (3, 0, 2, 0, 0)
    assert counts(np.delete(ODD, 99)) == (3, 3, 2, 1, 0)


def test_a_beat_of_the_twin_is_no_invention():
    reported = np.sort(np.append(ODD, EVEN[100]))
    assert counts(reported) == (3, 3, 2, 1, 1)
    assert counts(reported, twin=EVEN[100:101] + 10) == (3, 3, 2, 2, 0)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    "name", ["steady", "early", "reset", "ventricular", "dropped", "bigeminy", "two_to_one", "deceleration"]
)
def test_the_events_read_from_labels_are_those_that_were_put_in(name, seed):
    sinus, beats = (make_rhythm(one, 60_000, np.random.default_rng(seed)).beats for one in ("steady", name))
    shares = np.diff(beats) / np.diff(sinus)[: len(beats) - 1]
    found = score_events(series(beats.round().astype(int)), NONE, NONE, 50)
    assert found["early_beats"] == (shares < 0.85).sum()
    assert found["pauses"] == ((shares > 1.5).sum() if name == "dropped" else 0)


def test_smoothing_an_alternating_rhythm_loses_its_variability():
    errors = variability_errors(series(EVEN + 10 * (np.arange(150) % 2)), series(EVEN))
    assert errors["rmssd_error_ms"] == pytest.approx(-20)
    assert np.isnan(list(variability_errors(series(EVEN), series(NONE)).values())).all()


def test_an_epoch_agrees_within_a_tenth_and_a_gap_is_a_miss():
    def agreement(beats, doubtful=()):
        return rate_errors(*paired_rates(series(EVEN), series(beats, doubtful)))["rate_agreement"]

    assert agreement(np.arange(0, 60_500, 370)) == 100
    assert agreement(np.arange(0, 60_500, 360)) == 0
    assert agreement(EVEN[:75]) == agreement(EVEN, doubtful=range(75, 150)) == 50
    assert np.isnan(rate_errors(*paired_rates(series(NONE), series(EVEN)))["rate_agreement"])


def test_event_4_is_the_squared_error_of_ten_rates():
    true = EVEN / 1000
    assert event_4(true, np.arange(0.2, 60, 0.5)) == pytest.approx(30**2)
    # The first two rates are skipped, and beats outside the reference's span count for nothing.
    assert event_4(true, true[1:]) == pytest.approx(0) == event_4(true[20:-20], np.append(0.01, true))
    # From 80 bpm, 300 is an outlier until the deviation (40, 49, 57.6, 65.7, 73.4) passes a third of 220.
    assert event_4(true, np.arange(0.2, 60, 0.2)) == pytest.approx((2 * 70**2 + 8 * 150**2) / 10)
    assert event_4(true, np.arange(0.2, 40, 0.5)) == pytest.approx(30**2)
    assert np.isnan(event_4(true, true[:30])) and np.isnan(event_4(true, true[:0]))


def test_event_5_is_a_percentage_of_the_intervals():
    true = EVEN / 1000
    assert event_5(true, true) == 0
    # One interval of 148 is 0.4 s too long, and the last pair counts twice.
    assert event_5(true, np.delete(true, 70)) == pytest.approx(100 * np.sqrt(148 * 0.4**2) / (149 * 0.4))
    assert np.isnan(event_5(true, true[:1]))
    assert event_5(true[20:], np.append([0.1, 0.15], true[20:])) == pytest.approx(0)


def test_a_beat_within_50_ms_of_the_mothers_is_overlapped():
    maternal = EVEN[[3, 5, 7, 9]] + [-50, 50, 51, 0]
    detected = np.sort([*np.delete(EVEN, [5, 7]), EVEN[5] + 90, EVEN[20] + 90])
    counts = count_overlap(CaseBeats(series(EVEN), series(detected), maternal, 50))
    assert counts == {"overlapped_beats": 3, "overlapped_found": 2, "overlapped_false": 1}


@pytest.mark.parametrize(
    ("detected", "count"),
    [(ODD, 5), (np.delete(ODD, 19), 4), (EVEN, 0), (np.arange(0, 60_000, 100), 0), (NONE, 0)],
    ids=["all", "one interval lacks its start", "smoothed", "metronome", "nothing"],
)
def test_an_event_is_reproduced_only_with_its_whole_interval(detected, count):
    assert count_reproduced(CaseBeats(series(ODD), series(detected), None, 50))["events_reproduced"] == count
