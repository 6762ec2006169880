"""The reports that give each baseline its best setting, on tables that can be worked out by hand."""

import numpy as np
import pandas as pd
import pytest

from fecgbench.datasets.synthetic import Synthetic
from fecgbench.errors import InputError
from fecgbench.methods.extraction import extract
from fecgbench.report import ablation, fetal_size, rhythms, trade_off, waveform
from fecgbench.report.strips import Variant, gives_verdict
from fecgbench.report.style import without_figures

VARIANT = "proposed(rhythm_penalty=10)"
SCORES = {
    "format_version": 2, "tp": 90, "fn": 10, "early_beats": 0, "early_kept": 0, "pauses": 0, "pauses_kept": 0,
    "invented": 1, "overlapped_beats": 20, "overlapped_found": 10,
}  # fmt: skip


@pytest.fixture
def transplanted(tidy):
    """Three methods, of which `matched` alone has a verdict and trusts none of its invented beats."""

    def build(scores, **setting):
        levels = {"matched": 90, "proposed": 80, VARIANT: 70}
        table = tidy(levels, records=3, n_channels=4, dataset="transplant", **setting)
        table = table.assign(**SCORES | scores, f1=table["method"].map(levels))
        own = table["method"] == "matched"
        trusted = {f"trusted_{name}": table[name].where(own) for name in ("early_kept", "pauses_kept")}
        return table.assign(own_verdict=own, trusted_invented=np.where(own, 0, np.nan), **trusted)

    return build


@pytest.fixture
def by_rhythm(transplanted):
    parts = {
        "steady": {},
        "bigeminy": {"early_beats": 30, "early_kept": 30},
        "dropped": {"pauses": 5, "pauses_kept": 1},
        "complete_block": {"invented": 50},
    }
    return pd.concat([transplanted(scores, rhythm=name) for name, scores in parts.items()], ignore_index=True)


def cells(path, stub):
    """The cells of each Markdown row that starts so."""
    rows = (line.strip("| ").split(" | ") for line in path.read_text("utf-8").splitlines())
    return [row[1:] for row in rows if row[0] == stub]


def test_heart_block_stands_apart_and_only_an_own_verdict_is_trusted(by_rhythm, tmp_path):
    with without_figures():
        metrics = rhythms.write(by_rhythm, tmp_path)
    assert metrics["invented_per_1000/proposed"] == 10
    assert metrics["heart_block/invented_per_1000/proposed"] == 500
    others, events, block = cells(tmp_path / "rhythms.md", "Su et al.")
    assert (others[2:4], events[:4], block[2:4]) == (["10.0", "–"], ["60", "100", "20", "–"], ["500.0", "–"])
    others, events, _ = cells(tmp_path / "rhythms.md", "Matched‡")
    assert (others[3], events[3]) == ("0.0", "60")


def test_the_pooled_share_and_the_mean_by_subject_have_names_of_their_own(by_rhythm, tmp_path):
    with without_figures():
        metrics = rhythms.write(by_rhythm, tmp_path)
    others, events, _ = cells(tmp_path / "rhythms.md", "Su et al.")
    assert (metrics["kept_percent/proposed"], others[5]) == (round(100 * 31 / 35, 2), "89")
    assert (metrics["early_and_pauses/kept_percent_by_subject/proposed"], events[0]) == (60, "60")


@pytest.mark.parametrize("kept", [["steady", "complete_block"], ["complete_block"], ["dropped"]])
def test_any_choice_of_rhythms_can_be_reported(by_rhythm, tmp_path, kept):
    with without_figures():
        metrics = rhythms.write(by_rhythm[by_rhythm["rhythm"].isin(kept)], tmp_path)
    assert ("heart_block/f1/proposed" in metrics) == ("complete_block" in kept)


