import io
import json
import pickle
import warnings
from datetime import datetime, timedelta
from pathlib import Path

import edfio
import h5py
import numpy as np
import pytest
import wfdb
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook
from scipy.io import savemat, wavfile

from fecgbench import InputError, Recording, SignalWarning, read
from fecgbench.io.formats import parts_of, seems_a_recording
from fecgbench.io.reading import open_source, read_source
from fecgbench.io.wfdb_records import has_its_checksums
from fecgbench.io.wfdb_writing import write_annotations, write_signals

FS = 500
SIGNALS = np.random.default_rng(0).normal(0, 50, (2, 4 * FS))
NAMES = ("left", "right")


def save_wfdb(path, fmt="16"):
    wfdb.wrsamp(path.stem, FS, ["uV"] * 2, list(NAMES), SIGNALS.T, fmt=[fmt] * 2, write_dir=str(path.parent))


def save_edf(path):
    file, signal = (edfio.Bdf, edfio.BdfSignal) if path.suffix == ".bdf" else (edfio.Edf, edfio.EdfSignal)
    signals = [signal(row, FS, label=name) for row, name in zip(SIGNALS, NAMES, strict=True)]
    file(signals, annotations=[edfio.EdfAnnotation(1, None, "kick")]).write(path)


def save_matlab_73(path):
    with h5py.File(path, "w", userblock_size=512) as file:
        file["rec/ecg"], file["rec/Fs"] = SIGNALS.T, [[float(FS)]]
        for name in NAMES:
            file[f"#refs#/{name}"] = np.array([[ord(char)] for char in name], np.uint16)
            file[f"#refs#/{name}"].attrs["MATLAB_class"] = np.bytes_("char")
        file["rec/labels"] = np.array([[file[f"#refs#/{name}"].ref] for name in NAMES], h5py.ref_dtype)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def save_hdf5(path):
    with h5py.File(path, "w") as file:
        file["device/ecg"], file["device/motion/x"] = SIGNALS.T, np.zeros(40)
        file["device/ecg"].attrs["channel names"] = NAMES
        file["device"].attrs["Sampling Rate"], file["device/motion"].attrs["fs"] = "500 Hz", 10


def save_sheets(path):
    book = Workbook()
    book.active.append(["Sampling rate (Hz)", FS])
    sheet = book.create_sheet()
    for row in [["Ward 3"], [], list(NAMES), *SIGNALS.T.tolist()]:
        sheet.append(row)
    book.save(path)


def spike2(row):
    return {"title": NAMES[row], "interval": 1 / FS, "values": np.append(SIGNALS[row], [0] * row)}


SAVERS = {
    "wide.dat": save_wfdb,
    "packed.dat": lambda path: save_wfdb(path, "212"),
    "plus.edf": save_edf,
    "plus.bdf": save_edf,
    "flat.mat": lambda path: savemat(
        path, {"x": SIGNALS.T, "fs": FS, "labels": list(NAMES), "qrs": [5, 300]}
    ),
    "struct.mat": lambda path: savemat(
        path, {"rec": {"data": SIGNALS, "srate": FS, "names": np.array(NAMES, object)}}, do_compression=True
    ),
    "v4.mat": lambda path: savemat(path, {"left": SIGNALS[0], "right": SIGNALS[1], "Fs": FS}, format="4"),
    "v73.mat": save_matlab_73,
    "isi.mat": lambda path: savemat(
        path, {"data": SIGNALS.T, "labels": NAMES, "isi": 2.0, "isi_units": "ms", "start_sample": 0}
    ),
    "a struct each.mat": lambda path: savemat(path, {"Ch1": spike2(0), "Ch2": spike2(1)}),
    "attributes.h5": save_hdf5,
    "sheets.xlsx": save_sheets,
    "period.npz": lambda path: np.savez(path, x=SIGNALS, dt_ms=2, labels=NAMES),
    "named.npz": lambda path: np.savez(path, signals=SIGNALS, sampling_rate=FS, channel_names=NAMES),
    "timed.npz": lambda path: np.savez(path, t=np.arange(4 * FS) / FS, left=SIGNALS[0], right=SIGNALS[1]),
    "fields.npy": lambda path: np.save(
        path, np.rec.fromarrays([np.arange(4 * FS) * 2, *SIGNALS], names=["time_ms", *NAMES])
    ),
}


