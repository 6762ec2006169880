import numpy as np
import pytest

from fecgbench.datasets.synthetic import Synthetic
from fecgbench.io.source import array_source
from fecgbench.methods.faults import Fault, find_faults

FS = 500
NOISE = np.random.default_rng(0).normal(size=5 * FS)
DAMAGE = {
    "missing": (lambda x: x * np.nan, Fault.MISSING_SAMPLES),
    "flat": (lambda x: x * 0 + x.mean().round(), Fault.FLAT_SIGNAL),
    "flicker": (lambda x: NOISE.round().clip(-1, 1) / 10, Fault.FLAT_SIGNAL),
    "clipped": (lambda x: (100 * (x - np.median(x))).clip(-30, 30), Fault.CLIPPING),
    "at the rail": (lambda x: x * 0 + 900, Fault.CLIPPING),
    "hum": (lambda x: x + 3000 * np.sin(np.arange(len(x)) * 2 * np.pi * 50.1 / FS), Fault.ELECTRODE_LOSS),
    "whisper": (lambda x: NOISE / 2, Fault.ELECTRODE_LOSS),
}


@pytest.fixture
def lead():
    return Synthetic(seconds=30, fs=FS, snr_db=25).load("s01").recording.signals[:1].round(1)


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_fault_is_found_where_it_is_and_named(lead, damage):
    spoil, fault = DAMAGE[damage]
    lead[0, 10 * FS : 15 * FS] = spoil(lead[0, 10 * FS : 15 * FS])
    kinds = find_faults(array_source("", lead, FS)).kinds[0]
    assert kinds[20:30].tolist() == [fault] * 10
    assert not kinds[:19].any() and not kinds[31:].any()


def test_short_gaps_coarse_steps_and_a_change_of_gain_are_no_faults(lead):
    lead = (lead / 4).round()
    lead[0, 1000:1040] = lead[0, 2000:4000:2] = np.nan
    lead[0, 20 * FS :] *= 30
    assert not find_faults(array_source("", lead, FS)).kinds.any()


@pytest.mark.parametrize("filler", [0, 400])
def test_a_brief_dropout_that_is_filled_with_one_value_is_a_fault(lead, filler):
    lead[0, 5050:5150] = filler
    assert np.flatnonzero(find_faults(array_source("", lead, FS)).kinds[0]).tolist() == [20]


def test_a_noiseless_lead_may_rest_between_its_beats():
    phases = np.arange(30 * FS) / (0.8 * FS) % 1
    lead = (1000 * np.sin(10 * np.pi * phases) * (np.abs(phases - 0.5) < 0.4)).round()
    assert not find_faults(array_source("", lead[None], FS)).kinds.any()


def test_wild_samples_do_not_set_the_level_of_a_lead_in_hum(lead):
    lead = lead + 150 * np.sin(np.arange(30 * FS) * 2 * np.pi * 50.1 / FS)
    lead[0, [2000, 6000, 11_000]] = 50_000
    assert not find_faults(array_source("", lead, FS)).kinds.any()
