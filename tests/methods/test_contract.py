"""What every built-in method promises."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest
import yaml

from fecgbench import extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.dsp.filters import band_pass
from fecgbench.errors import InputError
from fecgbench.methods.registry import METHOD_NAMES, default_params

pytestmark = [
    pytest.mark.parametrize("method", METHOD_NAMES),
    pytest.mark.filterwarnings("error::RuntimeWarning"),
]

FS = 500
NOISE = np.random.default_rng(0).normal(size=(8, 5 * FS))
AWKWARD = {
    "noise": NOISE[0],
    "eight channels": NOISE,
    "a lead twice": NOISE[[0, 0]],
    "one spike": np.eye(1, 5 * FS, 700),
    "mostly flat": np.pad(NOISE[0], (0, 20 * FS)),
    "a tone": np.sin(np.arange(5 * FS) / 9),
}


@cache
def easy_case():
    case = Synthetic(seconds=15, fs=FS, ratio=0.4, snr_db=25).load("s01")
    # Each heart from one direction, so that two leads are enough for blind separation too.
    mother, fetus = np.outer([1, 0.7], case.maternal_ecg[0]), np.outer([0.5, -1], case.fetal_ecg[0])
    return case, mother, fetus, mother + fetus + 0.5 * np.random.default_rng(0).normal(size=mother.shape)


def assert_well_formed(result, channels, length):
    for beats in (result.fetal_beats, result.maternal_beats, *result.alternative_beats):
        assert beats.dtype == np.int64
        assert (np.diff(beats, prepend=-1, append=length) > 0).all()
    for wave in (result.fetal_ecg, result.maternal_ecg):
        assert wave.shape == (length,)
        assert np.isfinite(wave).all()
    assert result.weights.shape == (channels,)
    assert np.linalg.norm(result.weights) == pytest.approx(1)
    assert result.confidence.shape == result.fetal_beats.shape
    assert ((result.confidence >= 0) & (result.confidence <= 1)).all()


def test_separates_an_easy_case_in_the_callers_units(method):
    case, mother, fetus, leads = easy_case()
    result = extract(leads, FS, method)

    assert_well_formed(result, *leads.shape)
    assert result.fetal_detected is True
    assert score_beats(case.fetal_beats, result.fetal_beats, FS, 50).f1 > 95
    assert score_beats(case.maternal_beats, result.maternal_beats, FS, 50).f1 > 90
    parts = [result.weights @ fetus, result.fetal_ecg, result.weights @ mother, result.maternal_ecg]
    true_fetus, found_fetus, true_mother, found_mother = band_pass(np.array(parts), 10, 45, FS)
    assert np.std(found_fetus - true_fetus) < 0.7 * np.std(true_fetus)
    assert np.std(found_mother - true_mother) < 0.7 * np.std(true_fetus)


def test_repeats_itself_in_any_unit_and_leaves_its_input_alone(method):
    lead = easy_case()[3][1].copy()
    lead[1000:1005] = np.nan
    given = lead.copy()
    first, second = extract(given, FS, method), extract(given * 2.0**-20, FS, method)
    np.testing.assert_array_equal(given, lead)
    np.testing.assert_array_equal(first.fetal_beats, second.fetal_beats)
    np.testing.assert_array_equal(first.fetal_ecg * 2.0**-20, second.fetal_ecg)


@pytest.mark.parametrize("name", AWKWARD)
def test_gives_a_well_formed_result_for_awkward_input(method, name):
    leads = np.atleast_2d(AWKWARD[name])
    assert_well_formed(extract(leads, FS, method), *leads.shape)


def test_refuses_a_negative_value_of_any_number(method):
    for name, default in default_params(method).items():
        if type(default) in (int, float):
            with pytest.raises(InputError, match=name):
                extract(NOISE[0], FS, method, {name: -1})


def test_has_a_config_that_cites_its_source(method):
    config = yaml.safe_load(
        (Path(__file__).parents[2] / f"conf/method/{method}.yaml").read_text(encoding="utf-8")
    )
    assert config["name"] == method
    assert config["citation"]
