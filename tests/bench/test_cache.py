import os
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from fecgbench.bench.cache import Cache, entry_key
from fecgbench.bench.code_hash import code_digest, import_closure
from fecgbench.bench.grid import run_grid
from fecgbench.bench.methods import BuiltIn
from fecgbench.bench.tasks import Extractor, pack, unpack
from fecgbench.cli.main import main
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.methods.registry import METHOD_NAMES, METHODS, module_name
from fecgbench.values import Extraction


def test_another_window_or_protocol_only_scores_again(lab):
    assert lab.grid("method.late_ms=20").from_cache == 0
    again = lab.inline("method.late_ms=20", "window_ms=10", "protocol=paper")
    assert (again.from_cache, len(lab.calls())) == (6, 6)
    assert set(again.table.fn) == {12}


def test_other_data_parameters_or_parameter_files_are_computed(lab):
    weights = lab.folder / "weights.bin"
    weights.write_bytes(b"1")
    lab.inline("method.weights_file=weights.bin")
    changed = lab.inline("-m", "method.weights_file=weights.bin", "dataset.height=1,2", "method.late_ms=0,1")
    assert (len(changed.table), changed.from_cache) == (24, 6)
    weights.write_bytes(b"2")
    assert lab.inline("method.weights_file=weights.bin").from_cache == 0


def test_editing_what_a_method_imports_invalidates_it_and_other_edits_do_not(lab):
    lab.inline()
    lab.edit("toy_reports.py", "qt", "pr")
    lab.edit("toy_threshold.py", "THRESHOLD = 0.5", '"""Why."""\n\nTHRESHOLD = (0.50)  # Half a spike.')
    assert lab.inline().from_cache == 6
    lab.edit("toy_threshold.py", "0.50", "1.75")
    edited = lab.inline()
    assert (edited.from_cache, edited.table.tp.sum()) == (0, 0)


def test_code_edited_during_a_run_is_not_cached_under_the_old_key(lab):
    plan = lab.plan("dataset=spikes", "method=finder", "engine.workers=1")
    results = run_grid(plan, lambda done, *_: done or lab.write("toy_threshold.py", "THRESHOLD = 1.75"))
    assert "Not cached" in next(iter(results.warnings))
    assert plan.cache.usage() == (0, 0)


def test_a_file_beside_the_yaml_is_found_and_watched(lab):
    lab.write("late.py", "def late(x, fs, delay='ms.txt'):\n    return [250 + int(open(delay).read())]\n")
    lab.write("method/late.yaml", "function: late.py:late")
    for delay_ms in (7, 9):
        lab.write("method/ms.txt", str(delay_ms))
        assert set(lab.inline("method=late").table.bias_ms) == {delay_ms}


@pytest.mark.parametrize(
    ("parameter", "value", "file"),
    [
        ("model_dir", "model", "model_dir + '/last/ms.txt'"),
        ("models", "[model/last/ms.txt]", "models[0]"),
        ("models", "{best: model/last/ms.txt}", "models['best']"),
    ],
)
def test_files_in_a_folder_or_a_list_are_watched(lab, parameter, value, file):
    lab.write("late.py", f"def late(x, fs, {parameter}):\n    return [250 + int(open({file}).read())]\n")
    lab.write("method/late.yaml", f"function: late.py:late\n{parameter}: {value}")
    for delay_ms in (7, 11):
        lab.write("model/last/ms.txt", str(delay_ms))
        assert set(lab.inline("method=late").table.bias_ms) == {delay_ms}
    assert lab.inline("method=late").from_cache == 6


@pytest.mark.parametrize("name", [name for name in METHOD_NAMES if name != "stream"])
def test_a_baseline_depends_on_nothing_of_matched(name):
    files, libraries = import_closure([module_name(name), "fecgbench.methods.preparation"])
    assert "numpy" in libraries
    assert any(".matched" in one for one in files) == (METHODS[name].family == "ours")
    if METHODS[name].family != "ours":
        assert not {f"fecgbench.methods.{step}" for step in ("registry", "extraction")} & files.keys()
    assert not [one for one in files if one.split(".")[1:2] in (["report"], ["bench"], ["io"], ["datasets"])]


