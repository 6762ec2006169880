"""Long tables, DataFrames, MNE's Raw, and a file for each lead."""

import pickle
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from fecgbench import InputError, SignalWarning, read
from fecgbench.io.leads import left_out_by_label
from fecgbench.io.reading import open_source, read_source

pytestmark = pytest.mark.filterwarnings("error::fecgbench.SignalWarning")

FS, ROWS = 500, 1200
SIGNALS = np.random.default_rng(0).normal(0, 50, (3, ROWS)).round(2)
NAMES = ("Direct", "Abd1", "Abd2")
TIMES_S = np.arange(ROWS) / FS
LEADS = pd.DataFrame(SIGNALS.T, columns=NAMES)
WIDE = LEADS.assign(time_s=TIMES_S)
LONG = WIDE.melt("time_s", var_name="channel")
BY_TIME = LONG.sort_values("time_s", kind="stable")
NUMBERED = BY_TIME.assign(channel=BY_TIME.channel.map(dict(zip(NAMES, (1, 2, 3), strict=True))))
STAMPS = pd.date_range("2024-03-05 23:59:59", periods=ROWS, freq="2ms")


def check(given, names=NAMES, expected=SIGNALS, fs=None):
    recording = read(given, fs)
    assert (recording.fs, recording.channel_names) == (FS, names)
    np.testing.assert_array_equal(recording.signals, expected)
    return recording


@pytest.fixture(params=["DataFrame", "CSV"])
def held(request, tmp_path):
    def hold(frame, **options):
        frame.to_csv(tmp_path / "x.csv", **{"index": False} | options)
        return frame if request.param == "DataFrame" else tmp_path / "x.csv"

    return hold


@pytest.mark.parametrize("order", list(permutations(LONG.columns)))
def test_a_long_table_in_any_order(held, order):
    for frame in (LONG, BY_TIME):
        check(held(frame[list(order)]))
    for frame in (
        NUMBERED,
        NUMBERED.sort_values(["channel", "time_s"]),
        NUMBERED.sample(frac=1, random_state=0),
    ):
        check(held(frame[list(order)]), ("channel 1", "channel 2", "channel 3"))


def test_a_long_table_with_other_headings_and_columns(held):
    check(held(BY_TIME, index=True))
    check(held(BY_TIME.set_axis(["t", "Ableitung", "Wert"], axis=1)))
    check(held(NUMBERED.set_axis(["t", "Kanal", "Wert"], axis=1)), ("Kanal 1", "Kanal 2", "Kanal 3"))
    check(held(LONG.assign(time_s=np.tile(STAMPS, 3))))
    check(held(BY_TIME.assign(time_s=np.arange(3 * ROWS) / FS / 3)))  # The channels are sampled in turn.
    assert check(held(LONG.assign(unit="uV", woman=7))).units == ("uV",) * 3
    in_packets = LONG.iloc[np.argsort(LONG.index % ROWS // 10, kind="stable")]
    for frame in (LONG, BY_TIME, in_packets):
        check(held(frame.drop(columns="time_s"), index=True), fs=FS)
    with pytest.warns(SignalWarning, match="not from quality"):
        check(held(LONG.assign(quality=LONG.value.abs())))


@pytest.mark.parametrize("spoilt", [{"channel": "Abd 1"}, {"channel": None}, {"time_s": np.nan}])
def test_a_stray_row_of_a_long_table_makes_no_channel(held, spoilt):
    frame, expected = BY_TIME.copy(), SIGNALS.copy()
    frame.loc[ROWS + 7, list(spoilt)], expected[1, 7] = list(spoilt.values()), np.nan
    with pytest.warns(SignalWarning, match="1 rows without a time or a known channel"):
        check(held(frame), expected=expected)


def test_rows_that_a_long_table_lacks_are_missing_samples(held):
    expected = SIGNALS.copy()
    expected[1, 100:150] = np.nan
    lacking = BY_TIME.drop(range(ROWS + 100, ROWS + 150))
    for frame in (lacking, lacking.rename(columns={"channel": "Kanal"})):
        check(held(frame), expected=expected)


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        (
            pd.concat([LONG.assign(subject="a"), LONG.assign(subject="b")]).sort_values("time_s"),
            "several rows",
        ),
        (pd.concat([LONG, LONG]), "several rows"),
        (NUMBERED.drop(columns="value"), "no column of samples"),
        (LONG.rename(columns={"value": "raw"}).assign(clean=LONG.value / 2), "Name the one"),
        (LONG.drop(columns="time_s")[:-100], "more rows for some"),
    ],
)
def test_a_long_table_that_is_unclear_is_refused(held, frame, cause):
    with pytest.raises(InputError, match=cause):
        read(held(frame), FS)


