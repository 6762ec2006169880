import json

import numpy as np
import pandas as pd
import pytest

from fecgbench import InputError
from fecgbench.analysis.comparison import score
from fecgbench.cli.main import main
from fecgbench.io.wfdb_writing import write_annotations

BEATS = 100 + 215 * np.arange(20)
LATE = BEATS[:-2] + 10


@pytest.mark.parametrize(
    "detected",
    [
        LATE,
        LATE.tolist(),
        LATE[:, None] / 500,
        pd.Series(2 * LATE, name="time_ms"),
        pd.DataFrame({"sample": LATE, "time_s": LATE / 500, "rr_ms": np.nan, "confidence": 0.9}),
    ],
)
def test_arrays_and_tables_score_alike(detected):
    table = score(BEATS, detected, 500, window_ms=[10, 20])
    assert table[["window_ms", "tp", "fp", "fn"]].to_numpy().tolist() == [[10, 0, 18, 20], [20, 18, 0, 2]]
    assert table.bias_ms[1] == pytest.approx(20)


def test_it_gives_what_the_command_prints_at_the_rate_that_a_file_states(tmp_path, capsys):
    write_annotations(truth := tmp_path / "truth.fqrs", BEATS, 500)
    np.save(tmp_path / "late.npy", LATE)
    assert main(["score", str(truth), str(tmp_path / "late.npy"), "--json"]) == 0
    printed = pd.DataFrame(json.loads(capsys.readouterr().out)["scores"])
    pd.testing.assert_frame_equal(score(truth, LATE), printed, atol=1e-6)


@pytest.mark.parametrize("nothing", [[], pd.DataFrame(columns=["sample", "time_s"])])
def test_no_detections_score_zero(nothing):
    assert score(BEATS, nothing, 500)[["f1", "fn"]].to_numpy().tolist() == [[0, 20]]


@pytest.mark.parametrize(
    ("detected", "options", "cause"),
    [
        (LATE, {}, "fs= in Python"),
        (LATE, {"fs": 0}, "positive number"),
        (LATE, {"fs": 500, "window_ms": 5000}, "at most 1000"),
        (LATE, {"fs": 500, "unit": "ms"}, "must be one of"),
        ((LATE, {}), {"fs": 500}, "detected holds parts of unequal length"),
        (np.isin(np.arange(5000), LATE), {"fs": 500}, "detected is a mask"),
        (None, {"fs": 500}, "detected holds object"),
    ],
)
def test_mistakes_are_named(detected, options, cause):
    with pytest.raises(InputError, match=cause):
        score(BEATS, detected, **options)
