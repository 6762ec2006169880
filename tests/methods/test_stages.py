"""Any canceller with any detector, from Python."""

from functools import cache

import numpy as np
import pytest

from fecgbench import InputError, SignalWarning, analyse, cancel_mother, detect_fetus, extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.dsp.cycles import rebuild
from fecgbench.methods.paper.templates import scaled_template
from fecgbench.methods.registry import CANCELLERS, DETECTORS

FS = 500


@cache
def case(snr_db=25):
    return Synthetic(seconds=12, fs=FS, ratio=0.3, snr_db=snr_db).load("s01")


def leads(snr_db=25):
    return case(snr_db).recording.signals[:2]


@cache
def cancelled():
    return cancel_mother(leads(), FS, "ts_c")


def f1(true, found):
    return score_beats(true, found, FS, 50).f1


def subtract_template(lead, fs, maternal_beats):
    return lead - rebuild(lead, maternal_beats, scaled_template)


@pytest.mark.parametrize("canceller", ["ts_c", subtract_template])
@pytest.mark.parametrize("snr_db", [25, 0])
def test_a_canceller_with_the_papers_detector_gives_exactly_its_methods_beats(canceller, snr_db):
    whole, staged = (
        extract(leads(snr_db), FS, "ts_c"),
        extract(leads(snr_db), FS, "stages", {"canceller": canceller}),
    )
    assert staged.fetal_beats.tolist() == whole.fetal_beats.tolist()
    assert staged.maternal_beats.tolist() == whole.maternal_beats.tolist()


@pytest.mark.parametrize("canceller", CANCELLERS)
def test_every_canceller_takes_the_mother_off_and_leaves_the_fetus(canceller):
    rest = cancel_mother(leads()[0], FS, canceller)
    left = np.median(np.abs(rest.residuals[0, case().maternal_beats]))
    assert f1(case().maternal_beats, rest.maternal_beats) > 95
    assert left < 0.15 * np.abs(case().maternal_ecg[0]).max()
    assert f1(case().fetal_beats, detect_fetus(rest.residuals, FS, rest.maternal_beats, "matched")) > 90


@pytest.mark.parametrize("detector", DETECTORS)
def test_every_detector_finds_the_fetus_in_residuals_of_any_unit(detector):
    rest = cancelled()
    found = detect_fetus(rest.residuals, FS, rest.maternal_beats, detector)
    assert f1(case().fetal_beats, found) > 90
    assert f1(found, detect_fetus(1e-6 * rest.residuals, FS, rest.maternal_beats, detector)) == 100
    assert f1(case().fetal_beats, detect_fetus(case().fetal_ecg[0], FS, [], detector)) > 90


def test_residuals_are_in_the_callers_unit_and_a_dead_channel_keeps_its_place():
    with pytest.warns(SignalWarning, match="Channel 2 is flat"):
        rest = cancel_mother(1000 * np.insert(leads(), 1, 0, axis=0), FS, "ts_c")
    assert not rest.residuals[1].any()
    assert rest.residuals[[0, 2]] / 1000 == pytest.approx(cancelled().residuals, abs=0.01)


def test_users_stages_get_what_built_in_ones_do_and_their_own_parameters():
    seen = {}

    def cancel(lead, fs, maternal_beats, voters=0):
        seen["canceller"] = fs, voters
        residual = subtract_template(lead, fs, maternal_beats)
        lead[:], maternal_beats[:] = 0, 0  # It must not reach the next stage.
        return residual

    def find(residuals, fs, maternal_beats, **others):
        seen["detector"] = residuals, maternal_beats, others
        return [1000, 2000]

    found = extract(leads(), FS, "stages", {"canceller": cancel, "detector": find, "voters": -7, "k": 1})
    residuals, maternal_beats, others = seen["detector"]
    assert (seen["canceller"], others, found.fetal_beats.tolist()) == ((1000, -7), {"k": 1}, [500, 1000])
    extract(leads(), FS, "stages", {"canceller": "ts_c", "detector": find})
    assert maternal_beats.tolist() == seen["detector"][1].tolist()
    assert residuals == pytest.approx(seen["detector"][0])


def test_a_long_recording_can_be_analysed_in_stages():
    params = {"canceller": "ts_c", "detector": "matched"}
    assert (
        f1(case().fetal_beats, analyse(leads(), fs=FS, method="stages", params=params).beats["sample"]) > 90
    )


@pytest.mark.parametrize(
    ("canceller", "params", "message"),
    [
        ("jade", {}, "Unknown canceller 'jade'.*ts_c"),
        ("ts_c", {"rank": 2}, "no parameter 'rank'"),
        ("ts_c", {"second_pass": False}, "no parameter 'second_pass'"),
        ("svd_top1", {"rank": 0}, "rank is 0"),
        (lambda lead, fs: lead, {}, "must take .samples, fs, maternal_beats."),
        (lambda lead, fs, beats: None, {}, "is a `return` missing"),
        (lambda lead, fs, beats: lead[1:], {}, "one array of 12000 numbers"),
        (lambda lead, fs, beats: lead * np.nan, {}, "NaN"),
    ],
)
def test_a_canceller_that_cannot_be_used_is_refused_with_the_cause(canceller, params, message):
    with pytest.raises(InputError, match=message):
        cancel_mother(leads()[0], FS, canceller, params)


@pytest.mark.parametrize(
    ("maternal_beats", "detector", "message"),
    [
        ([], "proposed", "Unknown detector 'proposed'.*paper"),
        ([0.5, 1.3], "paper", "whole numbers"),
        ([10, 10**6], "paper", "from 0 to 5999"),
        ([], lambda residuals, fs, beats: np.arange(1, 12.0) + 0.5, "not seconds"),
    ],
)
def test_a_detector_or_beats_that_cannot_be_used_are_refused(maternal_beats, detector, message):
    with pytest.raises(InputError, match=message):
        detect_fetus(cancelled().residuals, FS, maternal_beats, detector)