class Edits:
    """Extracts with two built-in methods, as if lines had been added to our own files."""

    def __init__(self, folder, monkeypatch):
        self.cache, self.added = Cache(folder), {}
        self.signals = Synthetic(seconds=6).load("s01").recording.signals[:2]
        read = Path.read_bytes
        monkeypatch.setattr(Path, "read_bytes", lambda path: read(path) + self.added.get(path, b""))

    def add(self, module, line):
        self.added[import_closure([module])[0][module]] = line

    def recomputed(self):
        methods = [BuiltIn(name, name, {}) for name in ("matched", "ts_c")]
        extractors = {one.name: Extractor(one, one.identity(), self.cache, False) for one in methods}
        return [name for name, one in extractors.items() if not one.extract(self.signals, 1000).from_cache]


@pytest.fixture
def edits(tmp_path, monkeypatch):
    edits = Edits(tmp_path, monkeypatch)
    assert edits.recomputed() == ["matched", "ts_c"]
    return edits


def test_editing_a_comment_recomputes_nothing(edits):
    for module in ("values", "methods.preparation", "methods.matched.hearts", "methods.paper.templates"):
        edits.add(f"fecgbench.{module}", b'\n# A comment.\n"""A docstring."""\n')
    assert edits.recomputed() == []


def test_editing_matched_recomputes_only_matched(edits):
    for module in ("hearts", "primitives"):
        edits.add(f"fecgbench.methods.matched.{module}", b"EDITED = 1")
        assert edits.recomputed() == ["matched"]


def test_editing_the_preparation_recomputes_every_method(edits):
    edits.add("fecgbench.methods.preparation", b"EDITED = 1")
    assert edits.recomputed() == ["matched", "ts_c"]


def test_editing_the_reduction_changes_the_key_only_for_many_leads(edits):
    before = BuiltIn("ts_c", "ts_c", {}).identity()
    edits.add("fecgbench.methods.reduction", b"EDITED = 1")
    after = BuiltIn("ts_c", "ts_c", {}).identity()
    assert before.for_leads(8) == after.for_leads(8) and before.for_leads(9) != after.for_leads(9)


def test_every_field_of_an_extraction_survives_the_cache(tmp_path):
    given = {one.name: np.arange(2 + index) for index, one in enumerate(fields(Extraction))}
    given |= {
        "fetal_detected": False,
        "cannot_tell": True,
        "fetal_probability": 0.4,
        "alternative_beats": tuple(np.arange(n) for n in range(12)),
    }
    Cache(tmp_path).store("ab" * 32, pack(Extraction(**given), 0.5, with_waves=True))
    np.testing.assert_equal(vars(unpack(Cache(tmp_path).load("ab" * 32), with_waves=True)), given)


def test_a_wholly_cached_run_starts_no_worker_and_loads_no_numba(lab):
    settings = ["dataset=synthetic", "dataset.seconds=6", "method=matched", "records=1", "channels=[1,2]"]
    first = lab.inline(*settings).table
    script = f"""
import sys
from fecgbench.bench.settings.planning import make_plan
from fecgbench.bench.settings.request import parse_request
from fecgbench.bench.grid import run_grid
results = run_grid(make_plan(parse_request({settings})), lambda *progress: None)
print(results.from_cache, results.table.cpu_s[0], "numba" in sys.modules, "joblib" in sys.modules)
"""
    printed = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    assert first.cpu_s[0] > 0
    assert printed.split() == ["1", str(first.cpu_s[0]), "False", "False"]


