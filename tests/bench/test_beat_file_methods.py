"""Beat files enter only the cases that they were made for."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from fecgbench.bench.grid import check_entered, run_grid
from fecgbench.errors import InputError
from fecgbench.io.wfdb_writing import write_annotations

BEATS = np.arange(250, 10_000, 500)
THEIRS = "method={name:theirs,beats_dir:beats}"


def save(*names, beats=BEATS):
    Path("beats").mkdir(exist_ok=True)
    for name in names:
        np.savetxt(f"beats/{name}", beats, "%d")


def rows(lab, *settings):
    table = lab.grid(THEIRS, "engine=debug", *settings).table
    return list(zip(table.record, table.channels, table.tp, strict=True))


def test_a_plain_name_stands_for_all_leads_unless_the_run_or_a_setting_names_one_set(lab):
    save("t0.txt", "t1.txt")
    sizes = ("-m", "channels=1,2,3")
    assert rows(lab, *sizes) == [("t0", "1+2+3", 20), ("t1", "1+2+3", 20)]
    assert rows(lab, *sizes, "method.channels=[2]") == [("t0", "2", 20), ("t1", "2", 20)]
    assert rows(lab, "channels=[1,3]") == [("t0", "1+3", 20), ("t1", "1+3", 20)]
    assert rows(lab, "channels=[1,3]", "method.channels=all") == []


def test_names_state_their_leads_and_a_missing_file_is_a_row(lab):
    save("t0_1+3.txt", beats=BEATS[:5])
    write_annotations(Path("beats/t0.qrs"), BEATS, 1000)
    Path("beats/t0.hea").touch()
    results = lab.grid(THEIRS, "engine=debug", "channels=[[1,3],[1,2,3]]", "records=1")
    assert results.table.tp.tolist() == [5, 20]
    results = lab.grid(THEIRS)
    assert results.table.error.tolist() == ["", "beats has no t1_1+3.*."]
    assert any("no beat files for the channels 1+2, 2+3" in text for text in results.warnings)


def test_a_zipped_folder_that_counts_from_one(lab):
    save("t0.txt", "t1.txt", beats=BEATS + 1)
    shutil.make_archive("theirs", "zip", base_dir="beats")
    settings = (THEIRS, "engine=debug", "channels=all", "method.beats_dir=theirs.zip")
    assert lab.grid(*settings).table.mae_ms.tolist() == [1, 1]
    assert lab.grid(*settings, "method.first_sample=1").table.mae_ms.tolist() == [0, 0]


def test_files_enter_only_the_dataset_and_the_setting_that_they_were_made_for(lab):
    save("t0.txt", "t1.txt")
    swept = (THEIRS, "engine=debug", "channels=all", "dataset.height=[1,2]")
    assert lab.grid(*swept, "method.dataset={name:spikes,height:2}").table.height.tolist() == [2, 2]
    with pytest.raises(InputError, match="State the one that they were made for"):
        lab.grid(*swept)
    plan = lab.plan(*swept, "dataset=spikes", "method.dataset=cinc2013")
    with pytest.raises(InputError, match="its beat files are for cinc2013, channels all"):
        check_entered(plan, run_grid(plan, lambda *progress: None))


def test_a_shipped_experiment_does_not_lend_files_its_simulated_fetus_or_its_leads(lab):
    save("s00.txt")
    (method,) = lab.plan("experiment=rhythms", THEIRS).methods
    assert (method.dataset, method.leads) == (None, ())
    assert not method.fits("transplant", {}, is_simulated=True)


@pytest.mark.parametrize(
    ("setting", "message"),
    [("channels=2", "which leads"), ("first_sample=2", "0 or 1"), ("dataset=[a,b]", "give a name")],
)
def test_a_mistake_is_named(lab, setting, message):
    save("t0.txt")
    with pytest.raises(InputError, match=message):
        lab.plan(THEIRS, f"method.{setting}")
