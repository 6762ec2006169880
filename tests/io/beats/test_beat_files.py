import json
from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest
import wfdb
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import Workbook
from scipy.io import savemat

from fecgbench.errors import InputError, SignalWarning
from fecgbench.io.beats import files as beat_files
from fecgbench.io.beats.files import read_beats
from fecgbench.io.wfdb_writing import write_annotations

FS = 500
BEATS = [178, 397, 611, 830, 1046, 1262, 1481, 1699]


def lines(form, header=""):
    rows = (form.format(n=n, i=i, s=n / FS, ms=2 * n, other=2 * n + 90) for i, n in enumerate(BEATS))
    return header + "\n".join(rows) + "\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "beats.txt").write_bytes(text.encode(encoding))
        return tmp_path / "beats.txt"

    return save


RDANN_HEADER = "      Time   Sample #  Type  Sub Chan  Num\tAux\n"
FETAL, MATERNAL = range(101, 9000, 215), range(150, 9000, 370)
BOTH = sorted([*((n, 1) for n in FETAL), *((n, 2) for n in MATERNAL)])
FORMS = {
    "samples": lines("{n}"),
    "seconds": lines("{s}"),
    "matlab ascii": lines("   {n:.7e}"),
    "matlab row": ",".join(map(str, BEATS)),
    "spaced row": "  ".join(f"{n / FS:.7e}" for n in BEATS),
    "json": str(BEATS),
    "unsorted": "\n".join(map(str, BEATS[::-1])),
    "named milliseconds": lines("{ms}", "Time (ms)\n"),
    "numpy header": lines("{ms}", "# time_ms\n"),
    "own rate": lines("{ms}", "# fs = 1000 Hz\nsample\n"),
    "decimal commas": lines("{s:.3f}", "time_s\n").replace(".", ","),
    "semicolons": lines("{i};{s:.3f}", "Beats of a01\n\nbeat;time\n").replace(".", ","),
    "pandas index": lines("{i},{n}", ",0\n"),
    "pandas index named": lines("{i},{n}", "index,fqrs\n"),
    "ours": lines("{n},{s},43{i},0.9", "sample,time_s,rr_ms,confidence\n"),
    "unclear time beside samples": lines("{ms},{n}", "time,sample\n"),
    "both hearts": lines("{other},{n}", "maternal_sample,fetal_sample\n"),
    "rdann": "  0:00.000  0  +  0  0  0\n" + lines("  0:0{s:.3f}  {n}  N  0  0  0"),
    "kinds of beat": lines("{n},normal", "sample,type\n").replace("611,normal", "611,Ectopic"),
    "codes of beat": lines("{n},V", "sample,label\n").replace("611,V", "611,PAC"),
    "kinds in another language": lines("{n},sinusal", "sample,type\n").replace(
        "1,sinusal", '1,"extra-\nsystole"'
    ),
    "json over lines": json.dumps(BEATS, indent=2),
    "numpy over lines": np.array2string(np.array(BEATS), max_line_width=20),
    "row numbers beside seconds": lines("{i},{s}", "index,time_s\n"),
    "samples from 1 beside seconds": lines("{n},{s}", "sample,time_s\n").replace("178,", "179,"),
    "rdann with its header": RDANN_HEADER
    + "  0:00.020  10  +  0  0  0\t(N\n"
    + lines("  0:0{s:.3f} {n} N 0 0 0"),
    "rdann by time of day": lines("[12:00:0{s:.3f} 01/02/2003] {n} N 0 0 0"),
    "rdann -x": "Seconds Minutes Hours Type Sub Chan Num\tAux\n" + lines("{s:.3f} 0.01 0.0001 N 0 0 0"),
    "a channel for each beat": lines("{n},1", "sample,channel\n").replace("611,1", "611,2"),
    "beats with their rates": lines("{s},13{i}", "time_s,fhr_bpm\n"),
    "padded": lines("{n}") + "NaN\nNaN\n\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_usual_forms_of_text_give_the_same_beats(saved, form):
    assert read_beats(saved(FORMS[form]), FS).tolist() == BEATS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_line_ends(saved, encoding):
    text = lines("{s}", "Fœtus (s)\n").replace("\n", "\r\n")
    assert read_beats(saved(text, encoding), FS).tolist() == BEATS


@pytest.mark.parametrize(
    "text", ["", "\n", "[]", "sample,time_s,rr_ms,confidence\n", "r_peaks\n", "# none found\n"]
)
def test_no_beats_is_a_result(saved, text):
    assert len(read_beats(saved(text), FS)) == 0


REFUSED = {
    "intervals": ("430\n433\n428\n431\n436\n", None, "not plainly"),
    "intervals in seconds": ("0.430\n0.433\n0.428\n0.431\n", None, "not plainly"),
    "time without a unit": (lines("{ms}", "time\n"), None, "samples or milliseconds"),
    "fractions": (lines("{n}.5"), None, "samples or milliseconds"),
    "minutes": (lines("{s}", "time (min)\n"), None, "not beats in samples or seconds"),
    "seconds called samples": (lines("{s}"), "samples", "no heart's rhythm"),
    "samples called seconds": (lines("{n}"), "seconds", "no heart's rhythm"),
    "header disagrees": (lines("{s}", "time_s\n"), "samples", "says that it holds seconds"),
    "two series": (lines("{n};{other}"), None, "several columns"),
    "two hearts": (lines("{n},fetal", "sample,type\n") + "1800,maternal\n", None, "mixes"),
    "two hearts unnamed": (lines("{n},fetal") + "1800,maternal\n", None, "mixes"),
    "two series under letters": (lines("{n},F", "sample,type\n") + lines("{other},M"), None, "mixes .* F, M"),
    "a hole in one column": (lines("{n},{s}", "sample,time_s\n").replace("1.222", ""), None, "line 4: ''"),
    "two fetuses": (lines("{n},fetus 1", "sample,label\n") + "1800,fetus 2\n", None, "mixes"),
    "a bad time beside samples": (
        lines("{n},{s}", "sample,time_s\n") + "1900,3.8x\n",
        None,
        "line 10: '3.8x'",
    ),
    "two numbers run together": (lines("{n}") + "19002120\n", None, "19002120 lies far beyond"),
    "one fraction": (lines("{n}").replace("611", "61.1"), None, "61.1 is its only fraction"),
    "word late": (lines("{n}") + "oops\n2000\n", None, "line 9"),
    "word early": ("10\noops\n" + lines("{n}"), None, "line 2"),
    "word early in a table": ("sample,time_s\n10,0.02\noops,oops\n" + lines("{n},{s}"), None, "line 3"),
    "spoilt first beat": (lines("{ms}", "time_ms\nabout 20\n"), None, "line 2"),
    "negative": ("-40\n" + lines("{n}"), None, "line 1"),
    "prose": ("Nothing to see here\n", None, "no table"),
    "hearts by number": ("sample,who\n" + "".join(f"{n},{who}\n" for n, who in BOTH), None, "mixes .*'who'"),
    "hearts by rdann's channel": (
        "".join(f"[x] {n} N 0 {who} 0\n" for n, who in BOTH),
        None,
        "mixes .*'chan'",
    ),
    "one heart after another": ("\n".join(map(str, [*FETAL, *MATERNAL])), None, "start again at item 43"),
    "zeros after": (lines("{n}") + "0\n0\n0\n", None, "padded with zeros"),
    "one zero after": (lines("{s}", "time_s\n") + "0\n", None, "padded with zeros"),
    "Q and R": (
        "q_time_s,r_time_s\n" + "".join(f"{n / FS - 0.014:.3f},{n / FS}\n" for n in FETAL),
        None,
        "differ",
    ),
    "a mask": ("fqrs\n" + "".join(f"{int(n in BEATS)}\n" for n in range(2000)), None, "mask"),
    "a mask at 50 Hz": (
        "time_s,is_beat\n" + "".join(f"{n / 50},{n % 21 == 0}\n" for n in range(500)),
        None,
        "mask",
    ),
    "a trace": ("time_s,FHR\n" + "".join(f"{n / 2},{130 + n % 9}\n" for n in range(1, 99)), None, "trace"),
    "unknown unit": (lines("{n}"), "hours", "must be one of"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_is_not_plain_is_refused(saved, case):
    text, unit, cause = REFUSED[case]
    with pytest.raises(InputError, match=cause):
        read_beats(saved(text), FS, unit)


def test_rows_that_are_labelled_as_noise_are_no_beats(saved):
    with pytest.warns(SignalWarning, match="labelled artefact"):
        beats = read_beats(saved(lines("{n},normal", "sample,type\n") + "1750,artefact\n"), FS)
    assert beats.tolist() == BEATS


def test_a_hole_in_the_list_is_warned_of(saved):
    with pytest.warns(SignalWarning, match="line 2: 'NaN'"):
        assert read_beats(saved(lines("{n}").replace("397", "NaN")), FS).tolist() == [BEATS[0], *BEATS[2:]]


def save_sheet(path):
    book = Workbook()
    for row in [["Beat", "Time (ms)"], *enumerate(2 * beat for beat in BEATS)]:
        book.active.append(row)
    book.save(path)


SAMPLES = np.array(BEATS)
SAVERS = {
    "samples.npy": lambda path: np.save(path, SAMPLES),
    "seconds.npy": lambda path: np.save(path, SAMPLES[:, None] / FS),
    "own rate.npz": lambda path: np.savez(path, samples=2 * SAMPLES, fs=2 * FS),
    "lone.mat": lambda path: savemat(path, {"locs": SAMPLES.astype(float)}),
    "workspace.mat": lambda path: savemat(
        path, {"mqrs": SAMPLES[::2] + 9, "fqrs": SAMPLES, "ecg": np.sin(np.arange(900)), "fs": FS}
    ),
    "wave.mat": lambda path: savemat(path, {"fetal_ecg": 2 + np.sin(np.arange(900)), "locs": SAMPLES}),
    "findpeaks.mat": lambda path: savemat(path, {"pks": np.sort(SAMPLES / 7), "x": [3, -1], "locs": SAMPLES}),
    "struct.mat": lambda path: savemat(path, {"out": {"time_ms": 2 * SAMPLES, "rr": np.diff(SAMPLES)}}),
    "sheet.xlsx": save_sheet,
}


@pytest.mark.parametrize("name", SAVERS)
def test_arrays_and_spreadsheets_give_the_same_beats(tmp_path, name):
    SAVERS[name](tmp_path / name)
    assert read_beats(tmp_path / name, FS).tolist() == BEATS


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        ({"a": SAMPLES, "b": SAMPLES[1:]}, "several variables .* a, b"),
        ({"ecg": np.ones((4, 900))}, r"shape \(4, 900\)"),
        ({"qrs": np.isin(np.arange(2000), BEATS)}, "mask"),
        ({"fetal_ecg": np.sin(np.arange(900)), "mqrs": SAMPLES}, "only the mother's"),
        ({"qrs": [10, -5, 400]}, "item 2: -5"),
    ],
)
def test_arrays_that_are_not_plainly_beats_are_refused(tmp_path, variables, cause):
    savemat(tmp_path / "x.mat", variables)
    with pytest.raises(InputError, match=cause):
        read_beats(tmp_path / "x.mat", FS)


@pytest.mark.parametrize("form", ["{n}", "{s}"])
def test_the_header_of_an_unnamed_pandas_column_is_no_beat(saved, form):
    with pytest.warns(SignalWarning, match="taken as a header"):
        assert read_beats(saved(lines(form, "0\n")), FS).tolist() == BEATS
    assert read_beats(saved(lines("{n}", "sample\n0\n")), FS).tolist() == [0, *BEATS]


@pytest.mark.parametrize("fs", [250, 360, 500, 512, 2000, 2048])
def test_bare_milliseconds_need_their_unit(saved, fs):
    with pytest.raises(InputError, match="milliseconds"):
        read_beats(saved(lines("{ms}")), fs)
    assert read_beats(saved(lines("{ms}")), FS, "milliseconds").tolist() == BEATS


def test_wfdb_annotations_are_converted_from_their_own_rate_and_hold_only_beats(tmp_path):
    samples = np.array([0, *BEATS]) * 2
    wfdb.wrann("r", "atr", samples, symbol=["+", "V", *"N" * 7], fs=2 * FS, write_dir=str(tmp_path))
    assert read_beats(tmp_path / "r.atr", FS).tolist() == BEATS
    write_annotations(tmp_path / "none.fqrs", np.array([], dtype=int), FS)
    assert len(read_beats(tmp_path / "none.fqrs", FS)) == 0


@pytest.mark.parametrize(
    "note",
    ["## by me", "## time resolution: 250", "## end of definitions", "## annotation type definitions!"],
)
def test_a_note_that_wfdb_would_hang_on_is_refused_only_if_it_disputes_the_rate(tmp_path, note):
    marks = {"symbol": ['"', "N"], "aux_note": [note, ""]}
    wfdb.wrann("r", "qrs", np.array([0, 200]), fs=FS, write_dir=str(tmp_path), **marks)
    with pytest.raises(InputError, match="note") if "250" in note else nullcontext():
        assert read_beats(tmp_path / "r.qrs", FS).tolist() == [200]


def test_a_few_undefined_codes_are_left_out_but_random_bytes_are_no_annotations(tmp_path):
    codes = [1, 15, 1, 45, 55, 1, 0]
    (path := tmp_path / "r.qrs").write_bytes(np.array([c and c * 1024 + 100 for c in codes], "<u2").tobytes())
    with pytest.warns(SignalWarning, match="3 marks with undefined codes"):
        assert read_beats(path, FS).tolist() == [100, 300, 600]
    for seed in range(10):
        path.write_bytes(np.random.default_rng(seed).bytes(600) + bytes(2))
        with pytest.raises(InputError, match="not a WFDB annotation file"):
            read_beats(path, FS)


def test_beats_may_be_an_array_or_a_table_in_memory():
    times_s = np.array(BEATS) / FS
    for beats in (BEATS, times_s, pd.Series(BEATS), pd.DataFrame({"sample": BEATS, "time_s": times_s})):
        assert read_beats(beats, FS).tolist() == BEATS


def test_tables_of_other_libraries_keep_the_unit_in_their_names():
    pl, pa = pytest.importorskip("polars"), pytest.importorskip("pyarrow")
    column = {"time_ms": 2 * SAMPLES}
    for beats in (
        pl.DataFrame(column),
        pl.DataFrame(column)["time_ms"],
        pa.table(column),
        pd.DataFrame(column).time_ms,
    ):
        assert read_beats(beats, FS).tolist() == BEATS


def test_a_file_may_define_codes_of_its_own(tmp_path):
    marks = {"symbol": ["z", "N"], "custom_labels": [(42, "z", "ours")]}
    wfdb.wrann("r", "qrs", np.array([100, 200]), fs=FS, write_dir=str(tmp_path), **marks)
    assert read_beats(tmp_path / "r.qrs", FS).tolist() == [200]


def test_a_truncated_annotation_file_and_an_oversized_file_are_refused(tmp_path, monkeypatch):
    path = tmp_path / "r.fqrs"
    write_annotations(path, np.array(BEATS), FS)
    path.write_bytes(path.read_bytes()[:-4])
    with pytest.raises(InputError, match="end mark"):
        read_beats(path, FS)
    monkeypatch.setattr(beat_files, "MAX_BYTES", 10)
    with pytest.raises(InputError, match="may have 10"):
        read_beats(path, FS)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.floats(0.25, 1.1), min_size=5, max_size=40),
    st.sampled_from([250, 360, 1000, 2048]),
    st.sampled_from(["\n", "\r\n", ",", ", ", "\t", " ", ";"]),
    st.booleans(),
)
def test_any_rhythm_comes_back_from_samples_or_seconds(saved, gaps_s, fs, separator, in_seconds):
    beats = np.rint((0.123 + np.cumsum(gaps_s)) * fs).astype(int)
    text = separator.join(f"{beat / fs:.5f}" if in_seconds else str(beat) for beat in beats)
    is_plain = in_seconds or fs == 1000 or 0.3 <= np.median(np.diff(beats)) / fs <= 0.6
    assert read_beats(saved(text), fs, None if is_plain else "samples").tolist() == beats.tolist()


@pytest.mark.filterwarnings("ignore::fecgbench.SignalWarning")
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(st.text('0123456789.,;:e- \t\n"#[]sN', max_size=60))
def test_any_text_gives_sorted_beats_or_a_message(saved, text):
    try:
        beats = read_beats(saved(text), FS)
    except InputError as error:
        assert "beats.txt" in str(error)
    else:
        assert (np.diff(beats, prepend=0) >= 0).all()
