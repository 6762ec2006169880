"""Every request here goes to a server that the test starts on loopback."""

import hashlib
import json
import threading
from collections import defaultdict
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from types import SimpleNamespace

import edfio
import numpy as np
import pytest
import wfdb

from fecgbench.bench.digest import files_digest
from fecgbench.cli.main import main
from fecgbench.datasets import download as downloads
from fecgbench.datasets.store import database_dir, database_files
from fecgbench.errors import InputError

NOISE = {
    f"{r}.{suffix}": f"{r} {suffix} ".encode() * 50 for r in ("bw", "em", "ma") for suffix in ("hea", "dat")
}
NOW_S = 1_000_000_000  # 01:46:40 on 9 September 2001.


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.rsplit("1.0.0/", 1)[-1]
        self.server.asked.append(name)
        fault = self.server.faults[name].pop(0) if self.server.faults[name] else None
        body = self.server.files.get(self.path)
        if fault == "silent":
            self.rfile.read()  # Until the client gives up.
            return
        if isinstance(fault, tuple):
            self.send_response(fault[0])
            self.send_header("Retry-After", fault[1])
            self.end_headers()
            return
        if body is None or isinstance(fault, int):
            self.send_error(fault or 404)
            return
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write({"cut": body[: len(body) // 2], "corrupt": body[::-1], None: body}[fault])

    def log_message(self, *_):
        pass


class Mirror(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/files"
        self.files, self.asked, self.faults, self.pauses = {}, [], defaultdict(list), []

    def publish(self, project, files):
        listing = "".join(f"{hashlib.sha256(body).hexdigest()} {name}\n" for name, body in files.items())
        for name, body in {**files, "SHA256SUMS.txt": listing.encode()}.items():
            self.files[f"/files/{project}/1.0.0/{name}"] = body

    def publish_without_checksums(self, project, files):
        self.publish(project, files)
        del self.files[f"/files/{project}/1.0.0/SHA256SUMS.txt"]


@pytest.fixture(autouse=True)
def mirror(monkeypatch, tmp_path):
    with Mirror() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setattr(downloads, "DEFAULT_BASE_URL", f"{server.url}/default")
        monkeypatch.setenv(downloads.URL_VARIABLE, server.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("FECGBENCH_DATA", str(tmp_path / "data"))
        clock = SimpleNamespace(sleep=server.pauses.append, time=lambda: NOW_S)
        monkeypatch.setattr(downloads, "time", clock)
        server.publish("nstdb", {**NOISE, "118e06.dat": b"unused", "old/bw.hea": b"unused"})
        yield server
        server.shutdown()


def stored(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != "SHA256SUMS.txt")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def state(name, capsys):
    capsys.readouterr()
    assert main(["data", "list"]) == 0
    return next(line for line in capsys.readouterr().out.splitlines() if line.startswith(name))


def test_only_the_needed_files_are_fetched_and_only_once(mirror, capsys):
    assert "absent" in state("nstdb", capsys)
    assert main(["data", "download", "nstdb"]) == 0
    assert stored(database_dir("nstdb")) == NOISE
    assert "complete, 3 of 3 records, checksums right" in state("nstdb", capsys)
    mirror.asked.clear()
    downloads.download("nstdb")
    assert mirror.asked == ["SHA256SUMS.txt"]


def test_ptb_is_cut_down_to_its_healthy_controls(mirror):
    files = {f"patient{n}/s{n}.{suffix}": b"x" for n in (1, 2) for suffix in ("hea", "dat", "xyz")}
    mirror.publish("ptbdb", {**files, "CONTROLS": b"patient2/s2\n"})
    assert set(stored(downloads.download("ptbdb"))) == {"CONTROLS", *(f for f in files if "2" in f)}


@pytest.mark.parametrize("fault", ["cut", "corrupt", 503])
def test_a_passing_fault_is_retried(mirror, fault):
    mirror.faults["em.dat"] = [fault, fault]
    assert stored(downloads.download("nstdb")) == NOISE
    assert mirror.asked.count("em.dat") == 3


@pytest.mark.filterwarnings("ignore:For em.dat")
@pytest.mark.parametrize(
    ("status", "header", "pause_s"),
    [(429, "17", 17), (503, "Sun, 09 Sep 2001 01:47:10 GMT", 30), (429, "soon", 1), (429, "-5", 1)],
)
def test_a_pause_that_the_server_asks_for_is_kept(mirror, status, header, pause_s):
    mirror.faults["em.dat"] = [(status, header)]
    assert stored(downloads.download("nstdb")) == NOISE
    assert mirror.pauses == [pause_s]


@pytest.mark.parametrize(
    ("fault", "message", "tries"),
    [
        (429, r"4 times \(the server answers 429 Too Many Requests", 4),
        ((429, "3600"), "429.* again in 3600 s", 1),
        ("silent", "no answer for 0.1 s", 4),
    ],
)
def test_a_server_that_will_not_serve_is_left_alone_and_quoted(mirror, monkeypatch, fault, message, tries):
    if fault == "silent":
        monkeypatch.setattr(downloads, "TIMEOUT_S", 0.1)
    mirror.faults["SHA256SUMS.txt"] = [fault] * 9
    with pytest.raises(InputError, match=message):
        downloads.download("nstdb")
    assert len(mirror.pauses) == tries - 1


@pytest.mark.parametrize("place", ["", "silesia_b2/"])
def test_silesia_b2_is_converted_to_the_files_that_the_results_came_from(data_dir, mirror, place, capsys):
    if not (source := data_dir / "silesia_b2_source").is_dir():
        pytest.skip("needs the public copy's MATLAB files in silesia_b2_source")
    mirror.files |= {f"/files/{place}{name}": body for name, body in stored(source).items()}
    assert main(["data", "download", "silesia_b2"]) == 0
    committed = json.loads((Path(__file__).parents[2] / "results/data/silesia_b2.json").read_bytes())
    assert files_digest(database_files("silesia_b2"))["sha256"] == committed["sha256"]

    (database_dir("silesia_b2") / "b2_r11.fqrs").write_bytes(bytes(2))
    assert "wrong checksums: b2_r11.fqrs" in state("silesia_b2", capsys)
    mirror.asked.clear()
    downloads.download("silesia_b2")
    assert all("/r11/" in path for path in mirror.asked)
    assert "complete, 7 of 7 records, checksums right" in state("silesia_b2", capsys)


def test_a_copy_of_silesia_b2_that_is_not_the_pinned_one_is_refused(mirror, tmp_path):
    mirror.files["/files/r2/aECG_1.mat"] = b"another"
    with pytest.raises(InputError, match=r"r2/aECG_1\.mat arrived with a wrong checksum"):
        downloads.download("silesia_b2")
    assert not list(tmp_path.iterdir())


def test_after_a_broken_connection_the_next_run_goes_on_from_there(mirror, capsys):
    mirror.faults["em.dat"] = ["cut"] * (downloads.RETRIES + 1)
    assert main(["data", "download", "nstdb"]) == 2
    assert "em.dat failed" in capsys.readouterr().err
    assert set(stored(database_dir("nstdb"))) == {"bw.hea", "bw.dat", "em.hea"}
    assert "partial, 1 of 3" in state("nstdb", capsys)
    mirror.asked.clear()
    assert stored(downloads.download("nstdb")) == NOISE
    assert mirror.asked == ["SHA256SUMS.txt", "em.dat", "ma.hea", "ma.dat"]


@pytest.mark.parametrize(("fault", "cause", "tries"), [("corrupt", "wrong checksum", 4), (404, "404", 1)])
def test_a_file_that_cannot_be_had_is_named_and_the_rest_arrive(mirror, fault, cause, tries):
    mirror.faults["bw.dat"] = [fault] * 9
    with pytest.raises(InputError, match=cause) as error:
        downloads.download("nstdb")
    assert "bw.dat" in str(error.value)
    assert mirror.asked.count("bw.dat") == tries
    assert set(stored(database_dir("nstdb"))) == set(NOISE) - {"bw.dat"}


def test_a_copy_unpacked_by_hand_is_found_checked_and_repaired_in_place(tmp_path, capsys):
    copy = downloads.download("nstdb").rename(tmp_path / "data/mit-bih-noise-stress-test-database-1.0.0")
    (copy / "ma.dat").write_bytes(b"cut short")
    assert database_dir("nstdb") == copy
    assert "wrong checksums: ma.dat" in state("nstdb", capsys)
    assert stored(downloads.download("nstdb")) == stored(copy) == NOISE


def test_names_in_a_listing_stay_inside_the_folder(mirror, tmp_path):
    strays = ["../ARR_02", "x/../../ARR_03", f"{tmp_path}/ARR_04", "..\\ARR_05"]
    mirror.publish(
        "nifeadb", {f"{r}.{suffix}": b"x" for r in ("ARR_01", *strays) for suffix in ("hea", "dat")}
    )
    downloads.download("nifeadb")
    assert set(stored(tmp_path)) == {"data/nifeadb/ARR_01.hea", "data/nifeadb/ARR_01.dat"}


def test_a_wrong_address_is_explained_and_leaves_nothing(mirror, tmp_path, capsys):
    assert main(["data", "download", "nstdb", "--base-url", f"{mirror.url}/elsewhere"]) == 2
    assert "404" in capsys.readouterr().err
    mirror.files["/files/nstdb/1.0.0/SHA256SUMS.txt"] = b"<html>Please log in</html>"
    with pytest.raises(InputError, match="lists none of the records"):
        downloads.download("nstdb")
    with pytest.raises(InputError, match="must start with"):
        downloads.download("nstdb", base_url="")
    assert not list(tmp_path.iterdir())


@pytest.fixture
def records(tmp_path_factory):
    """The files of WFDB records with the given names."""

    def written(*names, annotations=None):
        folder = tmp_path_factory.mktemp("served")
        samples = np.random.default_rng(0).normal(size=(400, 2))
        for name in names:
            place, stem = (folder / name).parent, (folder / name).name
            place.mkdir(exist_ok=True)
            wfdb.wrsamp(stem, 250, ["mV"] * 2, ["a", "b"], samples, fmt=["16"] * 2, write_dir=str(place))
            if annotations:
                wfdb.wrann(stem, annotations, np.array([50, 150]), ["N"] * 2, write_dir=str(place))
        return stored(folder)

    return written


@pytest.mark.parametrize(("listing", "line"), [("RECORDS", b"set-a/a02\r\n"), ("set-a/RECORDS", b"a02\n")])
def test_without_checksums_the_servers_records_are_fetched_once(mirror, records, listing, line, capsys):
    files = records("set-a/a02", annotations="fqrs")
    mirror.publish_without_checksums("challenge-2013", {**files, listing: line + b"../a03\nset-b/b01\n"})
    assert stored(downloads.download("cinc2013")) == files
    assert "1 of 75 records, whole by their headers" in state("cinc2013", capsys)
    mirror.asked.clear()
    downloads.download("cinc2013")
    assert not set(mirror.asked) & set(files)


def test_without_any_list_known_names_are_fetched_and_checked_by_their_headers(mirror, records, capsys):
    files = records("bw", "em", "ma")
    mirror.publish_without_checksums("nstdb", files)
    mirror.faults["bw.dat"], mirror.faults["em.dat"] = ["corrupt"], ["corrupt"] * (downloads.RETRIES + 1)
    with pytest.raises(InputError, match=r"em\.dat arrived damaged"):
        downloads.download("nstdb")
    assert set(stored(database_dir("nstdb"))) == {"bw.hea", "bw.dat", "ma.hea", "ma.dat"}
    (database_dir("nstdb") / "ma.dat").write_bytes(b"\1" + files["ma.dat"][1:])
    assert "wrong checksums: ma.dat" in state("nstdb", capsys)
    assert stored(downloads.download("nstdb")) == files


@pytest.mark.parametrize("cut", [None, "r01.edf", "r01.edf.qrs"])
def test_without_checksums_edf_and_annotations_must_reach_their_ends(mirror, records, cut):
    edf = edfio.Edf([edfio.EdfSignal(np.arange(300.0), 100)]).to_bytes()
    files = {"r01.edf": edf, "r01.edf.qrs": records("r01", annotations="qrs")["r01.qrs"]}
    served = {name: body[:-2] if name == cut else body for name, body in files.items()}
    mirror.publish_without_checksums("adfecgdb", {**served, "RECORDS": b"r01.edf\n"})
    if cut:
        with pytest.raises(InputError, match=f"{cut} arrived damaged"):
            downloads.download("adfecgdb")
    else:
        assert stored(downloads.download("adfecgdb")) == files


def test_a_database_whose_names_follow_no_rule_needs_a_list():
    with pytest.raises(InputError, match="nor a RECORDS there lists the records"):
        downloads.download("qtdb")
