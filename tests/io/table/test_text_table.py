import os
import warnings
from contextlib import nullcontext
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fecgbench import InputError, SignalWarning, read
from fecgbench.io.formats import MAX_TEXT_BYTES
from fecgbench.io.reading import open_source
from fecgbench.io.table.clocks import read_timing
from fecgbench.io.table.layout import stated_rate

pytestmark = pytest.mark.filterwarnings("error::fecgbench.SignalWarning")

CLOCKS = {
    "seconds": lambda t: f"{t:.6f}",
    "rounded seconds": lambda t: f"{t + 12:.3f}",
    "epoch seconds": lambda t: f"{t + 1.7e9:.6f}",
    "milliseconds": lambda t: f"{1000 * t:.3f}",
    "minutes": lambda t: f"{int(t + 59) // 60}:{(t + 59) % 60:09.6f}",
    "past midnight": lambda t: f"{datetime(2024, 1, 1, 23, 59, 59) + timedelta(seconds=t):%H:%M:%S.%f}",
    "durations": lambda t: f"{t:.6f}sec",
    "month's name": lambda t: f"05-Mar-2024T10:00:{t:09.6f}",
    "date": lambda t: f"{datetime(2024, 1, 1, 12) + timedelta(seconds=t):%Y-%m-%dT%H:%M:%S.%f}Z",
}


def noise(channels, rows, seed=0):
    return np.random.default_rng(seed).normal(0, 50, (channels, rows)).round(2)


def table(times, signals, header="time,a,b"):
    rows = (",".join([time, *map(str, row)]) for time, row in zip(times, signals.T, strict=True))
    return "\n".join([header, *rows]) + "\n"


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("text") / "leads.csv"

    def save(content, encoding="utf-8"):
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@given(
    channels=st.integers(1, 4),
    fs=st.sampled_from([250, 256, 360, 500, 2048]),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,", "|."]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
    title=st.sampled_from([[], ["Ward 3, bed 12", ""], ["# exported 2024-01-01", "# gain 10"]]),
    header=st.sampled_from(["none", "names", "units row", "brackets"]),
    clock=st.sampled_from([None, *CLOCKS]),
    missing=st.sampled_from(["-", "NaN", "nan", "NA", ""]),
    quote=st.sampled_from(["", '"']),
    seed=st.integers(0, 99),
)
def test_a_table_reads_the_same_however_it_is_saved(
    saved, channels, fs, marks, encoding, line_end, title, header, clock, missing, quote, seed
):
    separator, decimal = marks
    signals = noise(channels, 600, seed)
    if channels > 1 and (missing or separator != " "):
        signals[seed % channels, [0, seed, 599]] = np.nan
    names = [f"Abd{number}" for number in range(channels)]
    rows = [[missing if np.isnan(value) else f"{value:.2f}" for value in row] for row in signals.T]
    if clock:
        rows = [[CLOCKS[clock](index / fs), *row] for index, row in enumerate(rows)]
    rows = [[cell.replace(".", decimal) for cell in row] for row in rows]
    time, time_unit = (["Time"], ["ms" if clock == "milliseconds" else "s"]) if clock else ([], [])
    above = {
        "none": [],
        "names": [time + names],
        "units row": [time + names, time_unit + ["µV"] * channels],
        "brackets": [time + [f"{name} (µV)" for name in names]],
    }[header]
    lines = [separator.join(f"{quote}{cell}{quote}" for cell in row) for row in above + rows]
    if len(rows[0]) == 1:
        line_end = line_end.replace("\r\r", "\r")  # Empty lines in a single column are warned of.
    else:
        lines.insert(50, "")
    text = line_end.join([*(title if above else []), *lines, ""])

    recording = read(saved(text, encoding), fs=None if clock else fs)

    np.testing.assert_array_equal(recording.signals, signals)
    assert recording.fs == fs
    assert list(recording.channel_names) == (names if above else [f"ch{n + 1}" for n in range(channels)])
    assert recording.units == (("µV",) * channels if header in ("units row", "brackets") else ())


