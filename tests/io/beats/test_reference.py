"""Beats that are taken as true must be one heart's, and fit their recording."""

import numpy as np
import pandas as pd
import pytest

from fecgbench import InputError, Recording, SignalWarning, score
from fecgbench.io.beats.reference import read_fitting_beats, read_labels

pytestmark = pytest.mark.filterwarnings("error::fecgbench.SignalWarning")
FS, LENGTH = 1000, 20_000
BEATS = np.arange(300, LENGTH, 430)
CORRECTIONS = """sample,time_s,kind,start_s,stop_s,corrections_version
355,0.355000,beat,,,2
794,0.794000,beat,,,2
,,unreadable,0.944,6.410,2
6560,6.560000,beat,,,2
,,doubtful,6.710,7.290,2
7001,7.001000,beat,,,2
7440,7.440000,beat,,,2
"""


def table(**columns):
    return pd.DataFrame(columns)


def noise(length=LENGTH, fs=FS, beats=()):
    """A lead of noise, with a complex at each of the beats."""
    lead = np.random.default_rng(0).normal(size=length)
    for beat in beats:
        lead[beat - 10 : beat + 11] += 4 * np.hanning(21)
    return Recording(lead[None], fs, ("Abd1",))


@pytest.mark.parametrize(
    "rr_ms",
    [
        [200],
        [430],
        [1400],
        [430, 430, 250, 610],
        [430] * 9 + [1700],
        [430] * 9 + [230] * 9,
        [380] * 9 + [1250] * 9,
    ],
)
def test_any_fetal_rhythm_is_taken_without_a_word(rr_ms):
    beats = np.cumsum(rr_ms * 100)
    beats = beats[beats < LENGTH]
    samples, unlabelled_s = read_labels(table(sample=beats), noise())
    assert (samples.tolist(), unlabelled_s) == (beats.tolist(), ())


@pytest.mark.parametrize(
    ("beats", "cause"),
    [
        (BEATS // 4, "faster than any fetal heart"),
        (BEATS // 2, "lower sampling rate"),
        (BEATS * 2, "beyond the end"),
        (np.pad(BEATS, (0, 30)), "padded with zeros"),
        (np.pad(BEATS, (30, 0)), "padded with zeros"),
        (np.pad(BEATS, (0, 2), "edge"), "twice"),
        (np.sort(np.r_[BEATS, 100:LENGTH:740]), "mix several hearts"),
        (BEATS[:0], "no beats"),
    ],
)
def test_labels_that_do_not_fit_are_refused_with_the_cause(beats, cause):
    with pytest.raises(InputError, match=cause):
        read_labels(table(sample=beats), noise())


def test_beats_that_are_called_the_mothers_are_no_labels_but_can_be_scored():
    with pytest.raises(InputError, match="the mother's"):
        read_labels(table(mqrs=BEATS), noise())
    assert score(table(mqrs=BEATS), BEATS, FS).f1[0] == 100


def test_the_leads_show_a_nearby_rate_or_a_shift():
    assert read_labels(BEATS, noise(beats=BEATS))[0].tolist() == BEATS.tolist()
    with pytest.raises(InputError, match="count samples at 1000 Hz, and not at 1024 Hz"):
        read_labels(np.rint(BEATS / 1.024), noise(fs=1024, beats=BEATS))
    with pytest.warns(SignalWarning, match=r"shifted.* (8|9|10)\d ms before the labels"):
        read_labels(BEATS + 95, noise(beats=BEATS))


def test_a_rare_double_mark_is_a_warning_in_labels_but_is_refused_in_given_beats():
    beats = np.sort([*range(300, 60_000, 430), 341])
    with pytest.warns(SignalWarning, match="twice"):
        assert read_labels(beats, noise(60_000))[0].tolist() == beats.tolist()
    with pytest.warns(SignalWarning, match="twice"):
        assert score(beats, beats, FS).f1[0] == 100
    with pytest.raises(InputError, match="twice"):
        read_fitting_beats(beats, FS, 60_000)


@pytest.mark.parametrize("gap_ms", [(0, 6000), (5000, 12_000), (14_000, LENGTH)])
def test_time_without_labels_is_not_scored(gap_ms):
    is_lost = (gap_ms[0] < BEATS) & (gap_ms[1] > BEATS)
    with pytest.warns(SignalWarning, match="has no labels from"):
        _, [(start_s, stop_s)] = read_labels(BEATS[~is_lost], noise())
    assert ((start_s < BEATS / FS) & (stop_s > BEATS / FS)).tolist() == is_lost.tolist()


def test_times_on_the_recordings_own_clock():
    assert read_labels(table(time_s=BEATS / FS + 3600), noise(), start_s=3600)[0].tolist() == BEATS.tolist()
    assert read_labels(table(time_s=BEATS / FS), noise(), start_s=3600)[0].tolist() == BEATS.tolist()
    with pytest.warns(SignalWarning, match="subtract 0.25 s"):
        read_labels(table(time_s=BEATS[:-1] / FS + 0.25), noise(), start_s=0.25)


@pytest.mark.parametrize("text", [CORRECTIONS, CORRECTIONS.replace(",", ";").replace(".", ",")])
def test_corrected_beats_bring_their_stretches(tmp_path, text):
    (path := tmp_path / "beats.csv").write_text(text, encoding="utf-8")
    marked = read_fitting_beats(path, FS, 7600)
    assert marked.samples.tolist() == [355, 794, 6560, 7001, 7440]
    assert (marked.unreadable_s, marked.doubtful_s) == (((0.944, 6.41),), ((6.71, 7.29),))
    samples, unlabelled_s = read_labels(path, noise(7600))
    assert (samples.tolist(), unlabelled_s) == ([355, 794, 6560, 7440], ((0.944, 6.41), (6.71, 7.29)))
    assert score(path, [355, 794, 3000, 6560, 7100, 7440], FS).f1[0] == 100


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("unreadable", "noisy", "line 4"),
        ("6.410", "0.5", "line 4"),
        (",2\n", ",3\n", "later version"),
        ("7001,", "x,", "line 7"),
    ],
)
def test_a_spoilt_file_of_corrections_is_refused(tmp_path, old, new, cause):
    (path := tmp_path / "beats.csv").write_text(CORRECTIONS.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        read_fitting_beats(path, FS, 7600)


def test_score_doubts_its_reference_but_not_a_bad_detector():
    assert score(BEATS, np.sort(np.r_[BEATS, BEATS + 20]), FS).fp[0] == len(BEATS)
    with pytest.warns(SignalWarning, match="26 detections count as false"):
        score(BEATS[:19], BEATS, FS)
    with pytest.raises(InputError, match="another clock"):
        score(BEATS / FS, BEATS / FS + 43_200.5)
