"""Small files in each vendor's layout."""

import json
import struct
import sys
from types import SimpleNamespace

import h5py
import numpy as np
import pytest
from scipy.io import savemat

from fecgbench import InputError, SignalWarning, read
from fecgbench.io.leads import left_out_by_label
from fecgbench.io.reading import open_source

pytestmark = pytest.mark.filterwarnings("error::fecgbench.SignalWarning")

FS, ROWS = 500, 700
COUNTS = np.random.default_rng(0).integers(300, 700, (2, ROWS))
DAY_S = 86_400


def rows(form, part=slice(None)):
    lines = [form.format(n=n, s=n / FS, ms=2 * n, a=a, b=b) for n, (a, b) in enumerate(COUNTS.T)]
    return lines[part]


def saved(path, *lines):
    path.write_text("\n".join(lines) + "\n", newline="\r\n", encoding="utf-8")
    return path


def check(path, names, expected=COUNTS, fs=None):
    recording = read(path, fs)
    assert (recording.fs, recording.channel_names[-len(names) :]) == (FS, names)
    np.testing.assert_allclose(recording.signals[-len(names) :], expected)
    return recording


def leads(path):
    source = open_source(path)
    return [channel.name for channel in source.channels if channel not in left_out_by_label(source)]


def paused(samples):
    return np.hstack([COUNTS[:, :400], np.full((2, samples), np.nan), COUNTS[:, 400:]])


@pytest.mark.parametrize("form", ["a:{a},b:{b}", "a: {a}\tb: {b}", "a={a} b={b}", ">a:{a}\n>b:{b}"])
def test_arduino_pairs(tmp_path, form):
    check(saved(tmp_path / "x.txt", "Ready", *rows(form)), ("a", "b"), fs=FS)


def test_arduino_pairs_caught_in_mid_line(tmp_path):
    with pytest.warns(SignalWarning, match="from 'a:4' on"):
        check(saved(tmp_path / "x.txt", "12,b:40", *rows("a:{a},b:{b}"), "a:4"), ("a", "b"), fs=FS)


@pytest.mark.parametrize(("form", "names"), [("{a},{b}", ("ch1", "ch2")), ("a:{a} b:{b}", ("a", "b"))])
def test_the_serial_monitors_stamps_give_the_rate(tmp_path, form, names):
    check(saved(tmp_path / "x.txt", *rows("10:15:{s:06.3f} -> " + form)), names)


@pytest.mark.parametrize(
    ("titles", "form"),
    [
        (["sec\tCH1\tCH2\t", "\t700\t700\t"], "{s}\t{a}\t{b}\t"),
        (["milliSec,CH1,CH2,", ",700,700,"], "{ms},{a},{b},"),
        (["CH1\tCH2\t", "700\t700\t"], "{a}\t{b}\t"),
        (["CH1\tCH2", "700 samples\t700 samples"], "{a}\t{b}"),
        (["CH1\tCH2"], "{a}\t{b}"),
    ],
)
def test_biopac_text(tmp_path, titles, form):
    head = ["visit.acq", "2 msec/sample", "2 channels", "Abd, left", "mV", "Belt", "Volts", *titles]
    assert check(saved(tmp_path / "x.txt", *head, *rows(form)), ("Abd, left", "Belt")).units == (
        "mV",
        "Volts",
    )


def test_biopac_channels_of_two_rates_as_bioread_gives_them(tmp_path, monkeypatch):
    (path := tmp_path / "x.acq").write_bytes(bytes(range(256)))
    channels = [
        SimpleNamespace(data=COUNTS[0], name="a", units="mV", samples_per_second=FS),
        SimpleNamespace(data=COUNTS[1, :175], name="b", units="V", samples_per_second=FS / 4),
    ]
    monkeypatch.setitem(
        sys.modules, "bioread", SimpleNamespace(read=lambda _: SimpleNamespace(channels=channels))
    )
    source = open_source(path)
    fast, slow = (source.select([channel]) for channel in source.channels)
    assert (fast.fs, fast.read(0, ROWS).tolist()) == (FS, [COUNTS[0].tolist()])
    assert (slow.fs, slow.read(0, 175).tolist()) == (FS / 4, [COUNTS[1, :175].tolist()])
    monkeypatch.setitem(sys.modules, "bioread", None)
    with pytest.raises(InputError, match=r"fecgbench\[acq\]"):
        read(path)


