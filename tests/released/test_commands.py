"""The commands in each release's manual still work, as they are typed there.

A command under `whole` is carried out. One under `planned` is a benchmark that takes from seconds to hours.
It is taken as far as its first extraction, by when its settings, code and data have all been checked. One
under `parsed` would download, serve or verify, so only its arguments are read.
"""

import shlex
import shutil
import signal
import sys
from argparse import ArgumentParser
from pathlib import Path

import edfio
import numpy as np
import pytest
import yaml

from fecgbench.cli.main import main
from fecgbench.datasets.synthetic import Synthetic

COMMANDS = {
    path.parent.name: yaml.safe_load(path.read_text(encoding="utf-8"))["commands"]
    for path in sorted(Path(__file__).parent.glob("*/promises.yaml"))
}
METHOD = """
import numpy as np
from scipy.signal import find_peaks

def detect(signals, fs, shortest_rr_s=0.3, low_hz=10.0):
    return find_peaks(np.abs(np.diff(signals[0])), distance=shortest_rr_s * fs)[0]
"""


def commands(kind):
    return [command for release in COMMANDS.values() for command in release.get(kind, ())]


def status_of(command):
    return main(shlex.split(command)[1:])


@pytest.fixture(scope="module")
def readers_files(tmp_path_factory):
    """The files that the manuals have their reader write, or take her to have."""
    folder = tmp_path_factory.mktemp("reader")
    (folder / "lab/method").mkdir(parents=True)
    (folder / "lab/method/mine.yaml").write_text("function: tallest.py:detect\n", encoding="utf-8")
    for name in ("lab/tallest.py", "mine.py"):
        (folder / name).write_text(METHOD, encoding="utf-8")
    case = Synthetic(seconds=10).load("s01")
    leads, beats = case.recording.signals, case.fetal_beats
    for name, lead in zip("abc", leads, strict=False):
        np.savetxt(folder / f"{name}.txt", lead, "%.2f")
    for name in ("reference.txt", "detected.csv", "r01_fqrs.csv"):
        np.savetxt(folder / name, beats, "%d")
    signals = [edfio.EdfSignal(lead, 1000, label=f"Abdomen_{row + 1}") for row, lead in enumerate(leads)]
    edfio.Edf(signals).write(folder / "r01.edf")
    assert main(["simulate", "--out", str(folder / "recordings"), "--seconds", "10"]) == 0
    shutil.rmtree(folder / "recordings/truth")
    # Planning lists the records of the Silesian archive, and reads none.
    (folder / "FOLDER").mkdir()
    for name in ("B2_abSignals_03.ecg", "B2_Fetal_R_03.txt"):
        (folder / "FOLDER" / name).touch()
    return folder


@pytest.fixture(autouse=True)
def working_folder(readers_files, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(readers_files, tmp_path / "work"))
    monkeypatch.setenv("FECGBENCH_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.setattr(sys, "path", list(sys.path))
    yield
    for name in ("mine", "tallest"):  # The next test has files of these names in another folder.
        sys.modules.pop(name, None)


@pytest.mark.parametrize("release", COMMANDS)
def test_a_releases_quick_commands_run_one_after_another(release, unrendered, capsys):
    for command in COMMANDS[release]["whole"]:
        assert status_of(command) == 0, f"{command}\n{capsys.readouterr().err}"


@pytest.mark.parametrize("command", commands("planned"))
def test_a_benchmark_gets_as_far_as_its_first_extraction(command, data_dir, monkeypatch, capsys):
    if "dataset=silesia " in command and "dataset.path" not in command:
        shutil.copytree("FOLDER", "data/silesia")
        monkeypatch.setenv("FECGBENCH_DATA", str(Path("data").absolute()))
    plans = []
    monkeypatch.setattr("fecgbench.cli.run_messages.run_and_print", lambda plan: plans.append(plan) or 0)
    assert status_of(command) == 0, capsys.readouterr().err
    (plan,) = plans
    assert plan.reports and all(records for grid in plan.grids() for _, records in grid.conditions)


@pytest.mark.parametrize("command", commands("parsed"))
def test_a_commands_arguments_are_understood(command, monkeypatch):
    class Understood(BaseException):
        pass

    def parse_and_stop(parser, *arguments):
        options = parse(parser, *arguments)
        if parser.prog != "fecgbench":
            raise Understood
        return options

    parse = ArgumentParser.parse_args
    monkeypatch.setattr(ArgumentParser, "parse_args", parse_and_stop)
    with pytest.raises(Understood):
        status_of(command)