@settings(max_examples=100)
@given(st.binary(max_size=200) | st.text('0123456789.,;:-e \t\n"#tNa', max_size=300))
def test_anything_gives_a_recording_or_a_message(saved, content):
    try:
        with warnings.catch_warnings(action="ignore", category=SignalWarning):
            recording = read(saved(content), fs=500)
    except InputError as error:
        assert "leads.csv" in str(error)
        assert error.__cause__ is None  # Our own diagnosis, not a library's failure passed on.
    else:
        assert len(recording.signals) == len(recording.channel_names) > 0


@pytest.mark.parametrize("lost", [[700], range(300, 900), [5, 800, 801, 1990]])
@pytest.mark.parametrize("fs", [256, 1000])
def test_rows_that_are_left_out_become_missing_samples(saved, lost, fs):
    signals, kept = noise(2, 2000), np.setdiff1d(np.arange(2000), lost)
    recording = read(saved(table([f"{row / fs:.3f}" for row in kept], signals[:, kept])))
    signals[:, list(lost)] = np.nan
    assert recording.fs == fs
    np.testing.assert_array_equal(recording.signals, signals)


def test_a_clock_of_whole_seconds_gives_the_rate(saved):
    times = [f"10:15:{(row + 100) // 250:02}" for row in range(2000)]
    recording = read(saved(table(times, noise(2, 2000))))
    assert (recording.fs, recording.signals.shape) == (250, (2, 2000))


@pytest.mark.parametrize("seconds", [100.5, 130])
def test_times_written_to_five_digits_give_the_rate_and_no_gaps(seconds):
    timing = read_timing(np.array([float(f"{t:.5g}") for t in np.arange(90, seconds, 0.001)]), "s")
    assert (timing.fs, timing.positions) == (1000, None)


@pytest.mark.parametrize(
    "written",
    [
        lambda row: f"{1_700_000_000_000 + row}",
        lambda row: f"{row / 1000:g} sec",
        lambda row: f"5 Mar 2024 10:00:{row / 1000:06.3f} UTC",
        lambda row: f'"March 5, 2024 10:00:{row / 1000:06.3f}"',
        lambda row: f"2024-03-05,10:00:{row / 1000:06.3f}",
    ],
)
def test_times_that_tell_their_own_unit(saved, written):
    recording = read(saved(table(map(written, range(400)), noise(2, 400), header="")))
    assert recording.fs == 1000
    np.testing.assert_array_equal(recording.signals, noise(2, 400))


@pytest.mark.parametrize(
    ("above", "step"),
    [
        ("Interval=,0.002 s\nChannelTitle=,a,b\nRange=,10 mV,10 mV", 0.002),
        ("Interval=,0.002 s\nChannelTitle=,a,b\nRange=,10 mV,10 mV", None),
        ("2 msec/sample\nmin,a,b\n,400,400", 1 / 30_000),
        ("2 msec/sample\na,b", None),
        ("2 msec/sample\nmilliSec,a,b", 2),
        ("ChannelTitle=,a,b\nUnitName=,*,l\nTopValue=,*,2.50\nBottomValue=,*,-2.50", 0.002),
        ("Label,a,b\nSensor,ECG,ECG\nUnits,mV,mV\nGain,200,200", 0.002),
        ("TOA5,logger\nt,a,b\ns,mV,mV\n,Smp,Smp", 0.002),
        ("Delta_X,0.002000,0.002000\na,b", None),
        ("delta t,2.000000E-3,2.000000E-3\na,b", None),
        ("Sample interval (ms): 2\na,b", None),
        ("Recorded at 500 samples/sec\na,b", None),
    ],
)
def test_details_that_recorders_write_above_the_table(saved, above, step):
    rows = [[f"{row * step:g}"] if step else [] for row in range(400)]
    lines = [",".join([*time, *map(str, row)]) for time, row in zip(rows, noise(2, 400).T, strict=True)]
    recording = read(saved("\n".join([above, *lines])))
    assert (recording.fs, recording.channel_names) == (500, ("a", "b"))
    np.testing.assert_array_equal(recording.signals, noise(2, 400))