@pytest.mark.parametrize("from_zero", [True, False])
def test_labchart_text_in_two_blocks_with_a_comment(tmp_path, from_zero):
    def head(start_s):
        day = f"ExcelDateTime=\t{45356.4 + start_s / DAY_S:.16e}\t05/03/2024 09:36:00"
        return ["Interval=\t0.002 s", day, "ChannelTitle=\ta\tb", "Range=\t2.000 mV\t10.000 V"]

    first = rows("{s}\t{a}\t{b}", slice(400))
    first[30] += "\t#* kick"
    second = [f"{n / FS + 3 * (not from_zero):.3f}\t{a}\t{b}" for n, (a, b) in enumerate(COUNTS.T[400:])]
    check(saved(tmp_path / "x.txt", *head(0), *first, *head(3), *second), ("a", "b"), paused(1100))


def test_labchart_titles_skip_the_date(tmp_path):
    head = ["Interval=\t0.002 s", "ChannelTitle=\ta\tb"]
    check(saved(tmp_path / "x.txt", *head, *rows("{s}\t3/5/2024\t{a}\t{b}")), ("a", "b"))


def test_labchart_matlab_in_two_blocks_of_scaled_integers(tmp_path):
    data = np.concatenate([COUNTS[:, :400].ravel(), COUNTS[:, 400:].ravel()]).astype(np.int16)
    starts, ends = [[-1, -1], [1, 801], [401, 1101]], [[-1, -1], [400, 1100], [800, 1400]]
    each = np.ones((3, 2))
    variables = {
        "data": data, "datastart": starts, "dataend": ends, "samplerate": each * [[0], [FS], [FS]],
        "titles": ["off", "a", "b"], "unittext": ["V", "mV"], "unittextmap": each * [[-1], [2], [1]],
        "scaleoffset": -500 * each, "scaleunits": each / 8, "blocktimes": 739316.4 + np.array([0, 3]) / DAY_S,
    }  # fmt: skip
    savemat(tmp_path / "x.mat", variables)
    assert check(tmp_path / "x.mat", ("a", "b"), (paused(1100) - 500) / 8).units == ("", "mV", "V")


@pytest.mark.parametrize(
    ("names", "form"),
    [
        ("X_Value\ta\tb", "\t{a}\t{b}"),
        ("X_Value\ta\tb", "{s}\t{a}\t{b}"),
        ("X_Value\ta\tX_Value\tb", "{s}\t{a}\t{s}\t{b}"),
    ],
)
@pytest.mark.parametrize("decimal", ".,")
def test_labview(tmp_path, names, form, decimal):
    step = "\t0.002000" * names.count("\t")
    head = ["LabVIEW Measurement\t", "***End_of_Header***\t", "\t", "Channels\t2\t", f"Delta_X{step}\t"]
    lines = [*head, "***End_of_Header***\t\t", f"{names}\tComment", *rows(form.replace("{b}", "{b}.0"))]
    path = saved(tmp_path / "x.lvm", *(line.replace(".", decimal) for line in lines))
    assert check(path, ("a", "b")).channel_names == ("a", "b")


def test_opensignals_copies_for_plotting_are_passed_over_in_silence(tmp_path):
    with h5py.File(tmp_path / "x.h5", "w") as file:
        file.create_group("00:11").attrs["sampling rate"] = FS
        for number, row in enumerate(COUNTS, 1):
            file[f"00:11/raw/channel_{number}"] = np.tile(row, 10)[:, None]
            file[f"00:11/raw/channel_{number}"].attrs["label"] = f"Abd{number}"
            file[f"00:11/support/level_10/channel_{number}/mean"] = row[:, None]
    check(tmp_path / "x.h5", ("Abd1", "Abd2"), np.tile(COUNTS, 10))


