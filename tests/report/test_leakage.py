import pandas as pd
import pytest

from fecgbench.report.leakage import write_leakage


def test_gives_each_trainings_gain_over_the_reference_and_the_share_it_has_seen(tidy, tmp_path):
    table = pd.concat(tidy({"by record": 0, "by subject": 0}, n_channels=count) for count in (1, 4))
    table["in_sample"] = (table["method"] == "by record") & (table["record"] <= "a02")
    table["f1"] = 70.0 + table["n_channels"] + 20 * table["in_sample"]
    write_leakage(table, tmp_path, reference="by subject")

    numbers = pd.read_csv(tmp_path / "leakage.csv")
    assert numbers["f1"].tolist() == pytest.approx([76, 71, 79, 74])
    assert numbers["difference"].dropna().to_dict() == pytest.approx({0: 5, 2: 5})
    assert numbers["seen_percent"].tolist() == [25, 0, 25, 0]
    text = (tmp_path / "leakage.md").read_text(encoding="utf-8")
    assert "| 4 | by record‡ | 25 | 79.00 | +5.00 | 0.00 | +5.00 |" in text
    assert "one seed" in text and "rests on two of them: a01 and a02." in text
