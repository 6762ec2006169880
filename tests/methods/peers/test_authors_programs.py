"""Our versions of published methods, held against the beats that their authors' programs found."""

from pathlib import Path

import pandas as pd
import pytest

import fecgbench

RESULTS = Path(__file__).parents[3] / "results" / "authors" / "programs.csv"


@pytest.mark.usefixtures("data_dir")
@pytest.mark.filterwarnings("error::fecgbench.errors.SignalWarning")
def test_our_varanini_scores_as_the_authors_program_does_in_each_record(tmp_path):
    table = fecgbench.run(
        dataset="cinc2013", records=["a01", "a02", "a06", "a35"], method=["varanini", "varanini_program"],
        channels=4, out=tmp_path, mlflow=False, report=None, engine={"workers": 1},
    )  # fmt: skip
    f1 = table.pivot(index="record", columns="method", values="f1")
    assert f1.count().tolist() == [4, 4] and not table["error"].any()
    assert (f1["varanini"] - f1["varanini_program"]).abs().max() < 3


def test_over_all_of_set_a_our_versions_stay_near_the_programs():
    numbers = pd.read_csv(RESULTS, index_col="program")
    as_first_measured = {"varanini_program": 98.2, "behar_program": 93.8, "su_program": 74.9}
    assert numbers["program_f1"].to_dict() == pytest.approx(as_first_measured, abs=0.05)
    gain = numbers["our_f1"] - numbers["program_f1"]
    assert abs(gain["varanini_program"]) < 0.5
    assert 0 < gain["su_program"] < 5  # docs/claims.md says how much of this is explained.