def test_a_wide_table_is_not_taken_for_a_long_one(held):
    one = WIDE[["time_s", "Abd1"]]
    with pytest.warns(SignalWarning, match="label"):
        check(held(one.assign(label=np.repeat(["rest", "walk"], ROWS // 2))), ("Abd1",), SIGNALS[1:2])
    coarse = (SIGNALS[0] / 20).round()
    check(held(one.assign(lead=coarse)), ("Abd1", "lead"), [SIGNALS[1], coarse])


FRAMES = {
    "time column": WIDE,
    "column of stamps": LEADS.assign(when=STAMPS),
    "stamps as text": LEADS.assign(when=STAMPS.strftime("%Y-%m-%dT%H:%M:%S.%f")),
    "DatetimeIndex": LEADS.set_index(STAMPS),
    "with a zone": LEADS.set_index(STAMPS.tz_localize("UTC")),
    "TimedeltaIndex": LEADS.set_index(pd.to_timedelta(TIMES_S, "s")),
    "float index": LEADS.set_index(TIMES_S),
    "index in ms": LEADS.set_index(pd.Index(2 * np.arange(ROWS), name="time_ms")),
    "a row for each channel": LEADS.set_index(TIMES_S).T,
    "nullable": WIDE.convert_dtypes(),
    "numbers as text": WIDE.astype(str),
    "empty notes": WIDE.assign(note=None),
    "stacked": LEADS.set_index(STAMPS).stack(),
    "indexed by time and channel": LONG.set_index(["channel", "time_s"]),
}


@pytest.mark.parametrize("kind", FRAMES)
def test_a_data_frame_brings_its_names_and_rate(kind):
    check(FRAMES[kind])


def test_a_data_frames_units_text_and_dropped_rows():
    assert check(WIDE.rename(columns={"Direct": "Direct (mV)"})).units == ("mV", "", "")
    in_levels = FRAMES["float index"].set_axis(pd.MultiIndex.from_product([NAMES, ["uV"]]), axis=1)
    assert check(in_levels).units == ("uV",) * 3
    check(FRAMES["DatetimeIndex"].Abd1, ("Abd1",), SIGNALS[1:2])
    with pytest.warns(SignalWarning, match="who of The DataFrame holds text"):
        check(WIDE.assign(who=[["r01"]] * ROWS))
    expected = SIGNALS.copy()
    expected[:, 100:150] = np.nan
    for frame in (LEADS, WIDE, FRAMES["DatetimeIndex"]):
        check(frame.iloc[np.r_[:100, 150:ROWS]], expected=expected, fs=FS)
    check(pd.DataFrame(SIGNALS.T), ("ch1", "ch2", "ch3"), fs=FS)


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        (LEADS, "Give the sampling rate in Hz"),
        (LEADS[::2], "Give the sampling rate in Hz"),
        (LEADS[:0], "no samples"),
        (WIDE.astype(object).replace(SIGNALS[1, 5], "off"), "'off' among the numbers of 'Abd1'"),
    ],
)
def test_a_data_frame_that_cannot_be_read_says_why(frame, cause):
    with pytest.raises(InputError, match=cause):
        read(frame)


@pytest.mark.parametrize("kind", ["time_s", "DatetimeIndex", "text"])
@pytest.mark.parametrize("order", [np.random.default_rng(0).permutation(ROWS), np.roll(range(ROWS), 300)])
def test_rows_are_sorted_by_their_times(kind, order, tmp_path):
    frame = FRAMES.get(kind, WIDE).iloc[order]
    frame.to_csv(tmp_path / "rows.csv", index=False)
    with pytest.warns(SignalWarning, match="out of order"):
        check(tmp_path / "rows.csv" if kind == "text" else frame)


def test_a_shuffled_table_without_times_is_refused_but_an_index_left_by_sorting_is_not():
    frame = pd.DataFrame({"Abd1": np.sin(np.arange(ROWS) / 9)})
    shuffled, overlapping = frame.sample(frac=1, random_state=0), pd.concat([frame[:700], frame[600:]])
    swapped, with_copies = pd.concat([frame[700:], frame[:700]]), pd.concat([shuffled, shuffled[:5]])
    for wrong in (shuffled, frame[::-1], shuffled.rename_axis("id"), overlapping, swapped, with_copies):
        with pytest.raises(InputError, match="sort_index"):
            read(wrong, FS)
    left = frame.set_axis(np.random.default_rng(0).permutation(ROWS))
    np.testing.assert_array_equal(read(left, FS).signals, frame.T)
    with pytest.warns(SignalWarning, match="joined from 2 pieces"):
        check(pd.concat([LEADS[:700], LEADS[700:].reset_index(drop=True)]), fs=FS)


def test_an_arrow_table_is_read():
    check(pytest.importorskip("pyarrow").table(WIDE))


def raw_of(signals, names=NAMES, kinds="ecg", **options):
    mne = pytest.importorskip("mne")
    return mne.io.RawArray(signals, mne.create_info(list(names), FS, kinds), verbose=False, **options)


def test_a_bad_span_in_mne_blanks_only_its_own_channels():
    raw = raw_of(SIGNALS, first_samp=700)
    raw.set_annotations(
        pytest.importorskip("mne").Annotations(
            [0.2, 1, 2], [0.4, 0.1, 0.2], ["BAD_loose", "kick", "bad all"], ch_names=[["Abd1"], [], []]
        )
    )
    expected = SIGNALS.copy()
    expected[1, 100:300] = expected[:, 1000:1100] = np.nan
    check(raw, expected=expected)
    assert np.isfinite(raw.get_data()).all()


def test_the_join_of_two_raws_is_not_continuous():
    joined = pytest.importorskip("mne").concatenate_raws([raw_of(SIGNALS), raw_of(SIGNALS)], verbose=False)
    expected = np.hstack([SIGNALS, SIGNALS])
    expected[:, ROWS - FS // 2 : ROWS + FS // 2] = np.nan
    with pytest.warns(SignalWarning, match="joined from 2 pieces"):
        check(joined, expected=expected)
    joined.set_annotations(pytest.importorskip("mne").Annotations([0, ROWS / FS], 0, "New Segment/"))
    with pytest.warns(SignalWarning, match="joined from 2 pieces"):
        check(joined, expected=expected)


def test_an_mne_raw_brings_its_names_types_and_bad_channels():
    signals = np.vstack([SIGNALS, SIGNALS]) / 1e6
    raw = raw_of(signals, "abcdef", ["eeg", "ecg", "stim", "misc", "resp", "ecg"])
    raw.info["bads"] = ["b"]
    assert check(raw, tuple("abcdef"), signals).units == ("V", "V", "", "", "", "V")
    reasons = {channel.name: why for channel, why in left_out_by_label(open_source(raw)).items()}
    assert reasons == {"b": "marked as bad", "c": "a stim channel", "e": "a resp channel"}


def lead_files(folder, frames):
    for name, frame in zip(NAMES, frames, strict=False):
        frame.to_csv(folder / f"{name}.csv", index=False)
    return [folder / f"{name}.csv" for name in NAMES[: len(frames)]]


def test_a_file_for_each_lead(tmp_path):
    files = lead_files(tmp_path, [pd.DataFrame({"time_s": TIMES_S, "ECG (uV)": row}) for row in SIGNALS])
    assert check(files).units == ("uV",) * 3
    np.save(tmp_path / "Abd2.npy", SIGNALS[2])
    source = pickle.loads(pickle.dumps(open_source([*files[:2], str(tmp_path / "Abd2.npy")])))
    np.testing.assert_array_equal(source.select(source.channels[:0:-1]).read(7, 90), SIGNALS[:0:-1, 7:90])
    check(lead_files(tmp_path, [LEADS[["Abd2"]], LEADS[["Abd1"]]]), ("Abd2", "Abd1"), SIGNALS[:0:-1], FS)
    with pytest.raises(InputError, match="named twice"):
        read([files[0], files[0]], FS)


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (WIDE[:-5], "lengths differ: Direct.csv has 1200 samples, Abd1.csv has 1195"),
        (WIDE.assign(time_s=2 * TIMES_S), "rates differ: Direct.csv has 500 Hz, Abd1.csv has 250 Hz"),
        (WIDE.assign(time_s=TIMES_S + 2.4), "Abd1.csv starts at 2.4 s"),
    ],
)
def test_files_that_do_not_match_are_not_joined(tmp_path, other, cause):
    with pytest.raises(InputError, match=cause):
        read(lead_files(tmp_path, [WIDE, other]))


def test_files_of_one_name_are_told_apart(tmp_path):
    files = [tmp_path / side / "ecg.csv" for side in ("left", "right")]
    for start_s, file in enumerate(files):
        file.parent.mkdir()
        pd.DataFrame({"time_s": TIMES_S + start_s, "uV": SIGNALS[0]}).to_csv(file, index=False)
    with pytest.raises(InputError, match=r"ecg 2\.csv starts at 1 s"):
        read(files)


@pytest.mark.parametrize("shared", ["id07", "fetal_study", "abd_trial", "mother3"])
def test_what_all_files_names_share_says_nothing_of_a_lead(tmp_path, shared):
    files = [tmp_path / f"{shared}_{own}.npy" for own in ("ch1", "thorax", "ch2")]
    for file, row in zip(files, SIGNALS, strict=True):
        np.save(file, row)
    reasons = {channel.name: why for channel, why in left_out_by_label(open_source(files)).items()}
    assert reasons == {f"{shared}_thorax": "chest lead"}


def test_a_lead_on_every_third_row_has_a_third_of_the_rate_and_keeps_its_gaps():
    lead = np.where(np.arange(300) % 3 == 0, np.sin(np.arange(300)), np.nan)
    lead[51] = np.nan
    table = pd.DataFrame({"time_s": np.arange(300) / 1500, "Abd1": lead, "PCG": np.cos(np.arange(300))})
    found = read_source(open_source(table).select(open_source(table).channels[:1]))
    assert found.fs == pytest.approx(500)
    np.testing.assert_allclose(found.signals[0], lead[::3])


@pytest.mark.parametrize("name", ["exported/one", "mitdb/100"])
def test_a_wfdb_header_may_name_the_folder_that_it_was_written_to(tmp_path, name):
    np.array([10, 20, 30], "<i2").tofile(tmp_path / "one.dat")
    header = f"{name} 1 1000 3\nexported/one.dat 16 10/uV 16 0 10 60 0 Abd1\n"
    (tmp_path / "one.hea").write_text(header, encoding="utf-8")
    assert read(tmp_path / "one.hea").signals.tolist() == [[1, 2, 3]]