def test_opensignals_keeps_its_channel_numbers_and_shows_lost_rows(tmp_path):
    about = {"00:11": {"column": ["nSeq", "I1", "A1", "A2"], "sampling rate": FS}}
    head = ["# OpenSignals Text File Format", f"# {json.dumps(about)}", "# EndOfHeader"]
    lines = [f"{(n + 9 * (n >= 400)) % 16}\t0\t{a}\t{b}\t" for n, (a, b) in enumerate(COUNTS.T)]
    with pytest.warns(SignalWarning, match="lacks 9 samples"):
        recording = check(saved(tmp_path / "x.txt", *head, *lines), ("A1", "A2"), paused(9))
    assert recording.channel_names == ("nSeq", "I1", "A1", "A2")


@pytest.mark.parametrize("in_struct", [True, False])
@pytest.mark.parametrize("beside", [True, False])
def test_eeglab(tmp_path, in_struct, beside):
    COUNTS.T.astype("<f4").tofile(tmp_path / "renamed.fdt")
    fields = {
        "icaact": COUNTS[:1] / 3, "data": "first.fdt" if beside else COUNTS, "srate": FS, "nbchan": 2,
        "pnts": ROWS, "times": 2 * np.arange(ROWS), "etc": {"age": {"units": "years"}},
        "chanlocs": np.array([("a",), ("b",)], [("labels", object)]),
    }  # fmt: skip
    savemat(tmp_path / "renamed.set", {"EEG": fields} if in_struct else fields, appendmat=False)
    assert check(tmp_path / "renamed.set", ("a", "b")).units[-2:] == ("uV", "uV")
    assert leads(tmp_path / "renamed.set") == ["a", "b"]


@pytest.mark.parametrize(("count", "abdominal"), [(2, 2), (34, 32)])
def test_only_fecgsyns_mixture_is_a_lead(tmp_path, count, abdominal):
    parts = dict.fromkeys(["mixture", "mecg", "noise"], np.resize(COUNTS, (count, ROWS)))
    savemat(tmp_path / "x.mat", {"out": parts | {"f_model": {"VCG": COUNTS}, "param": {"fs": FS}}})
    assert leads(tmp_path / "x.mat") == [f"mixture_{n + 1}" for n in range(abdominal)]


def test_physionets_matlab_export(tmp_path):
    digital, expected = COUNTS.astype(np.int16), (COUNTS - [[0], [-24]]) / [[10], [2.5]]
    digital[1, 5], expected[1, 5] = -32768, np.nan
    savemat(path := tmp_path / "r01m.mat", {"val": digital[:1]}, format="4")
    with pytest.warns(SignalWarning, match="r01m.info is not beside it"):
        read(path, FS)
    savemat(path, {"val": digital}, format="4")
    head = [
        "val has 2 rows (signals) and 700 columns",
        "Sampling frequency: 500 Hz  Sampling interval: 0.002 sec",
    ]
    saved(
        path.with_suffix(".info"),
        *head,
        "Row\tSignal\tGain\tBase\tUnits",
        "1\tDirect 1\t10\t0\tuV",
        "2\tLead 2\t2.5\t-24\tmV",
    )
    assert check(path, ("Direct 1", "Lead 2"), expected).units == ("uV", "mV")
    assert leads(path) == ["Lead 2"]


@pytest.mark.parametrize("header", ["<dQd", "<dQQ"])
def test_ninfea(tmp_path, header):
    signals = np.resize(COUNTS, (34, ROWS)).astype(float)
    (path := tmp_path / "12.bin").write_bytes(struct.pack(header, FS, 34, ROWS) + signals.T.tobytes())
    check(path, ("saw", "sync"), signals[-2:])
    assert leads(path) == [f"uni_abd{n}" for n in range(1, 25)]
    path.write_bytes(path.read_bytes()[:-9])
    with pytest.warns(SignalWarning, match="it holds 699"):
        check(path, ("saw", "sync"), signals[-2:, :-1])