BROKEN_EDGES = {
    "a first line without its time": ("5,-3.25\n{}", "no whole row"),
    "a first time without its digits": ("0,1.5,2.5\n{}", "first row"),
    "a first row of zeros": ("0,0,0\n{}", "first row"),
    "a last line cut between cells": ("{}54800,1.5", "cut short"),
    "a last line cut in a sign": ("{}54800,1.5,-", "cut short"),
    "a last line cut in a number": ("{}54800,1.5,1", "cut short"),
    "a last line cut and ended": ("{}548\n", "cut short"),
    "a last line cut before a block of zeros": ("{}54800," + "\0" * 500, "cut short"),
    "rows of zeros at the end": ("{}" + "0,0,0\n" * 3, "3 rows of nothing but zeros"),
    "more rows of zeros than a clock may fall": ("{}" + "0,0,0\n" * 100, "100 rows of nothing but zeros"),
}


@pytest.mark.parametrize("edge", BROKEN_EDGES)
def test_a_broken_edge_is_left_out(saved, edge):
    form, warning = BROKEN_EDGES[edge]
    text = table(map(str, range(54_000, 54_800, 2)), noise(2, 400), header="").lstrip()
    with pytest.warns(SignalWarning, match=warning):
        recording = read(saved(form.format(text)))
    assert recording.fs == 500
    np.testing.assert_array_equal(recording.signals, noise(2, 400))


@pytest.mark.parametrize("row", [0, -1])
def test_an_outer_row_without_a_time_is_a_sample_unless_it_holds_totals(saved, row):
    times, signals = [f"{n / 500}" for n in range(400)], noise(2, 400)
    times[row] = ""
    np.testing.assert_array_equal(read(saved(table(times, signals))).signals, signals)
    signals[:, row] = 5000
    with pytest.warns(SignalWarning, match="is no sample"):
        np.testing.assert_array_equal(read(saved(table(times, signals))).signals, np.delete(signals, row, 1))


def test_two_columns_of_converter_counts_are_no_fractions_even_under_a_cut_line(saved):
    counts = np.rint(512 + noise(2, 400)).astype(int)
    with pytest.warns(SignalWarning, match="no whole row"):
        recording = read(saved("2\n" + "".join(f"{a},{b}\n" for a, b in counts.T)), fs=500)
    np.testing.assert_array_equal(recording.signals, counts)


def test_without_times_a_row_of_zeros_far_from_the_signal_is_a_missing_sample(saved):
    signals = noise(2, 400) + 21_000
    signals[:, [0, 90]] = 0
    with pytest.warns(SignalWarning, match="2 rows of nothing but zeros"):
        recording = read(saved("".join(f"{a},{b}\n" for a, b in signals.T)), fs=500)
    np.testing.assert_array_equal(recording.signals, np.where(signals == 0, np.nan, signals))


def test_dashes_for_units_are_no_sample(saved):
    recording = read(saved("a,b\n-,-\n" + "1.5,2\n-3,4\n" * 5), fs=500)
    assert (recording.channel_names, recording.signals.tolist()) == (("a", "b"), [[1.5, -3] * 5, [2, 4] * 5])


@pytest.mark.parametrize("code", [-9999, -999, 9999.9, -32768, 9.9e37])
@pytest.mark.parametrize("in_time", [False, True])
def test_a_loggers_code_is_a_missing_sample(saved, code, in_time):
    signals, times = noise(2, 400), np.arange(400) / 500
    signals[:, 70], signals[1, 200:203], times[70] = code, code, code if in_time else times[70]
    with pytest.warns(SignalWarning, match="read as a missing sample"):
        recording = read(saved(table(map(str, times), signals)))
    assert recording.fs == 500
    np.testing.assert_array_equal(recording.signals, np.where(signals == code, np.nan, signals))


def test_a_voltage_that_happens_to_equal_a_code_stays(saved):
    signals = (10 * noise(2, 400)).clip(-999, 999)
    np.testing.assert_array_equal(read(saved(table(map(str, range(400)), signals)), fs=500).signals, signals)


