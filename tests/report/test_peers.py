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
    assert means(tmp_path) == {"matched": 100, "varanini": 97.83, "powermf": 95.04}
    assert not (tmp_path / "peers_paired.csv").exists()


def test_the_peers_scores_give_their_published_means_and_paired_tests(table, tmp_path, data_dir):
    if not (data_dir / PEERS_FILE).is_file():
        pytest.skip(f"needs {PEERS_FILE} in the data folder")
    write_peers(table, tmp_path, str(data_dir))
    assert means(tmp_path) == {"matched": 100, "varanini": 97.83, "powermf": 95.04}
    tests = pd.read_csv(tmp_path / "peers_paired.csv").query("measure == 'f1'")
    assert tests["difference"].tolist() == pytest.approx([2.17, 4.96], abs=0.005)


def test_a_run_scored_otherwise_is_not_set_beside_them(table, tmp_path):
    write_peers(table.assign(protocol="paper"), tmp_path, str(tmp_path))
    assert not list(tmp_path.iterdir())
