import pandas as pd
import pytest

from fecgbench.report.peers import PEERS_FILE, write_peers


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


def test_the_peers_scores_give_their_published_means_and_paired_tests(table, tmp_path, data_dir):
    if not (data_dir / PEERS_FILE).is_file():
        pytest.skip(f"needs {PEERS_FILE} in the data folder")
    write_peers(table, tmp_path, str(data_dir))
    assert means(tmp_path) == {"matched": 100, "varanini_published": 97.83, "power_mf_published": 95.04}
    tests = pd.read_csv(tmp_path / "peers_paired.csv").query("measure == 'f1'")
    assert tests["difference"].tolist() == pytest.approx([2.17, 4.96], abs=0.005)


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