def saved(folder, name):
    SAVERS[name](folder / name)
    return folder / name


@pytest.mark.filterwarnings("error::fecgbench.SignalWarning")
@pytest.mark.parametrize("name", SAVERS)
def test_every_format_gives_the_same_recording_whole_and_in_pieces(tmp_path, name):
    recording = read(saved(tmp_path, name))
    assert (recording.fs, recording.channel_names) == (FS, NAMES)
    np.testing.assert_allclose(recording.signals, SIGNALS, atol=0.06)
    np.testing.assert_array_equal(
        open_source(tmp_path / name).read(333, 1201), recording.signals[:, 333:1201]
    )


@pytest.mark.parametrize("name", SAVERS)
def test_a_source_can_be_sent_to_another_process(tmp_path, name):
    source = open_source(saved(tmp_path, name))
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(source)).read(7, 900), source.read(7, 900))


@pytest.mark.parametrize("name", ["wide.dat", "packed.dat"])
def test_pieces_of_a_wfdb_record_are_wfdbs_own_samples(tmp_path, name):
    record = saved(tmp_path, name).with_suffix("")
    expected, source = wfdb.rdrecord(str(record)).p_signal.T, open_source(record)
    np.testing.assert_array_equal(
        source.select(source.channels[::-1]).read(333, 900), expected[::-1, 333:900]
    )


@pytest.mark.parametrize("kept_share", [0, 0.01, 0.7])
@pytest.mark.parametrize("name", SAVERS)
def test_a_file_cut_short_is_refused_where_it_must_be_whole(tmp_path, name, kept_share):
    content = (path := saved(tmp_path, name)).read_bytes()
    path.write_bytes(content[: int(kept_share * len(content))])
    with pytest.raises(InputError, match="truncated" if kept_share else "empty"):
        open_source(path, must_be_whole=True)


@pytest.mark.parametrize(
    ("name", "whole"), [("wide.dat", 1998), ("packed.dat", 1998), ("plus.edf", 1500), ("plus.bdf", 1500)]
)
def test_of_a_recording_that_was_cut_off_the_whole_part_is_read(tmp_path, name, whole):
    content = (path := saved(tmp_path, name)).read_bytes()
    path.write_bytes(content[:-5])
    with pytest.warns(SignalWarning, match="truncated"):
        np.testing.assert_allclose(read(path).signals, SIGNALS[:, :whole], atol=0.06)


def with_empty_signal(content):
    head, place = bytearray(content[:256]), 256
    head[184:192], head[252:256] = b"1280    ", b"4   "
    first = ["unused", "", "", "-1", "1", "-32768", "32767", "", "0", ""]
    for width, text in zip([16, 80, 8, 8, 8, 8, 8, 80, 8, 32], first, strict=True):
        head += text.ljust(width).encode() + content[place : place + 3 * width]
        place += 3 * width
    return bytes(head) + content[place:]


SLOPPY_HEADERS = {
    "decimal commas": lambda c: c[:256] + c[256:1024].replace(b".", b",") + c[1024:],
    "a duration with a comma": lambda c: c[:244] + b"1,000   " + c[252:],
    "zeros for spaces": lambda c: c[:1024].replace(b" ", b"\0") + c[1024:],
    "no count of records": lambda c: c[:236] + b" " * 8 + c[244:],
    "no date": lambda c: c[:168] + b"00:00:00  .  .  " + c[184:],
    "digital limits with a point": lambda c: c.replace(b"-32768  ", b"-32768.0"),
    "a signal without samples": with_empty_signal,
    "a wrong size": lambda c: c[:184] + b"256     " + c[192:],
    "a padded header": lambda c: c[:184] + b"1124    " + c[192:1024] + b" " * 100 + c[1024:],
}


