"""What `extract` refuses, and what it mends. These steps come before any method, so one stands for all."""

import numpy as np
import pytest

from fecgbench import extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.errors import InputError, SignalWarning

FS = 250
NOISE = np.random.default_rng(0).normal(size=(2, 10 * FS))
BAD_SIGNALS = {
    "zeros": (np.zeros_like(NOISE), "Every channel is flat"),
    "a constant": (np.full(10 * FS, 7), "Every channel is flat"),
    "all NaN": (NOISE * np.nan, r"Every channel is missing \(NaN\)"),
    "all masked": (np.ma.masked_all(NOISE.shape), "Every channel is missing"),
    "a second among NaN": (np.pad(NOISE[0, :FS], 5 * FS, constant_values=np.nan), "missing"),
    "too short": (NOISE[:, : 2 * FS], "too short: 500 samples at 250 Hz are 2 s; at least 5 s"),
    "too long": (np.zeros(3601 * FS, np.int8), "too long.*at most 3600 s"),
    "transposed": (NOISE.T, r"\(2500, 2\), which looks transposed"),
    "a column": (NOISE[:1].T, "transposed"),
    "an empty list": ([], "empty"),
    "no samples": (NOISE[:, :0], "empty"),
    "no channels": (NOISE[:0], "empty"),
    "a number": (1.0, r"shape \(\)"),
    "three axes": (NOISE[None], r"shape \(1, 2, 2500\)"),
    "33 channels": (NOISE[[0] * 33], "33 channels; at most 32"),
    "ragged": ([NOISE[0], NOISE[1, 1:]], "equal length"),
    "infinite": (np.append(NOISE[0], np.inf), "infinite"),
    "complex": (NOISE * 1j, "complex128 values"),
    "a file's name": ("a01.hea", "real numbers"),
    "nothing": (None, "real numbers"),
}


@pytest.fixture(scope="module")
def case():
    return Synthetic(seconds=12, fs=FS, ratio=0.4, snr_db=25).load("s01")


@pytest.mark.parametrize("name", BAD_SIGNALS)
def test_unusable_signals_get_an_error_that_names_the_cause(name):
    signals, message = BAD_SIGNALS[name]
    with pytest.raises(InputError, match=message):
        extract(signals, FS, "proposed")


@pytest.mark.parametrize("fs", [0, -250, 0.004, 50, 1e6, np.nan, np.inf, None, "250", True, [250, 250]])
def test_an_impossible_rate_gets_an_error_that_names_the_range(fs):
    with pytest.raises(ValueError, match=r"fs is .*from 100 to 20000 Hz"):
        extract(NOISE, fs, "proposed")


@pytest.mark.parametrize(
    ("method", "params", "message"),
    [
        ("Proposed", {}, "Unknown method 'Proposed'. Choose from: .*proposed"),
        ("proposed", {"noise": 2}, "no parameter 'noise'. It has: .*noise_factor"),
        ("proposed", {"voters": 2.5}, "voters=2.5 is not allowed"),
        ("proposed", {"second_pass": "no"}, "second_pass='no' is not allowed"),
        ("proposed", {"noise_factor": np.nan}, "noise_factor=nan is not allowed"),
        ("proposed", {"mains_hz": 50}, r"give a value like \(50.0, 60.0\)"),
    ],
)
def test_a_wrong_method_or_parameter_is_named_with_what_is_allowed(method, params, message):
    with pytest.raises(InputError, match=message):
        extract(NOISE, FS, method, params)


@pytest.mark.parametrize(("value", "cause"), [(0, "flat"), (32767, "flat"), (np.nan, "missing")])
def test_a_dead_channel_gets_a_warning_and_changes_nothing(case, value, cause):
    leads = case.recording.signals[:2]
    with pytest.warns(SignalWarning, match=f"Channel 2 is {cause}"):
        result = extract(np.insert(leads, 1, value, axis=0), FS, "proposed")
    plain = extract(leads, FS, "proposed")
    np.testing.assert_array_equal(result.fetal_beats, plain.fetal_beats)
    np.testing.assert_array_equal(result.weights, np.insert(plain.weights, 1, 0))
    assert score_beats(case.fetal_beats, result.fetal_beats, FS, 50).f1 > 95


@pytest.mark.parametrize(
    "form",
    [
        pytest.param(lambda lead: (lead.tolist(), FS), id="a list"),
        pytest.param(lambda lead: ((lead / np.abs(lead).max() * 32767).astype(np.int16), FS), id="int16"),
        pytest.param(lambda lead: (lead, np.array([[FS]])), id="a MATLAB rate"),
        pytest.param(
            lambda lead: (np.ma.masked_array(lead, np.arange(len(lead)) % 99 == 0), FS), id="masked"
        ),
        pytest.param(lambda lead: (lead * 1e-30, FS), id="tiny"),
        pytest.param(lambda lead: (lead * 1e30, FS), id="huge"),
    ],
)
def test_other_forms_of_a_lead_are_taken(case, form):
    result = extract(*form(case.recording.signals[0]), "proposed")
    assert score_beats(case.fetal_beats, result.fetal_beats, FS, 50).f1 > 95