@pytest.mark.parametrize("mark", ["!", "Leads off"])
@pytest.mark.parametrize("separator", [",", " "])
@pytest.mark.parametrize("lost", [slice(300, 350), slice(0, 990)])
def test_a_line_that_says_that_the_leads_are_off(saved, mark, separator, lost):
    signals = noise(2, 1500)
    signals[:, lost] = np.nan
    lines = [mark if np.isnan(a) else f"{a}{separator}{b}" for a, b in signals.T]
    np.testing.assert_array_equal(read(saved("\n".join(lines) + "\n"), fs=500).signals, signals)


def test_a_heading_that_comes_again_with_times_from_zero(saved):
    block = table([f"{row / 500}" for row in range(400)], noise(2, 400))
    with pytest.warns(SignalWarning, match="2 blocks and does not say how long"):
        recording = read(saved(block + block))
    expected = np.hstack([noise(2, 400), np.full((2, 500), np.nan), noise(2, 400)])
    np.testing.assert_array_equal(recording.signals, expected)


@pytest.mark.parametrize("rows", [400, 20_000])
@pytest.mark.parametrize("footer", ["End of recording", "\nTotal,12.5,7\nExported by me\n\n"])
def test_a_footer_is_left_out(saved, footer, rows):
    text = table([f"{row / 500}" for row in range(rows)], noise(2, rows)) + footer
    with pytest.warns(SignalWarning, match="is not data"):
        np.testing.assert_array_equal(read(saved(text)).signals, noise(2, rows))


@pytest.mark.parametrize(
    ("header", "times", "cause"),
    [
        ("", np.arange(400), "does not say of what"),
        ("time,a,b", np.arange(400), "does not say of what"),
        ("sample,a,b", np.arange(400) * 2, "does not state"),
        ("time (s),a,b", np.arange(400) % 300 / 500, "run backwards at data row 301"),
        ("time,a,b", np.cumsum(np.repeat([0.002, 0.004], 200)), "unevenly spaced"),
        ("fs = 250 Hz\ntime,a,b", np.arange(400) / 500, "states 250 Hz, but its times give 500 Hz"),
    ],
)
def test_the_rate_is_never_guessed(saved, header, times, cause):
    path = saved(table(map(str, times), noise(2, 400), header))
    with pytest.raises(InputError, match=f"{cause}.*--fs"):
        read(path)
    may_lack_rows = "backwards" in cause or "unevenly" in cause
    with pytest.warns(SignalWarning, match="taken as evenly spaced") if may_lack_rows else nullcontext():
        np.testing.assert_array_equal(read(path, fs=500).signals, noise(2, 400))


def test_times_that_cannot_be_read_are_named_as_the_cause(saved):
    path = saved(table([f"t{row}" for row in range(400)], noise(2, 400)))
    with pytest.warns(SignalWarning), pytest.raises(InputError, match="unknown form in the column 'time'"):
        read(path)


def test_a_given_rate_wins_with_a_warning(saved):
    path = saved(table(map(str, range(400)), noise(2, 400), "time_ms,a,b"))
    assert read(path, fs=1000).fs == 1000
    with pytest.warns(SignalWarning, match="says 1000 Hz"):
        assert read(path, fs=500).fs == 500


@pytest.mark.parametrize("line", ["# fs=500", "Sampling rate: 0.5 kHz", "Sample Rate (Hz),500", "fs,500"])
def test_a_rate_stated_above_the_table(saved, line):
    recording = read(saved(table(map(str, range(400)), noise(2, 400), f"{line}\nn,a,b")))
    assert (recording.fs, recording.channel_names) == (500, ("a", "b"))


@pytest.mark.parametrize("header", [",0,1", "index,1,2", "# n,a,b"])
def test_headers_as_pandas_and_numpy_write_them(saved, header):
    recording = read(saved(table(map(str, range(400)), noise(2, 400), header)), fs=500)
    np.testing.assert_array_equal(recording.signals, noise(2, 400))


def test_bare_separators_keep_their_place_in_time(saved):
    with pytest.warns(SignalWarning, match="1 rows of empty cells"):
        recording = read(saved("a,b\n1.5,2\n,\n-3,4\n,\n,\n"), fs=500)
    np.testing.assert_array_equal(recording.signals, [[1.5, np.nan, -3], [2, np.nan, 4]])