@pytest.mark.filterwarnings("ignore:.*misstates the size")
@pytest.mark.parametrize("fault", SLOPPY_HEADERS)
def test_an_edf_with_a_sloppy_header(tmp_path, fault):
    content = (path := saved(tmp_path, "plus.edf")).read_bytes()
    path.write_bytes(SLOPPY_HEADERS[fault](content))
    recording = read(path)
    assert (recording.fs, recording.channel_names) == (FS, NAMES)
    np.testing.assert_allclose(recording.signals, SIGNALS, atol=0.01)


@pytest.mark.parametrize(
    ("name", "alias"),
    [("plus.edf", "x.csv"), ("flat.mat", "x.edf"), ("named.npz", "x.mat"), ("wide.dat", "x.npy")],
)
def test_a_mislabelled_file_is_refused(tmp_path, name, alias):
    with pytest.raises(InputError, match=r"mislabelled|zip archive"):
        read(saved(tmp_path, name).rename(tmp_path / alias))


@pytest.mark.parametrize("name", ["wide", "wide.hea", "wide.dat", "wide.fqrs"])
def test_a_wfdb_record_goes_by_any_of_its_names(tmp_path, name):
    (folder := tmp_path / "copy [2] é").mkdir()
    saved(folder, "wide.dat")
    write_annotations(folder / "wide.fqrs", np.array([5]), FS)
    assert read(folder / name).channel_names == NAMES


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("500 2000", "500 99999999999", "promises 99999999999 samples; it holds 2000"),
        ("2 500 2000", "3 500 2000", "promises 3 signals but describes 2"),
        ("2 500 2000", "2", "does not state its sampling rate"),
        ("500 2000", "0,5e3 2000", "not a WFDB header"),
        ("wide.dat", "gone.dat", "gone.dat, which is missing"),
        ("wide.dat", "../wide.dat", "outside its folder"),
        (".dat 16", ".dat 17", "unknown sample format 17"),
    ],
)
def test_a_wfdb_header_is_checked_against_its_files(tmp_path, old, new, cause):
    header = saved(tmp_path, "wide.dat").with_suffix(".hea")
    header.write_text(header.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        read_source(open_source(header, must_be_whole=True))


def test_a_wfdb_header_typed_by_hand(tmp_path):
    header = saved(tmp_path, "wide.dat").with_suffix(".hea")
    text = (
        header.read_text(encoding="utf-8")
        .replace("uV", "µV")
        .replace("500 2000", "500")
        .replace("left", "côté gauche")
    )
    header.write_text(text, encoding="utf-8-sig", newline="\r\n")
    recording = read(header)
    assert (recording.channel_names, recording.units) == (("côté gauche", "right"), ("µV", "µV"))
    np.testing.assert_allclose(recording.signals, SIGNALS, atol=0.01)


def test_a_wfdb_record_in_segments_with_a_pause(tmp_path):
    saved(tmp_path, "wide.dat")
    (tmp_path / "layout.hea").write_text(
        "layout 2 500 0\n" + "".join(f"~ 0 1/uV 16 0 0 0 0 {n}\n" for n in NAMES), encoding="utf-8"
    )
    (tmp_path / "all.hea").write_text(
        "all/4 2 500 4100\nlayout 0\nwide 2000\n~ 100\nwide 2000\n", encoding="utf-8"
    )
    expected = np.hstack([SIGNALS, np.full((2, 100), np.nan), SIGNALS])
    np.testing.assert_allclose(read(tmp_path / "all").signals, expected, atol=0.01)
    assert np.isnan(open_source(tmp_path / "all").read(2010, 2050)).all()


def test_a_slower_channel_is_raised_to_the_fastest_rate(tmp_path):
    def tone(fs):
        return np.sin(2 * np.pi * 7 * np.arange(6 * fs) / fs)

    edfio.Edf([edfio.EdfSignal(tone(fs), fs) for fs in (200, 500)]).write(tmp_path / "two.edf")
    source = open_source(tmp_path / "two.edf")
    assert (source.fs, source.select(source.channels[:1]).fs) == (500, 200)
    np.testing.assert_allclose(source.read(1000, 1777), [tone(500)[1000:1777]] * 2, atol=0.005)


def test_an_interrupted_edf_keeps_its_gap(tmp_path):
    content = (path := saved(tmp_path, "plus.edf")).read_bytes()
    for old, new in [(b"EDF+C", b"EDF+D"), (b"+3\x14\x14", b"+6\x14\x14"), (b"+2\x14\x14", b"+5\x14\x14")]:
        content = content.replace(old, new)
    path.write_bytes(content)
    expected = np.insert(SIGNALS, [2 * FS] * 3 * FS, np.nan, axis=1)
    np.testing.assert_allclose(read(path).signals, expected, atol=0.01)


def test_an_edf_that_holds_more_than_it_says_is_warned_of(tmp_path):
    content = (path := saved(tmp_path, "plus.edf")).read_bytes()
    path.write_bytes(content[:236] + b"3       " + content[244:])
    with pytest.warns(SignalWarning, match="holds 4 data records"):
        assert read(path).signals.shape == (2, 3 * FS)
    path.write_bytes(content[:236] + b"-1      " + content[244:])
    assert read(path).signals.shape == (2, 4 * FS)


@pytest.mark.parametrize("array", [SIGNALS, SIGNALS.T, SIGNALS.T[:, None], SIGNALS.astype(">f8")])
def test_an_array_may_lie_either_way_round_but_needs_a_rate(tmp_path, array):
    np.save(tmp_path / "x.npy", array)
    np.testing.assert_array_equal(read(tmp_path / "x.npy", fs=FS).signals, SIGNALS)
    with pytest.raises(InputError, match="--fs"):
        read(tmp_path / "x.npy")


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


@pytest.mark.parametrize("name", ["x.npy", "x.npz", "pickle.npy"])
def test_nothing_is_unpickled(tmp_path, name):
    objects, content = np.array([Trap(tmp_path / "sprung")]), io.BytesIO()
    {"x.npy": np.save, "x.npz": np.savez, "pickle.npy": lambda file, x: pickle.dump(x, file)}[name](
        content, objects
    )
    (tmp_path / name).write_bytes(content.getvalue())
    with pytest.raises(InputError, match=r"never unpickled|mislabelled"):
        read(tmp_path / name, fs=FS)
    assert not (tmp_path / "sprung").exists()


def test_a_small_file_that_unpacks_to_too_much_is_refused(tmp_path):
    with h5py.File(tmp_path / "x.mat", "w") as file:
        file.create_dataset("ecg", (10**9, 4), float, chunks=(1000, 4))
    with pytest.raises(InputError, match="too large"):
        read(tmp_path / "x.mat", fs=FS)


@given(scale=st.floats(1e-9, 1e9), fs=st.sampled_from([250, 999.5, 2048]))
def test_written_signals_read_back_with_wfdb(tmp_path_factory, scale, fs):
    record = tmp_path_factory.mktemp("written") / "out"
    signals = np.vstack([scale * SIGNALS, np.full(4 * FS, np.nan), np.zeros(4 * FS)])
    signals[0, 5:9] = np.nan
    write_signals(
        record, Recording(signals, fs, ("<script>", "=1+1", "two\nlines", "d"), ("µV", "mV", "", ""))
    )
    stored = wfdb.rdrecord(str(record))
    assert (stored.fs, stored.units) == (fs, ["uV", "mV", "NU", "NU"])
    assert stored.sig_name == ["<script>", "=1+1", "two lines", "d"]
    np.testing.assert_allclose(stored.p_signal.T, signals, atol=0.004 * scale)
    digital = wfdb.rdrecord(str(record), physical=False)
    assert digital.calc_checksum() == [checksum % 2**16 for checksum in digital.checksum]


def test_one_artefact_does_not_cost_a_long_record_its_resolution(tmp_path):
    signal = np.random.default_rng(0).normal(size=(1, 4_500_000))
    signal[0, 7] = 1e5
    write_signals(tmp_path / "long", Recording(signal, FS, ("a",)))
    assert np.abs(read(tmp_path / "long").signals - signal).max() < 1e-3


@pytest.mark.parametrize("beats", [[], [0, 400, 170_000_000]])
def test_written_beats_read_back_with_wfdb(tmp_path, beats):
    write_annotations(tmp_path / "out.fqrs", np.array(beats), FS)
    assert wfdb.rdann(str(tmp_path / "out"), "fqrs").sample.tolist() == beats


@pytest.mark.parametrize("fs", [500, 2048.0, 999.5])
def test_written_beats_are_the_bytes_that_wfdb_writes(tmp_path, fs):
    beats = np.cumsum([0, 1023, 1024, 0, 5, 70_000, 2**24 + 3])
    write_annotations(tmp_path / "ours.qrs", beats, fs)
    wfdb.wrann("theirs", "qrs", beats, symbol=["N"] * len(beats), fs=fs, write_dir=str(tmp_path))
    assert (tmp_path / "ours.qrs").read_bytes() == (tmp_path / "theirs.qrs").read_bytes()


def test_a_sound_card_recording(tmp_path):
    wavfile.write(tmp_path / "x.wav", FS, SIGNALS.T.astype(np.int16))
    recording = read(tmp_path / "x.wav")
    assert (recording.fs, recording.signals.tolist()) == (FS, SIGNALS.astype(np.int16).tolist())


def test_a_spreadsheet_with_times_of_day_and_an_empty_cell(tmp_path):
    book, expected = Workbook(), SIGNALS[:, :600].copy()
    expected[1, 9] = np.nan
    for number, row in enumerate(expected.T):
        stamp = datetime(2024, 3, 5, 23, 59, 59) + timedelta(seconds=number / FS)
        book.active.append([stamp, *(None if np.isnan(value) else value for value in row)])
    book.save(tmp_path / "x.xlsx")
    recording = read(tmp_path / "x.xlsx")
    assert recording.fs == FS
    np.testing.assert_allclose(recording.signals, expected)


def test_a_list_of_patients_in_a_folder_is_no_recording(tmp_path):
    book = Workbook()
    book.active.append(["r01", 38])
    book.save(tmp_path / "patients.xlsx")
    (tmp_path / "firmware.bin").write_bytes(bytes(range(256)))
    saved(tmp_path, "sheets.xlsx")
    assert [path.name for path in tmp_path.iterdir() if seems_a_recording(path)] == ["sheets.xlsx"]


def counting_record(folder, length, first_format):
    """The samples 0 to 2999, in frames of two signals."""
    np.arange(3000, dtype="<i2").tofile(folder / "m.dat")
    lines = [f"m 2 250 {length}", *(f"m.dat {fmt} 1/uV 16 0 0 0 0" for fmt in (first_format, "16"))]
    (folder / "m.hea").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder / "m.hea"


@pytest.mark.parametrize("length", ["1000", ""])
def test_a_faster_wfdb_signal_keeps_its_rate_whether_or_not_the_length_is_stated(tmp_path, length):
    recording = read(counting_record(tmp_path, length, "16x2"))
    assert recording.fs == 500
    assert recording.signals[0].tolist() == [n for n in range(3000) if n % 3 < 2]


def test_a_skewed_wfdb_record_that_is_cut_short_gives_its_whole_frames(tmp_path):
    with pytest.warns(SignalWarning, match="truncated"):
        signals = read(counting_record(tmp_path, 2000, "16:3")).signals
    assert signals.tolist() == [list(range(6, 3000, 2)), list(range(1, 2994, 2))]


@pytest.mark.parametrize(
    "line",
    ["500 0", "5e2 2000", "500. 2000 10:15:00 2024", "500/1000(0) 2000 25:61 0/0/0", "+500.0\t2000 # ok"],
)
def test_a_wfdb_record_line_as_the_c_library_reads_it(tmp_path, line):
    header = saved(tmp_path, "wide.dat").with_suffix(".hea")
    header.write_text(header.read_text("utf-8").replace("500 2000", line), encoding="utf-8")
    recording = read(header)
    assert recording.fs == FS
    np.testing.assert_allclose(recording.signals, SIGNALS, atol=0.01)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize("on_disk", ["señal+1.v2.dat", "sen\u0303al+1.v2.dat", "SEÑAL+1.V2.DAT"])
def test_a_wfdb_signal_file_may_have_any_name(tmp_path, on_disk, encoding):
    header = saved(tmp_path, "wide.dat").with_suffix(".hea")
    header.write_text(header.read_text("utf-8").replace("wide", "señal+1.v2"), encoding=encoding)
    (tmp_path / "wide.dat").rename(tmp_path / on_disk)
    np.testing.assert_allclose(read(header).signals, SIGNALS, atol=0.01)
    assert parts_of(header)[1].samefile(tmp_path / on_disk)


@pytest.mark.parametrize("code", [8, 16, 24, 32, 61, 80, 160, 212, 310, 311, 508, 516, 524])
def test_every_wfdb_sample_format_is_decoded_as_wfdb_does_it(tmp_path, code):
    rng = np.random.default_rng(code)
    if code > 500:
        stored = rng.integers(-128, 128, (600, 2))
        scales = {"adc_gain": [2, 3], "baseline": [5, -5], "write_dir": str(tmp_path)}
        wfdb.wrsamp("m", FS, ["uV"] * 2, list(NAMES), d_signal=stored, fmt=[str(code)] * 2, **scales)
    else:
        (tmp_path / "m.dat").write_bytes((rng.integers(0, 256, 5000, np.uint8) & 0xBE).tobytes())
        lines = [f"m.dat {code}+8 2.5(-3)/uV 12 0 7 0 0 {name}" for name in NAMES]
        (tmp_path / "m.hea").write_text("\n".join(["m 2 500 600", *lines]), encoding="utf-8")
    expected = wfdb.rdrecord(str(tmp_path / "m")).p_signal.T
    with warnings.catch_warnings(action="ignore"):  # The file is longer than its header says.
        source = open_source(tmp_path / "m.hea")
    for start, stop in [(0, 600), (1, 2), (302, 599)]:
        np.testing.assert_array_equal(source.read(start, stop), expected[:, start:stop])


def test_a_wfdb_checksum_shows_an_altered_sample(tmp_path):
    path = saved(tmp_path, "packed.dat")
    assert has_its_checksums(path)
    path.write_bytes(path.read_bytes()[:-3] + bytes(3))
    assert not has_its_checksums(path)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("x.json", '{"fs": 500, "ecg": [1.5, 2.5]}', "is JSON.*DataFrame"),
        ("x.txt", "[[1.5, 2.5], [3.5, 4.5]]", "is JSON"),
        (
            "x.vhdr",
            "Brain Vision Data Exchange Header File Version 1.0",
            r"BrainVision.*read_raw\('x.vhdr'\)",
        ),
        ("x.json", json.dumps({"a": [1, 2], "b": {"c": [3]}, "d": 1}, indent=2), "is JSON"),
        ("x.jsonl", '{"a": 1}\n{"a": 2}\n', "is JSON"),
        ("x.json", "[1.5, 2.5]", "is JSON"),
        ("x.xml", '<?xml version="1.0"?><AnnotatedECG/>', "is XML"),
        ("x.csv.gz", "\0\1\2", "Unpack it"),
    ],
)
def test_a_format_that_is_not_read_is_named_with_the_way_in(tmp_path, name, content, cause):
    (tmp_path / name).write_text(content, encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        read(tmp_path / name, FS)


def test_a_table_may_follow_a_heading_in_json_and_have_any_suffix(tmp_path):
    np.savetxt(tmp_path / "x.eeg", SIGNALS.T, header='{"fs": 500}', comments="")
    np.testing.assert_array_equal(read(tmp_path / "x.eeg", FS).signals, SIGNALS)


def test_epochs_in_one_array_are_refused_by_their_shape(tmp_path):
    np.save(tmp_path / "x.npy", np.zeros((5, 2, 400)))
    np.savez(tmp_path / "x.npz", ecg=np.zeros((5, 2, 400)), mean=SIGNALS[:, :400], fs=FS)
    for name in ("x.npy", "x.npz"):
        with pytest.raises(InputError, match=r"3 dimensions, of shape \(5, 2, 400\).*channels × samples"):
            read(tmp_path / name, FS)
