"""What a clinician looks for in the waveform must survive the extraction."""

import numpy as np
import pytest

from fecgbench import extract
from fecgbench.analysis.delineation import average_beat, delineate_beats
from fecgbench.analysis.intervals import average_intervals, intervals
from fecgbench.datasets.semireal import SemiReal
from fecgbench.datasets.synthetic import Synthetic

pytestmark = pytest.mark.filterwarnings("ignore:The records on disk")


@pytest.fixture(params=["synthetic", "semireal"])
def case(request):
    if request.param == "synthetic":
        return Synthetic(seconds=57, ratio=0.25, snr_db=20, fetal_bpm=130).load("s01")
    dataset = SemiReal(ratio=0.25, snr_db=20, data_dir=str(request.getfixturevalue("data_dir")))
    return dataset.load(dataset.names()[0])


def reference_lead(case):
    """The lead with the tallest T wave, and its measures."""
    measures = [average_intervals(lead, 1000, case.fetal_beats) for lead in case.fetal_ecg]
    index = int(np.nanargmax([abs(measured["t_qrs"]) for measured in measures]))
    return index, measures[index]


def with_long_qt(case, share):
    """The ST segment and T wave stretched, and the quiet time after them squeezed."""
    qt_ms = reference_lead(case)[1]["qt_ms"]
    t_end, extra = qt_ms - 20, share * qt_ms
    new, old = (
        (case.fetal_beats[:, None] + [30, t_end + shift, t_end + extra + 30]).ravel() for shift in (extra, 0)
    )
    samples = np.arange(case.fetal_ecg.shape[1])
    source = samples + np.interp(samples, new, old - new)
    return np.array([np.interp(source, samples, lead) for lead in case.fetal_ecg])


def with_raised_st(case, share, beats):
    """A plateau from the QRS end into the T wave, as a share of the QRS height in the lead that is shown."""
    weights = extracted(case, case.fetal_ecg)[0].weights
    height = np.ptp(average_beat(weights @ case.fetal_ecg[:2], 1000, case.fetal_beats).samples)
    samples = np.arange(case.fetal_ecg.shape[1])
    plateau = np.interp(samples, (beats[:, None] + [12, 28, 110, 160]).ravel(), [0, 1, 1, 0] * len(beats))
    return case.fetal_ecg[:2] + share * height * np.outer(weights, plateau) / (weights @ weights)


def extracted(case, fetal_ecg):
    """The estimate, then the truth in the same combination of two leads, each with its beats."""
    result = extract((case.recording.signals - case.fetal_ecg)[:2] + fetal_ecg[:2], 1000, "matched")
    return (
        result,
        (result.fetal_ecg, 1000, result.fetal_beats),
        (result.weights @ fetal_ecg[:2], 1000, case.fetal_beats),
    )


def test_a_qt_longer_by_a_fifth_comes_through(case):
    result, estimate, truth = extracted(case, with_long_qt(case, 0.2))
    usual_ms = average_intervals(result.weights @ case.fetal_ecg[:2], 1000, case.fetal_beats)["qt_ms"]
    qt_ms = average_intervals(*estimate)["qt_ms"]
    assert qt_ms == pytest.approx(average_intervals(*truth)["qt_ms"], abs=5)
    assert qt_ms / usual_ms == pytest.approx(1.2, abs=0.04)


@pytest.mark.parametrize("share", [0.15, -0.15])
def test_a_shifted_st_segment_comes_through(case, share):
    result, estimate, truth = extracted(case, with_raised_st(case, share, case.fetal_beats))
    usual = result.weights @ case.fetal_ecg[:2]
    beats = case.fetal_beats[1:-1]

    def shift(ecg):
        """At fixed times, since a slurred Q wave can move the delineator's PQ level."""
        added = ecg - usual
        return np.mean(added[beats + 60] - added[beats - 40])

    assert shift(estimate[0]) == pytest.approx(shift(truth[0]), rel=0.1)
    level, usual_level = (average_intervals(ecg, 1000, beats)["st_level"] for ecg in (estimate[0], usual))
    assert (level - usual_level) / share > 0.5


@pytest.mark.parametrize("share", [0.15, -0.15])
def test_a_shifted_st_level_is_measured_as_in_the_truth(case, share):
    result, estimate, truth = extracted(case, with_raised_st(case, share, case.fetal_beats))
    usual = average_intervals(result.weights @ case.fetal_ecg[:2], 1000, case.fetal_beats)["st_level"]
    true, found = (average_intervals(*signal)["st_level"] - usual for signal in (truth, estimate))
    assert abs(true) > 0.05
    assert found == pytest.approx(true, rel=0.2)


def test_an_st_shift_that_begins_half_way_is_not_averaged_away(case):
    late = case.fetal_beats[len(case.fetal_beats) // 2 :]
    _, estimate, truth = extracted(case, with_raised_st(case, 0.15, late))

    def change(ecg, fs, beats):
        levels = intervals(delineate_beats(ecg, fs, beats))["st_level"]
        return np.nanmedian(levels[beats >= late[0]]) - np.nanmedian(levels[beats < late[0]])

    assert abs(change(*truth)) > 0.05
    assert change(*estimate) == pytest.approx(change(*truth), rel=0.3)
