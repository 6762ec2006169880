import pandas as pd
import pytest

from fecgbench.errors import InputError
from fecgbench.report.peers import PEERS_FILE, write_peers, write_programs, write_published


@pytest.fixture
def table(tidy):
    return tidy({"matched": 200}, records=75, n_channels=4, protocol="whole")


def means(folder):
    return pd.read_csv(folder / "peers.csv").set_index("method")["f1"].round(2).to_dict()


def test_without_the_peers_scores_their_published_means_stand_alone(table, tmp_path):
    table.loc[table["record"] == "a54", "f1"] = 0
    write_peers(table, tmp_path, str(tmp_path))
    assert means(tmp_path) == {"matched": 100, "varanini_published": 97.83, "power_mf_published": 95.04}
    assert not (tmp_path / "peers_paired.csv").exists()
    assert "only the published means are shown" in (tmp_path / "peers.md").read_text("utf-8")


def test_the_peers_scores_give_their_published_means_and_paired_tests(table, tmp_path, data_dir):
    if not (data_dir / PEERS_FILE).is_file():
        pytest.skip(f"needs {PEERS_FILE} in the data folder")
    write_peers(table, tmp_path, str(data_dir))
    assert means(tmp_path) == {"matched": 100, "varanini_published": 97.83, "power_mf_published": 95.04}
    tests = pd.read_csv(tmp_path / "peers_paired.csv").query("measure == 'f1'")
    assert tests["difference"].tolist() == pytest.approx([2.17, 4.96], abs=0.005)


def test_the_shipped_table_needs_no_file_of_scores(table, tmp_path):
    write_published(table, tmp_path)
    assert means(tmp_path)["varanini_published"] == 97.83
    assert not (tmp_path / "peers_paired.csv").exists()


def test_each_program_stands_beside_our_version_on_its_own_leads(tidy, tmp_path):
    four = tidy({"varanini": 0, "proposed": 0, "varanini_program": 0, "behar_program": 0}, n_channels=4)
    one = tidy({"proposed": 0, "su_program": 0}, n_channels=1).query(
        "method == 'proposed' or channels == '2'"
    )
    table = pd.concat([four, one], ignore_index=True)
    levels = {"varanini": 97, "varanini_program": 98, "behar_program": 90, "proposed": 10, "su_program": 75}
    table["f1"] = (
        table["method"].map(levels).mask((table["method"] == "proposed") & (table["channels"] == "2"), 79)
    )
    metrics = write_programs(table, tmp_path)
    assert metrics == {
        "f1_difference_by_subject/varanini_program": -1,
        "f1_difference_by_subject/su_program": 4,
    }
    assert "| 1+2+3+4 | 90.00 | – | – |" in (tmp_path / "programs.md").read_text("utf-8")
    with pytest.raises(InputError, match="needs one of"):
        write_programs(table[table["method"] == "proposed"], tmp_path)


def test_a_run_scored_otherwise_is_not_set_beside_them(table, tmp_path):
    write_peers(table.assign(protocol="paper"), tmp_path, str(tmp_path))
    assert not list(tmp_path.iterdir())


def test_our_versions_stand_beside_the_published_scores_record_by_record(tidy, tmp_path):
    (tmp_path / PEERS_FILE).parent.mkdir()
    (tmp_path / PEERS_FILE).write_text(
        "record,method,F1,MAE_ms\na02,varanini,0.9,5\na01,varanini,0.8,5\na01,powermf,0.7,5\na02,powermf,1,5\n",
        encoding="utf-8",
    )
    table = tidy({"varanini": 200, "power_mf": -200}, records=2, n_channels=4, protocol="whole")
    write_peers(table, tmp_path, str(tmp_path))
    assert means(tmp_path) == {
        "varanini": 100,
        "power_mf": 0,
        "varanini_published": 85,
        "power_mf_published": 85,
    }
    by_record = pd.read_csv(tmp_path / "peers_by_record.csv", index_col="record")
    assert by_record.loc["a01"].tolist() == [100, 80, 20, 0, 70, -70]
    assert by_record.loc["a02"].tolist() == [100, 90, 10, 0, 100, -100]