def test_a_method_without_a_verdict_has_no_false_fetuses(transplanted, tmp_path):
    table = pd.concat(transplanted({"fetal_detected": True}, size=size) for size in (0, 1))
    with without_figures():
        fetal_size.write(table.reset_index(drop=True), tmp_path)
    assert cells(tmp_path / "fetal_size.md", "Matched‡") == [["90.0", "100.0"]]
    assert cells(tmp_path / "fetal_size.md", "Su et al.") == [["80.0", "–"]]


def test_the_trade_off_weighs_rhythms_alike(by_rhythm, tmp_path):
    by_rhythm.loc[(by_rhythm["method"] == VARIANT) & (by_rhythm["rhythm"] == "dropped"), "pauses_kept"] = 4
    metrics = trade_off.write(by_rhythm, tmp_path)
    kept = "early_and_pauses/kept_percent_by_subject"
    assert [metrics[f"{kept}/{method}"] for method in ("proposed", VARIANT)] == [60, 90]
    assert [metrics[f"steady_f1/{method}"] for method in ("proposed", VARIANT)] == [80, 70]
    assert (tmp_path / "trade_off.png").exists()
    with pytest.raises(InputError, match="with steady"):
        trade_off.write(by_rhythm[by_rhythm["rhythm"] != "steady"], tmp_path)


def test_a_failed_waveform_is_silence_and_a_method_without_one_is_left_out(
    transplanted, tmp_path, unrendered
):
    waves = {"ser_clear_db": 12.0, "ser_overlapped_db": 9.0}
    parts = [transplanted(waves | {"ser_db": db}, shape_change=change) for change, db in ((0, 9.0), (1, 6.0))]
    table = pd.concat(parts, ignore_index=True)
    failed = (table["method"] == "proposed") & (table["record"] == "a01")
    table.loc[failed | (table["method"] == VARIANT), ["ser_db", *waves]] = np.nan
    assert waveform.write(table, tmp_path) == {
        "ser_db/shape_change_0/matched": 9, "ser_db/shape_change_0/proposed": 6,
        "ser_db/shape_change_1/matched": 6, "ser_db/shape_change_1/proposed": 4,
    }  # fmt: skip
    assert cells(tmp_path / "overlap.md", "Matched‡")[0][:5] == ["100.0", "50.0", "12.0", "9.0", "3.0"]
    with pytest.raises(InputError, match="needs a grid"):
        waveform.write(table.drop(columns="shape_change"), tmp_path)


def test_the_ablation_corrects_for_its_switches_alone(tidy, tmp_path):
    table = tidy({"matched": 90, "rounds=0": 89, "twins=false": 70, "proposed": 60}).assign(**SCORES)
    with without_figures():
        ablation.write(table, tmp_path)
    tests = pd.read_csv(tmp_path / "ablation.csv", index_col="method")
    assert tests.loc["twins=false", "difference"] == pytest.approx(-20, abs=1.5)
    assert tests.loc["twins=false", "p_holm"] == pytest.approx(2 * tests.loc["twins=false", "p"], rel=1e-4)
    assert tests.loc["twins=false", ["wins", "ties", "losses"]].tolist() == [0, 0, 8]
    with pytest.raises(InputError, match="variants"):
        ablation.write(table[table["method"] == "matched"], tmp_path)


def test_a_report_gets_a_methods_own_beats_and_no_lent_verdict():
    leads = Synthetic(seconds=10).load("s01").recording.signals[:2]
    variant = Variant.of({"name": "varanini", "median_beat": True})
    found, lent = variant.extract(leads, 1000), extract(leads, 1000, "varanini", {"median_beat": True})
    assert variant.label == "varanini(median_beat=true)"
    np.testing.assert_array_equal(found.fetal_ecg, lent.fetal_ecg)
    assert gives_verdict(lent) and not gives_verdict(found)


@pytest.mark.parametrize("option", ["propsed", {"name": "proposed", "neighbours": 40}, {"voters": 3}])
def test_a_misspelt_method_is_refused(option):
    with pytest.raises(InputError):
        Variant.of(option)
