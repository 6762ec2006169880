import os
import sys

import numpy as np
import pandas as pd
import pytest

from fecgbench.bench.work.cache import Cache, entry_key
from fecgbench.bench.work.entrants import BuiltIn, beats_alone
from fecgbench.bench.work.grid import run_grid
from fecgbench.bench.work.source import code_digest, import_closure
from fecgbench.cli.main import main
from fecgbench.methods.registry import METHOD_NAMES, module_name


def test_another_window_or_protocol_only_scores_again(lab):
    assert lab.grid("method.late_ms=20").from_cache == 0
    again = lab.grid("method.late_ms=20", "window_ms=10", "protocol=paper")
    assert (again.from_cache, len(lab.calls())) == (6, 6)
    assert set(again.table.fn) == {12}


def test_other_data_parameters_or_parameter_files_are_computed(lab):
    weights = lab.folder / "weights.bin"
    weights.write_bytes(b"1")
    lab.grid("method.weights_file=weights.bin")
    changed = lab.grid("-m", "method.weights_file=weights.bin", "dataset.height=1,2", "method.late_ms=0,1")
    assert (len(changed.table), changed.from_cache) == (24, 6)
    weights.write_bytes(b"2")
    assert lab.grid("method.weights_file=weights.bin").from_cache == 0


def test_editing_what_a_method_imports_invalidates_it_and_other_edits_do_not(lab):
    lab.grid()
    lab.edit("toy_reports.py", "qt", "pr")
    assert lab.grid().from_cache == 6
    lab.edit("toy_threshold.py", "0.5", "1.75")
    edited = lab.grid()
    assert (edited.from_cache, edited.table.tp.sum()) == (0, 0)


def test_code_edited_during_a_run_is_not_cached_under_the_old_key(lab):
    plan = lab.plan("dataset=spikes", "method=finder", "engine.workers=1")
    results = run_grid(plan, lambda done, total: done or lab.edit("toy_threshold.py", "0.5", "1.75"))
    assert "Not cached" in next(iter(results.warnings))
    assert plan.cache.usage() == (0, 0)


@pytest.mark.parametrize("name", METHOD_NAMES)
def test_a_built_in_key_covers_its_own_code_and_no_reports(name):
    files, libraries = import_closure(BuiltIn(name, name, {}).modules())
    assert {
        module_name(name),
        "fecgbench.methods.verdict",
        "fecgbench.dsp.sampling",
    } <= files.keys()
    assert "numpy" in libraries
    assert ("fecgbench.methods.matched.method" in files) == (name == "matched")
    assert not [one for one in files if one.split(".")[1:2] in (["report"], ["bench"], ["io"], ["datasets"])]


def test_a_function_that_calls_extract_depends_on_the_built_in_methods(lab):
    lab.write(
        "wrap.py", "import fecgbench\ndef wrap(x, fs):\n    return fecgbench.extract(x, fs, 'proposed')\n"
    )
    (entrant,) = lab.plan("method={name:wrap,function:wrap.wrap}").entrants
    assert "fecgbench.methods.paper.kernels.shrinkage" in import_closure(entrant.modules())[0]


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
    first = lab.grid().table
    emptied, cut, swapped, *_, good = sorted(lab.folder.glob("cache/*/*.npz"))
    emptied.write_bytes(b"")
    cut.write_bytes(cut.read_bytes()[:500])
    swapped.write_bytes(good.read_bytes())
    second = lab.grid()
    assert second.from_cache == 3
    pd.testing.assert_frame_equal(second.table, first)


def test_no_flipped_byte_changes_the_beats(tmp_path):
    cache, beats, key = Cache(tmp_path), np.arange(0, 9000, 450), "ab" * 32
    cache.store(key, beats_alone(beats), with_waves=False)
    (path,) = tmp_path.glob("*/*.npz")
    whole, refused = path.read_bytes(), 0
    for position in range(0, len(whole), 7):
        path.write_bytes(whole[:position] + bytes([whole[position] ^ 1]) + whole[position + 1 :])
        found = cache.load(key, with_waves=False)
        refused += found is None
        assert found is None or np.array_equal(found.fetal_beats, beats)
    assert refused > 100


def test_waveforms_are_kept_only_for_scorers_and_score_the_same(lab):
    lab.grid("method=chooser")
    assert Cache.at(None).usage()[1] < 6 * 5000
    fresh, cached = (lab.grid("method=chooser", "scorers=[toy_reports.peak]") for _ in range(2))
    assert (fresh.from_cache, cached.from_cache) == (0, 6)
    pd.testing.assert_frame_equal(fresh.table, cached.table, check_exact=True)


def test_the_cache_can_be_bypassed_and_need_not_be_writable(lab):
    lab.grid("cache.enabled=false")
    assert not (lab.folder / "cache").exists()
    results = lab.grid("cache.dir=calls.log")
    assert set(results.table.f1) == {100}
    assert "cannot be written" in next(iter(results.warnings))


def test_trim_keeps_the_last_used_and_clear_leaves_other_files(lab, capsys):
    cache = Cache.at(None)
    keys = [entry_key(np.zeros((1, 1)), fs, "") for fs in range(3)]
    for age, key in enumerate(keys):
        cache.store(key, beats_alone(np.arange(3)), with_waves=False)
        os.utime(next(cache.folder.glob(f"*/{key}.npz")), (age, age))
    cache.load(keys[0], with_waves=False)
    bystander = cache.folder / keys[0][:2] / "mine.npz"
    bystander.touch()
    assert main(["cache", "trim", "--max-gb", str(cache.usage()[1] * 0.7e-9)]) == 0
    assert [cache.load(key, with_waves=False) is not None for key in keys] == [True, False, True]
    assert main(["cache", "clear"]) == 0
    assert "0 entries, 0.0 MB" in capsys.readouterr().out
    assert bystander.exists()
    assert main(["cache", "trim"]) == 2