def test_empty_lines_in_a_single_column_are_warned_of(saved):
    with pytest.warns(SignalWarning, match="1 empty lines"):
        assert read(saved("a\n1.5\n\n-3\n\n"), fs=500).signals.tolist() == [[1.5, -3]]


@pytest.mark.parametrize("samples", [600, 6000])
@pytest.mark.parametrize(("separator", "decimal"), [",.", " .", ";,"])
def test_a_row_for_each_channel(saved, separator, decimal, samples):
    signals = noise(2, samples)
    rows = {"t": np.arange(samples) / 500, "a": signals[0], "b": signals[1]}
    text = "".join(separator.join([name, *map(str, row)]) + "\n" for name, row in rows.items())
    recording = read(saved(text.replace(".", decimal)))
    assert (recording.fs, recording.channel_names) == (500, ("a", "b"))
    np.testing.assert_array_equal(recording.signals, signals)
    with pytest.raises(InputError, match="truncated"):
        read(saved(text.replace(".", decimal)[:-100]))


@pytest.mark.parametrize("header", ["TimeMs,lead_s,time_series", "t/ms,S,T,event"])
def test_a_signal_is_not_taken_for_a_time_by_its_name(saved, header):
    recording = read(saved(table(map(str, range(400)), noise(2, 400), header)))
    assert (recording.fs, list(recording.channel_names)) == (1000, header.split(",")[1:3])


def test_a_column_of_remarks_is_left_out(saved):
    with pytest.warns(SignalWarning, match="note of leads.csv holds text"):
        recording = read(saved("a,note\n" + "1.5,rest\n-2.5,kick\n" * 20), fs=500)
    assert recording.signals.tolist() == [[1.5, -2.5] * 20]


