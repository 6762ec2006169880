import numpy as np
import pytest

from fecgbench.analysis.rhythm import beat_series, doubtful_stretches, rate_series, rate_summary, variability


def series(rr_ms, doubtful=(), breaks=()):
    samples = np.cumsum([0, *rr_ms]) // 2
    confidence = np.ones(len(samples))
    confidence[list(doubtful)] = 0.2
    return beat_series(samples, 500, confidence, np.array(breaks, int))


def test_an_alternating_rhythm_has_its_closed_form():
    beats = series([400, 500] * 100)
    assert rate_summary(beats) == pytest.approx({"mean": 60_000 / 450, "median": 135, "p5": 120, "p95": 150})
    assert variability(beats)["rmssd_ms"] == pytest.approx(100)
    assert variability(beats)["sdrr_ms"] == pytest.approx(50, rel=0.01)


def test_short_term_variation_is_the_change_between_epochs():
    epoch_of_ten, epoch_of_five = [374] * 9 + [384], [750] * 5
    beats = series([3740, *(epoch_of_ten + epoch_of_five) * 8])
    assert variability(beats)["stv_ms"] == pytest.approx(375)


def test_the_series_holds_each_interval_and_skips_doubt():
    beats = series([500, 400, 500, 500, 500], doubtful=[3])
    rates = rate_series(beats, np.array([0.25, 0.75, 1.0, 1.5, 2.0, 3.0]))
    np.testing.assert_array_equal(rates, [120, 150, np.nan, np.nan, 120, np.nan])
    assert doubtful_stretches(beats) == [(0.9, 1.9)]


def test_no_interval_spans_a_break():
    beats = series([500, 1000, 500, 8000, 500], breaks=[400])
    np.testing.assert_array_equal(beats.rr_ms, [np.nan, 500, np.nan, 500, np.nan, 500])


def test_no_beats_give_no_figures():
    none = np.empty(0, int)
    beats = beat_series(none, 500, np.empty(0), none)
    assert (rate_summary(beats), variability(beats), doubtful_stretches(beats)) == (None, None, [])
    assert np.isnan(rate_series(beats, np.arange(3.0))).all()