def test_a_function_that_calls_extract_depends_on_the_built_in_methods(lab):
    lab.write(
        "wrap.py", "import fecgbench\ndef wrap(x, fs):\n    return fecgbench.extract(x, fs, 'proposed')\n"
    )
    (method,) = lab.plan("method={name:wrap,function:wrap.wrap}").methods
    assert "fecgbench.methods.paper.shrinkage" in import_closure(method.modules())[0]


def test_relative_and_late_imports_are_followed_without_running_them(lab):
    lab.write("pack/__init__.py", "raise SystemExit")
    lab.write("pack/top.py", "from .inner import deep\ndef f():\n    from . import late\n")
    lab.write("pack/inner/deep.py", "from ..base import X\nif TYPE_CHECKING:\n    import pack.typed\n")
    for name in ("late", "base", "typed"):
        lab.write(f"pack/{name}.py", "X = 1")
    sys.path.append(str(lab.conf))
    assert set(import_closure(["pack.top"])[0]) == {
        "pack",
        "pack.top",
        "pack.late",
        "pack.inner.deep",
        "pack.base",
    }
    before = code_digest(["pack.top"])
    lab.write("pack/base.py", "X = 2")
    assert code_digest(["pack.top"]) != before


def test_damaged_entries_are_computed_again(lab):
    first = lab.inline().table
    emptied, cut, swapped, *_, good = sorted(lab.folder.glob("cache/*/*.npz"))
    emptied.write_bytes(b"")
    cut.write_bytes(cut.read_bytes()[:500])
    swapped.write_bytes(good.read_bytes())
    second = lab.inline()
    assert second.from_cache == 3
    pd.testing.assert_frame_equal(second.table.drop(columns="cpu_s"), first.drop(columns="cpu_s"))


def test_no_flipped_byte_changes_the_beats(tmp_path):
    cache, beats, key = Cache(tmp_path), np.arange(0, 9000, 450), "ab" * 32
    cache.store(key, {"beats": beats})
    (path,) = tmp_path.glob("*/*.npz")
    whole, refused = path.read_bytes(), 0
    for position in range(0, len(whole), 7):
        path.write_bytes(whole[:position] + bytes([whole[position] ^ 1]) + whole[position + 1 :])
        found = cache.load(key)
        refused += found is None
        assert found is None or np.array_equal(found["beats"], beats)
    assert refused > 100


def test_waveforms_are_kept_only_for_scorers_and_score_the_same(lab):
    lab.inline("method=chooser")
    without_waves = Cache.at(None).usage()[1]
    fresh, cached = (lab.inline("method=chooser", "scorers=[toy_reports.peak]") for _ in range(2))
    assert (fresh.from_cache, cached.from_cache) == (0, 6)
    assert Cache.at(None).usage()[1] > 2 * without_waves
    pd.testing.assert_frame_equal(fresh.table, cached.table, check_exact=True)


def test_the_cache_can_be_bypassed_and_need_not_be_writable(lab):
    lab.inline("cache.enabled=false")
    assert not (lab.folder / "cache").exists()
    results = lab.inline("cache.dir=calls.log")
    assert set(results.table.f1) == {100}
    assert "cannot be written" in next(iter(results.warnings))


def test_trim_keeps_the_last_used_and_clear_leaves_other_files(lab, capsys):
    cache = Cache.at(None)
    keys = [entry_key(np.zeros((1, 1)), fs, "") for fs in range(3)]
    for age, key in enumerate(keys):
        cache.store(key, {"beats": np.arange(3)})
        os.utime(next(cache.folder.glob(f"*/{key}.npz")), (age, age))
    cache.load(keys[0])
    bystander = cache.folder / keys[0][:2] / "mine.npz"
    bystander.touch()
    assert main(["cache", "trim", "--max-gb", str(cache.usage()[1] * 0.7e-9)]) == 0
    assert [cache.load(key) is not None for key in keys] == [True, False, True]
    assert main(["cache", "clear"]) == 0
    assert "0 entries, 0.0 MB" in capsys.readouterr().out
    assert bystander.exists()
    assert main(["cache", "trim"]) == 2