def test_a_comma_in_one_column_or_between_two(saved):
    assert read(saved("a\n12,5\n13,25\n"), fs=500).signals.tolist() == [[12.5, 13.25]]
    assert read(saved("a,b\n12,5\n13,25\n"), fs=500).signals.tolist() == [[12, 13], [5, 25]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("\n \n", "is empty"),
        ("time,a,b\n", "no table of numbers"),
        ("12,5\n13,25\n", "ambiguous"),
        ("a\tb\n" + "987\t5\n1,234\t6\n" * 9, "thousands separator"),
        ("a\tb\n987\t5\n" + "1 234\t6\n" * 9, "'1 234' seems to have a thousands separator"),
        ("a,b\n" + "1,5,-2,25\n" * 9, "decimal commas"),
        ("a,b\n" + "1.5,2\n" * 9 + "1.5,2,3\n1.5,2\n", "uneven rows: line 11"),
        ("a,b,c\n#DIV/0!,2,3\n" + "1.5,2,3\n" * 9, "line 2: '#DIV/0!' is not a number"),
        ("a\n#DIV/0!\n" + "1.5\n" * 9, "line 2: '#DIV/0!' is not a number"),
        ("a,b\nabout 12,2\n" + "1.5,2\n" * 9, "line 2: 'about 12' is not a number"),
        ("a;b\n" + "1,5;2\n" * 2000 + "1.234;2\n", "line 2002: '1.234' is not a number like -1,5"),
        ("a;b\n" + "1.5;5,000.25\n" * 9, "line 2: .* is not a number"),
        ("t,a,b\n0,1.5,2\n0.1,off,off\n" + "0.2,1.5,2\n" * 9, "line 3: 'off' is not a number"),
        ("time (s),Abd 1,Abd 2\n", "no table of numbers"),
        ("time (s)\n0.1\n0.2\n", "times but no signal"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_table_is_refused_with_its_cause(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read(saved(content), fs=500)


def test_an_oversized_file_is_refused_unread(tmp_path):
    (path := tmp_path / "big.csv").write_text("a,b\n1.5,2\n", encoding="utf-8")
    os.truncate(path, MAX_TEXT_BYTES + 1)
    with pytest.raises(InputError, match="too large"):
        read(path, fs=500)


@pytest.mark.parametrize("name", ["a01", "a18"])
def test_the_challenge_text_files_equal_their_wfdb_records(data_dir, name):
    text, binary = (
        read(data_dir / f"cinc2013/set-a-text/{name}.csv"),
        read(data_dir / "cinc2013/set-a" / name),
    )
    assert (text.fs, text.channel_names, text.units) == (binary.fs, binary.channel_names, binary.units)
    assert np.isnan(text.signals).any()
    np.testing.assert_array_equal(text.signals, binary.signals)


@pytest.mark.parametrize("first", [[0, 1], [1, 2]])
@pytest.mark.parametrize("times", [None, "{:.3f}", "{:g}"])
def test_a_first_sample_that_looks_like_column_numbers_is_a_sample(saved, first, times):
    signals = np.column_stack([first, noise(2, 99).astype(int)])
    if times:
        text = table([times.format(row / 500) for row in range(100)], signals)
    else:
        text = "a,b\n" + "".join(f"{a},{b}\n" for a, b in signals.T)
    recording = read(saved(text), fs=500)
    assert recording.channel_names == ("a", "b")
    np.testing.assert_array_equal(recording.signals, signals)


def stamps(start, zone=""):
    return [f"{start + timedelta(milliseconds=2 * row):%Y-%m-%dT%H:%M:%S.%f}{zone}" for row in range(500)]


def test_a_change_to_summer_time_is_no_pause(saved):
    winter, summer = datetime(2024, 3, 31, 1, 59, 59), datetime(2024, 3, 31, 3)
    recording = read(saved(table(stamps(winter, "+01:00") + stamps(summer, "+02:00"), noise(2, 1000))))
    assert recording.fs == 500
    np.testing.assert_array_equal(recording.signals, noise(2, 1000))


def test_a_pause_of_a_day_shows_in_the_date(saved):
    times = stamps(datetime(2024, 3, 1, 10)) + stamps(datetime(2024, 3, 2, 10, 0, 1))
    source = open_source(saved(table(times, noise(2, 1000))))
    assert (source.fs, source.length / source.fs) == pytest.approx((500, 86_402))


def test_a_row_without_a_time_does_not_hide_midnight(saved):
    times = [stamp[11:] for stamp in stamps(datetime(2024, 3, 1, 23, 59, 59, 500_000))]
    times[250] = ""
    recording = read(saved(table(times, noise(2, 500))))
    assert (recording.fs, recording.signals.shape) == (500, (2, 500))


@pytest.mark.parametrize(
    ("line", "fs"),
    [
        ("Sample rate: 1 kS/s", 1000),
        ("Sample rate: 1 ksps", 1000),
        ("fs = 2k", 2000),
        ("fs = 500, k = 3", 500),
        ("Sampling rate: 1,5 kHz", 1500),
        ("fs;499,5", 499.5),
        ("fs=500,2 channels", None),
        ("fs,500,16", None),
    ],
)
def test_a_stated_rate_is_read_rightly_or_not_at_all(line, fs):
    assert stated_rate([line]) == fs


@pytest.mark.parametrize("nothing", ["", "NA"])
@pytest.mark.parametrize("remark", ["", "kick", "7", '"moved,\nthen ""slept""\n\n1,2,3"'])
@pytest.mark.parametrize("place", [0, 1, 3])
def test_a_column_of_remarks_is_no_channel(saved, place, remark, nothing):
    signals = noise(2, 1300)
    rows = [["time", "a", "b"], *([f"{n / 500}", str(a), str(b)] for n, (a, b) in enumerate(signals.T))]
    for number, row in enumerate(rows):
        row.insert(place, "note" if number == 0 else remark if number in (1, 700, 999, 1300) else nothing)
    with pytest.warns(SignalWarning, match="note") if len(remark) > 1 else nullcontext():
        recording = read(saved("".join(",".join(row) + "\n" for row in rows)))
    assert (recording.fs, recording.channel_names) == (500, ("a", "b"))
    np.testing.assert_array_equal(recording.signals, signals)


def test_an_empty_lead_keeps_its_number(saved):
    text = "Abd1,spare room,Abd2,Abd3\n" + "".join(f"{a},,,{b}\n" for a, b in noise(2, 50).T)
    assert read(saved(text), 500).channel_names == ("Abd1", "Abd2", "Abd3")
