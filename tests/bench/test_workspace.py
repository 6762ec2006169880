"""What a user's code does to its process stays with that code."""

import sys
import warnings
from pathlib import Path

import numpy as np
import pytest

import fecgbench
from fecgbench.bench.settings.methods import own_method
from fecgbench.errors import InputError

SIGNALS = np.zeros((1, 10_000))
HERE = "from pathlib import Path\nHERE = Path(__file__).parent\n"


def test_methods_in_two_folders_keep_their_own_files_of_the_same_names(lab):
    for place, late_ms in (("a", 3), ("b", 8)):
        lab.write(f"{place}/utils.py", f"LATE = {late_ms}")
        lab.write(f"{place}/lib/later.py", f"LATE = {late_ms}")
        body = "    from lib import later\n    return [250 + utils.LATE + later.LATE]"
        lab.write(f"{place}/mine.py", f"import utils\ndef detect(x, fs):\n{body}")
        lab.write(f"{place}/{place}.yaml", "function: mine.py:detect")
    both = "method=[a/mine.py:detect,b/mine.py:detect,'my conf/a/a.yaml','my conf/b/b.yaml']"
    results = lab.grid(both, "records=1", "channels=[[1],[2]]")
    assert results.table.method.unique().tolist() == ["a.mine.detect", "b.mine.detect", "a", "b"]
    assert results.table.bias_ms.tolist() == [6, 6, 16, 16] * 2
    assert not [text for text in results.warnings if "Not cached" in text]


def test_a_default_path_is_watched_and_a_given_name_arrives_as_a_path(lab):
    lab.write("late.py", f"{HERE}def late(x, fs, file=HERE / 'ms.txt'):\n    return [int(file.read_text())]")
    identities = set()
    for sample in (257, 259):
        lab.write("ms.txt", str(sample))
        identities.add(lab.plan("method=late.py:late").methods[0].identity())
    assert len(identities) == 2
    lab.write("other.txt", "300")
    (method,) = lab.plan("method=late.py:late", "method.file=other.txt").methods
    assert method(SIGNALS, 1000).fetal_beats.tolist() == [300]


def test_a_file_that_the_code_opens_by_itself_is_watched(lab):
    lab.write("late.py", f"{HERE}MS = int((HERE / 'ms.txt').read_text())\nlate = lambda x, fs: [250 + MS]")
    settings = ("method=late.py:late", "records=1", "channels=[1]")
    for delay_ms in (7, 9):
        lab.write("ms.txt", str(delay_ms))
        assert lab.grid(*settings).table.bias_ms.tolist() == [delay_ms]
    assert lab.inline(*settings).from_cache == 1


def test_a_scripts_folder_and_filters_hold_for_its_calls_alone(lab):
    lab.write("code/ms.txt", "7")
    lab.write(
        "code/script.py",
        "import os, warnings\nos.chdir(os.path.dirname(__file__))\nwarnings.filterwarnings('ignore')\n"
        "def detect(x, fs):\n    warnings.warn('hidden')\n    ms = int(open('ms.txt').read())\n"
        "    os.chdir('/')\n    return [250 + ms]",
    )
    filters = list(warnings.filters)
    _, method = own_method("my conf/code/script.py:detect")
    assert [method(SIGNALS, 1000).fetal_beats[0] for _ in range(2)] == [257, 257]
    assert (Path.cwd(), warnings.filters) == (lab.folder, filters)


def test_a_function_may_take_a_command_and_is_told_of_a_name_that_it_cannot_get(lab):
    lab.write("wrap.py", "def detect(x, fs, command='a', name='db4'):\n    return [300 + len(command)]")
    with pytest.warns(UserWarning, match="detect has a parameter `name`"):
        methods = lab.plan("method=wrap.py:detect", "method.command=[xy,xyz]").methods
    assert [one(SIGNALS, 1000).fetal_beats[0] for one in methods] == [302, 303]


def test_sys_exit_in_a_method_is_an_error_of_analyse():
    signals = np.random.default_rng(0).normal(size=(1, 2000))
    with pytest.raises(InputError, match=r"SystemExit\(\), as sys.exit does \(test_workspace.py, line"):
        fecgbench.analyse(signals, fs=250, method=lambda signals, fs: sys.exit(), jobs=1)


def test_a_file_inside_a_package_is_loaded_and_a_dotted_name_is_refused(lab):
    lab.write("pack/peaks.py", "def detect(x, fs):\n    return [300]")
    lab.write("pack/top.py", "from .peaks import detect")
    assert own_method("my conf/pack/top.py:detect")[1](SIGNALS, 1000).fetal_beats.tolist() == [300]
    lab.write("v1.2.py", "")
    with pytest.raises(InputError, match=r"Rename v1\.2"):
        own_method("my conf/v1.2.py:detect")
