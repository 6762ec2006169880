import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import find_peaks

from fecgbench import Extraction, InputError
from fecgbench.methods.own import checked_result, method_name, own_extract

LENGTH, FS = 5000, 500
BEATS = np.arange(110, LENGTH, 220)
MASK = np.isin(np.arange(LENGTH), BEATS)


@pytest.mark.parametrize(
    ("returned", "message"),
    [
        (MASK, "a mask of 5000 zeros and ones"),
        (MASK.astype(np.float32)[None, None], "a mask of 5000"),
        (MASK[::2].astype(int), "a mask of 2500"),
        (np.zeros(LENGTH), "a mask"),
        (0.9 * MASK + 0.01, "a probability for each sample"),
        (8.0 * MASK - 4, "a signal"),
        (find_peaks(MASK * 1.0), r"find_peaks\(...\)\[0\]"),
        (BEATS / FS, "record of 10 s.*not seconds"),
        (BEATS // FS, "not seconds"),
        ([0.25, 0.75], "not seconds"),
        (BEATS * 2, "the record has 5000 samples.*500 Hz"),
        (BEATS + 0.5, "Round them"),
        ([np.nan], "NaN"),
        (None, "`return` missing"),
        (np.ones((2, 30)), r"shaped \(2, 30\)"),
        ((BEATS, BEATS[1:]), "tuple that is no array"),
        ({"beats": BEATS}, "a dict"),
        (Extraction(MASK), "a mask"),
        (Extraction(BEATS, confidence=[1, 1]), "23 beats but 2 confidences"),
        (Extraction(BEATS, confidence=np.linspace(0, 80, 23)), "confidences from 0 to 80"),
    ],
)
def test_what_is_not_beats_is_named(returned, message):
    with pytest.raises(InputError, match=message):
        checked_result(returned, LENGTH, FS)


@given(st.sets(st.integers(0, LENGTH // 100 - 1)), st.sampled_from([list, tuple, np.float32, np.vstack]))
def test_any_series_of_samples_is_taken(hundreds, form):
    beats = [100 * one for one in hundreds]
    found = checked_result(form(beats) if beats else [], LENGTH, FS)
    assert (found.fetal_beats.tolist(), found.fetal_detected) == (sorted(beats), bool(beats))
    assert np.isnan(found.confidence).sum() == len(beats)


def test_an_extraction_needs_only_beats_and_without_any_detects_nothing():
    found = checked_result(Extraction([900, 400], confidence=[0.9, 0.4]), LENGTH, FS)
    assert (found.fetal_beats.tolist(), found.confidence.tolist()) == ([400, 900], [0.4, 0.9])
    assert not checked_result(Extraction([]), LENGTH, FS).fetal_detected


class Fixed:
    def __init__(self, at=100):
        self.at = at

    def predict(self, signals, fs):
        signals[:] = 0
        return [self.at]


@pytest.mark.parametrize(
    ("method", "params"), [(Fixed, {"at": 300}), (Fixed(300), {}), (Fixed(300).predict, {})]
)
def test_a_class_an_object_and_its_method_run_alike_on_a_copy(method, params):
    signals = np.ones((2, LENGTH))
    assert own_extract(method, signals, FS, params).fetal_beats.tolist() == [300]
    assert (method_name(method), signals.all()) == ("Fixed", True)
