import numpy as np
import pytest

from fecgbench import analyse, extract
from fecgbench.cli.main import main
from fecgbench.datasets.synthetic import Synthetic

FS = 250


def leads(seconds, ratio=0):
    case = Synthetic(seconds=20, fs=FS, ratio=ratio, snr_db=25, maternal_bpm=75).load("s01")
    return case.recording.signals[:2, : seconds * FS].copy()


@pytest.mark.parametrize(("seconds", "cannot_tell"), [(9, True), (19, True), (20, False)])
def test_only_a_clip_of_20_s_can_show_that_there_is_no_fetus(seconds, cannot_tell):
    found = extract(leads(seconds), FS)
    assert (found.fetal_detected, found.cannot_tell) == (False, cannot_tell)


def test_a_short_clip_can_show_a_fetus():
    found = extract(leads(9, ratio=0.35), FS)
    assert (found.fetal_detected, found.cannot_tell) == (True, False)


def test_missing_samples_do_not_count_as_signal():
    signals = leads(20)
    signals[:, 12 * FS :] = np.nan
    assert extract(signals, FS).cannot_tell


@pytest.mark.parametrize("method", ["matched", lambda signals, fs: []])
@pytest.mark.parametrize(("seconds", "cannot_tell"), [(12, True), (20, False)])
def test_analyse_says_the_same_whatever_the_method(method, seconds, cannot_tell):
    summary = analyse(leads(seconds), fs=FS, method=method, jobs=1).summary
    assert (summary["cannot_tell"], summary["too_short_to_rule_out"]) == (cannot_tell, cannot_tell)


def test_the_command_says_why_it_cannot_tell(tmp_path, capsys):
    np.savez(tmp_path / "clip.npz", x=leads(12), fs=FS)
    assert main(["extract", str(tmp_path / "clip.npz"), "--out", str(tmp_path / "out")]) == 0
    said = capsys.readouterr().out
    assert "It cannot be told whether" in said and "only 12 s of usable signal" in said
    assert "probability" not in said


@pytest.mark.parametrize(("piece_s", "cannot_tell"), [(12, True), (22, False)])
def test_short_pieces_of_a_longer_recording_rule_nothing_out(piece_s, cannot_tell):
    signals = Synthetic(seconds=2 * piece_s + 5, fs=FS, ratio=0, snr_db=25).load("s01").recording.signals[:2]
    signals = signals.copy()
    signals[:, piece_s * FS : -piece_s * FS] = np.nan
    found = analyse(signals, fs=FS, jobs=1)
    assert (found.summary["cannot_tell"], "in short pieces" in repr(found)) == (cannot_tell, cannot_tell)
