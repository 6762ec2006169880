import re
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from fecgbench import Extraction
from fecgbench.analysis.ctg import cardiotocogram
from fecgbench.analysis.rhythm import beat_series, find_rhythm
from fecgbench.cli.main import main
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.errors import SignalWarning
from fecgbench.io.beats.reference import read_labels
from fecgbench.io.reading import read
from fecgbench.monitor.api import analyse
from fecgbench.monitor.page import data as excerpts
from fecgbench.monitor.page import wording
from fecgbench.monitor.page.html import render_index
from fecgbench.monitor.summary import _ctg

FS = 250
REMOVED = "Mother removed"
CM = 96 / 2.54
CTG = {"baseline_bpm", "accelerations", "decelerations"}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
NAMES = ["</script><script>window.ran=1</script>", "<b>=1+1</b> &amp;"]


def report(folder, seconds=30, ratio=0.35, gap=True):
    signals = (
        Synthetic(seconds=seconds, fs=FS, ratio=ratio, snr_db=25).load("s01").recording.signals[:2].copy()
    )
    if gap:
        signals[:, 12 * FS : 14 * FS] = np.nan
    np.savez(folder / "leads.npz", x=signals, fs=FS, labels=NAMES)
    found = analyse(folder / "leads.npz")
    found.save(folder)
    return folder / "report.html", found.summary


@pytest.fixture(scope="module")
def gapped(tmp_path_factory):
    return report(tmp_path_factory.mktemp("gapped"))


@pytest.fixture(scope="module")
def tabs(browser):
    """Returns the one offline tab of a kind of device, and what went wrong in any. A new tab is slow."""
    problems = []

    @cache
    def tab(phone):
        page = browser.new_context(offline=True, **(PHONE if phone else {})).new_page()
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("request", lambda request: request.url.endswith(".html") or problems.append(request.url))
        # Really leaving a page that asks to stay now and then crashes headless Chromium.
        page.add_init_script(
            "addEventListener('beforeunload', e => e.isTrusted && e.stopImmediatePropagation())"
        )
        return page

    return tab, problems


@pytest.fixture
def opened(tabs):
    """Opens a report without a draft. It must ask for nothing else, and log no error."""
    tab, problems = tabs

    def open_report(path, ready="body[data-ready]", framed=False, phone=False, size=(1280, 720)):
        page = tab(phone)
        if page.url != "about:blank":
            page.evaluate("localStorage.clear()")
            page.emulate_media(media="screen")
        if not phone:
            page.set_viewport_size({"width": size[0], "height": size[1]})
        page.goto(path.as_uri())
        page.evaluate("scrollTo(0, 0)")
        shown = page.query_selector("iframe").content_frame() if framed else page
        shown.wait_for_selector(ready, state="attached")
        return shown

    problems.clear()
    yield open_report
    assert problems == []


def view_s(page):
    return page.evaluate("[view.start, view.stop]")


def drawn(page, selector):
    """Return the left, top, right and bottom of each shape, in the pixels of its chart."""
    boxes = page.locator(selector).evaluate_all(
        "all => all.map(one => one.getBBox()).map(b => [b.x, b.y, b.x + b.width, b.y + b.height])"
    )
    return np.reshape(boxes, (-1, 4))


def marked_s(page):
    return view_s(page)[0] + drawn(page, "#ecg .guide.fetal")[:, 0] / page.evaluate("ecgSpeed()")


def dots(page, selector):
    return page.get_attribute(f"{selector} .dots", "d").count("M")


def test_the_page_shows_the_findings_keeps_names_as_text_and_zooms(gapped, opened):
    path, summary = gapped
    page = opened(path)

    rate = round(summary["fetal_rate_bpm"]["median"])
    assert page.inner_text("body").startswith(f"Fetal heartbeat found, median {rate} bpm")
    assert "not a medical device" in page.inner_text(".notice")
    assert f"{summary['intervals']['qrs_ms']:.0f} ms" in page.inner_text("#intervals0")
    assert "47 · 53" in page.inner_text("#intervals0")
    assert dots(page, "#rr0") > 50
    assert "R" in page.locator("#average0 .peak").all_text_contents()
    assert page.locator("#average0 .band").count() > 0
    assert "recording too short" in page.inner_text("#variability0")
    assert "Too short for a baseline" in page.inner_text("#rates")
    tiles = page.inner_text(".tiles")
    assert f"{100 * summary['trusted_share']:.0f} %\n\ngaps: 2 s (missing samples)" in tiles
    assert not re.search("baseline|celerations|variation", tiles)

    assert page.evaluate("window.ran") is None
    assert page.locator("#channels th").all_inner_texts() == NAMES
    rows = page.locator("#ecg .name").all_text_contents()
    assert rows == [REMOVED, *NAMES, "Fetus, fitted", "Mother, fitted"]

    assert page.input_value("#speed") == "24"
    assert np.ptp(drawn(page, "#paper .usual-rates")[0, ::2]) == pytest.approx(12 * CM, abs=0.2)
    zero, second = drawn(page, "#paper .usual-rates")[0, 0], 24 * CM / 60
    assert (drawn(page, "#paper .unusable")[0, 0] - zero) / second == pytest.approx(12, abs=0.3)
    page.click("#paper", position={"x": zero + 22 * second, "y": 100})
    start, stop = view_s(page)
    assert (start, stop) == pytest.approx([19, 25], abs=0.5)
    times = np.loadtxt(path.with_name("beats.csv"), delimiter=",", skiprows=1, usecols=1)
    assert marked_s(page) == pytest.approx(times[(times >= start) & (times <= stop)], abs=0.001)
    assert page.locator("#ecg .beat").count() == len(marked_s(page))

    page.click("#closer")
    width = (stop - start) / 2
    assert view_s(page) == pytest.approx([start + width / 2, stop - width / 2])
    page.click("#later")
    assert view_s(page)[0] == pytest.approx(start + 1.4 * width)

    def height():
        return np.ptp(drawn(page, "#ecg .wave")[0, 1::2])

    before = height()
    page.fill("#gain", "2")
    assert height() == pytest.approx(4 * before, rel=0.4)  # The scale is a round number.


def test_a_scale_bar_gives_the_size_of_its_trace(gapped, opened):
    page = opened(gapped[0])
    start, stop = (round(FS * seconds) for seconds in view_s(page))
    lead = np.load(gapped[0].with_name("leads.npz"))["x"][0, start:stop]
    per_bar = float(page.locator("#ecg .scale").nth(1).text_content().split()[0])
    bar, trace = (np.ptp(drawn(page, f"#ecg {part}")[1, 1::2]) for part in (".scale-bar", ".wave"))
    assert trace / bar * per_bar == pytest.approx(np.nanmax(lead) - np.nanmin(lead), rel=0.02)


@pytest.fixture(scope="module")
def labour(gapped, tmp_path_factory):
    """Ten minutes at 140 bpm, with an acceleration at 2:00 and a deceleration to 90 bpm at 9:00."""
    times = np.arange(0, 600, 0.25)
    bumps = np.exp(-0.5 * ((times - [[120], [540]]) / 15) ** 2)
    cycles = np.cumsum(140 + [25, -50] @ bumps) / 240
    beats = FS * np.interp(np.arange(1, cycles[-1] - 1), cycles, times)
    lead = np.tile(np.load(gapped[0].with_name("leads.npz"))["x"][:1, : 10 * FS], 60)
    folder = tmp_path_factory.mktemp("labour")
    with pytest.warns(SignalWarning, match="given beats"):
        analyse(lead, fs=FS, beats=beats.round().astype(int), jobs=1).save(folder)
    return folder / "report.html"


def test_the_paper_has_a_fixed_scale_and_scrolls_on_a_phone(labour, opened):
    page = opened(labour, phone=True)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert re.search(
        r"baseline\s+140 bpm.*Accelerations\s+1.*Decelerations\s+1", page.inner_text(".tiles"), re.S
    )
    assert "variation" not in page.inner_text(".tiles")
    (zero, at_160, _, at_110), *_ = drawn(page, "#paper .usual-rates")
    assert at_110 - at_160 == pytest.approx(2.5 * CM, abs=0.2)
    assert drawn(page, "#paper .baseline")[0, 1] == pytest.approx(at_160 + CM, abs=2)
    assert drawn(page, "#paper .excursion-bar")[0, ::2].mean() == pytest.approx(zero + 2 * CM, abs=3)
    assert page.inner_text("h1").startswith("Fetal beats given")
    assert re.search(r"1 slow run \(\d+ s, in a deceleration\)", page.inner_text(".tiles"))

    assert re.search(
        r"Acceleration\s+1:\d\d.*2\d bpm up.*Deceleration\s+8:\d\d\s+9:\d\d.*(49|50) bpm down",
        page.inner_text("#ctg-events"),
        re.S,
    )

    page.select_option("#speed", "2")
    assert page.locator("#paper .letter").all_text_contents() == ["A"]
    page.tap("#overview", position={"x": zero + (370 - zero) * 0.9, "y": 30})
    assert page.locator("#paper .letter").all_text_contents() == ["D"]
    assert drawn(page, "#paper .rate.fetal")[0, 3] == pytest.approx(at_110 + CM, abs=3)
    assert page.locator("#paper .dots").count() == 0
    page.check("#every-beat")
    assert dots(page, "#paper") == pytest.approx(133 * (370 - zero) / (2 * CM), rel=0.05)
    page.tap("#ctg-events .deceleration")
    assert np.mean(view_s(page)) == pytest.approx(540, abs=5)


def test_the_paper_grows_at_the_same_scale_for_a_rate_that_is_off_it(gapped, opened, tmp_path):
    with pytest.warns(SignalWarning, match="given beats"):
        analyse(gapped[0].with_name("leads.npz"), beats=np.arange(30, 30 * FS, FS * 60 // 250)).save(tmp_path)
    page = opened(tmp_path / "report.html")
    at_160, top = (drawn(page, f"#paper {part}")[0, 1] for part in (".usual-rates", "rect.ctg-grid"))
    assert top - 0.1 <= drawn(page, "#paper .rate.fetal")[0, 1] == pytest.approx(at_160 - 4.5 * CM, abs=0.5)


def test_print_has_the_whole_trace_in_strips_that_fit_a4(labour, opened):
    page = opened(labour)
    page.select_option("#speed", "2")
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert np.diff(drawn(page, "#strips .usual-rates")[:, ::2]).ravel() == pytest.approx(
        [18 * CM, 2 * CM], abs=0.2
    )
    assert page.locator("#strips .letter").all_text_contents() == ["A", "D", "D"]  # The cut falls in it.
    charts = page.locator("div:visible > svg").evaluate_all("all => all.map(one => one.width.baseVal.value)")
    assert len(charts) >= 4 and max(charts) <= 19 * CM
    assert page.locator(".controls:visible").count() == 0


def test_the_page_is_drawn_once_its_hidden_frame_is_shown(gapped, opened):
    frame = gapped[0].with_name("frame.html")
    markup = '<link rel="icon" href="data:,"><iframe src="report.html" width="0"></iframe>'
    frame.write_text(markup, encoding="utf-8")
    page = opened(frame, ready="#ecg > svg", framed=True)
    page.frame_element().evaluate("frame => frame.width = 900")
    page.wait_for_selector("#ecg .guide >> nth=7", state="attached")
    assert np.ptp(view_s(page)) > 4


def point(page, seconds):
    """Return where a time lies in the top trace, on the screen."""
    box = page.locator("#ecg").bounding_box()
    return box["x"] + (seconds - view_s(page)[0]) * page.evaluate("ecgSpeed()"), box["y"] + 60


def start_correcting(page, path, seconds):
    """Return the beats that were found, and the place of the first after a time, which is then in view."""
    found = np.loadtxt(path.with_name("beats.csv"), int, delimiter=",", skiprows=1, usecols=0)
    page.evaluate(f"show({seconds})")
    page.click("#correct")
    page.locator("#editor").evaluate("bar => bar.scrollIntoView()")
    return found, np.searchsorted(found, seconds * FS)


def save(page, path):
    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(path)
    assert download.value.suggested_filename == "leads_fqrs.csv"
    beats = pd.read_csv(path).query("kind == 'beat'")
    np.testing.assert_allclose(beats.time_s, beats["sample"] / FS, atol=1e-4)
    return beats["sample"].astype(int).tolist()


def warns_on_leaving(page):
    return page.evaluate("!dispatchEvent(new Event('beforeunload', {cancelable: true}))")


def test_corrected_beats_come_back_exactly_through_the_command(gapped, opened, tmp_path):
    page = opened(gapped[0])
    found, at = start_correcting(page, gapped[0], 20)
    assert not warns_on_leaving(page)

    for beat in found[[at - 3, at]]:
        page.mouse.click(*point(page, beat / FS))
        page.keyboard.press("Delete")
    page.mouse.click(*point(page, found[at] / FS + 0.03))  # A careless click snaps back to the complex.
    put_back = page.evaluate("editor.cursor")
    assert abs(put_back - found[at]) <= 1
    page.mouse.click(*point(page, found[at] / FS + 0.055))
    assert "Another beat is within 100 ms" in page.inner_text("#edit-status")

    page.mouse.move(*point(page, found[at + 2] / FS))
    page.mouse.down()
    page.mouse.move(*point(page, found[at + 2] / FS + 0.2), steps=2)
    page.mouse.up()
    moved = page.evaluate("editor.cursor")
    assert (moved - found[at + 2]) / FS == pytest.approx(0.2, abs=0.06)

    for key in ("ArrowRight", "ArrowRight", ".", ".", ".", "Control+z", "Control+z", "Control+y"):
        page.keyboard.press(key)
    page.click("#remove-all")
    assert len(marked_s(page)) == 0
    page.click("#undo")
    assert warns_on_leaving(page) and "6 edits, kept as a draft" in page.inner_text("#edit-status")

    wanted = found.tolist()
    wanted[at], wanted[at + 2], wanted[at + 4] = put_back, moved, found[at + 4] + 2
    del wanted[at - 3]
    assert save(page, tmp_path / "mine.csv") == wanted
    assert not warns_on_leaving(page)

    again = ["--beats", str(tmp_path / "mine.csv"), "--out", str(tmp_path / "again")]
    assert main(["extract", str(gapped[0].with_name("leads.npz")), *again]) == 0
    table = np.loadtxt(tmp_path / "again/beats.csv", int, delimiter=",", skiprows=1, usecols=0)
    assert table.tolist() == wanted
    assert "beats were given, not found" in (tmp_path / "again/report.html").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def doubted(tmp_path_factory):
    """A page whose beats are misplaced and doubtful in three places. Returns it, and those beats."""
    case = Synthetic(seconds=30, fs=FS, ratio=0.35, snr_db=25, fetal_bpm=140).load("s01")
    folder, beats, wrong = tmp_path_factory.mktemp("doubted"), case.fetal_beats.copy(), [0, 30, 31, 60]
    beats[wrong] += 30
    given = Extraction(beats, confidence=np.where(np.isin(np.arange(len(beats)), wrong), 0.2, 1))
    np.savez(folder / "leads.npz", x=case.recording.signals[:1], fs=FS)
    analyse(folder / "leads.npz", method=lambda signals, fs: given).save(folder)
    return folder / "report.html", beats[wrong].tolist()


def test_unreadable_and_doubtful_stretches_are_saved_make_no_pause_and_can_be_resumed(
    doubted, opened, tmp_path
):
    (path, wrong), file = doubted, tmp_path / "mine.csv"
    page = opened(path)
    found, _ = start_correcting(page, path, 15)
    page.click("#doubt-after")
    assert "Doubtful stretch 1 of 3" in page.inner_text("#edit-status")
    page.click("#accept")
    page.click("#doubt-after")
    page.click("#unreadable")
    page.click("#doubt-after")
    page.click("#remove")  # It takes the doubtful beat, and leaves the stretch doubtful.
    page.evaluate("show(20)")
    page.mouse.click(*point(page, found[46] / FS))
    page.keyboard.press("u")
    kept = [beat for beat in found if beat not in (*wrong[1:], found[46])]
    assert save(page, file) == kept
    assert "saved" not in page.inner_text("#edit-status")

    labels, unscored = read_labels(file, read(path.with_name("leads.npz")))
    edges_s = found[[29, 32, 45, 47, 59, 61]] / FS + [0.1, -0.1] * 3
    assert labels.tolist() == kept and np.ravel(unscored) == pytest.approx(edges_s, abs=1e-3)

    again = analyse(path.with_name("leads.npz"), beats=file)
    assert (again.summary["rhythm"]["pauses"], again.beats.rr_ms.max() < 500) == (0, True)
    again.save(tmp_path)
    resumed = opened(tmp_path / "report.html")
    drawn_bpm = resumed.evaluate(
        f"[...valuesBetween(data.fetuses[0].rate, {found[46] / FS}, {found[46] / FS})]"
    )
    assert np.isnan(drawn_bpm).all()
    resumed.click("#correct")
    assert "1 doubtful stretch left" in resumed.inner_text("#edit-status")
    save(resumed, tmp_path / "again.csv")
    assert (tmp_path / "again.csv").read_bytes() == file.read_bytes()


def test_a_draft_outlasts_a_reload_and_belongs_to_one_recording(doubted, gapped, opened, tmp_path):
    page = opened(doubted[0])
    page.click("#correct")
    page.focus("#gain")  # The keys still work after the gain was changed.
    for key in ("n", "u", "n", "Delete", "ArrowRight", ".", "."):
        page.keyboard.press(key)
    edited = page.evaluate("[editor.beats, editor.stretches]")
    page.goto(gapped[0].as_uri())  # Its recording has the same name.
    assert page.is_hidden("#restored")
    page.goto(doubted[0].as_uri())
    assert "draft of 4 edits" in page.inner_text("#restored")
    assert page.evaluate("[editor.beats, editor.stretches]") == edited
    page.click("#discard")
    assert page.evaluate("[editor.beats, editor.stretches]") == page.evaluate(
        "[foundBeats[0], foundStretches[0]]"
    )
    page.reload()
    assert page.is_hidden("#restored")


def test_nothing_is_edited_out_of_sight(doubted, opened):
    page = opened(doubted[0], size=(800, 400))

    def top_trace_is_seen():
        return -1 <= page.locator("#ecg").bounding_box()["y"] < 400 - 5 * CM

    page.click("#paper", position={"x": 300, "y": 20})
    assert top_trace_is_seen()
    page.evaluate("scrollTo(0, 0)")
    page.click("#correct")
    assert top_trace_is_seen()
    page.click("#remove")
    page.keyboard.press("n")
    page.click("#later")
    page.click("#remove")
    page.click("#unreadable")
    page.keyboard.press("n")
    page.evaluate("scrollTo(0, 0)")
    page.keyboard.press("Delete")
    assert top_trace_is_seen() and " 0 edits" in page.inner_text("#edit-status")
    page.keyboard.press("Delete")
    assert page.evaluate("editor.done[0].removed[0].sample") == doubted[1][1]


def test_beats_are_corrected_by_touch_and_by_keys_alone(gapped, opened, tmp_path):
    page = opened(gapped[0], phone=True)
    found, at = start_correcting(page, gapped[0], 20)
    touch = page.context.new_cdp_session(page)

    def swipe(seconds, by_px):
        x, y = point(page, seconds)
        for kind, shift in (
            ("touchStart", 0),
            ("touchMove", by_px / 2),
            ("touchMove", by_px),
            ("touchEnd", None),
        ):
            points = [] if shift is None else [{"x": x + shift, "y": y}]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    start = view_s(page)[0]
    swipe(found[at + 1] / FS, -40)  # This beat is not the chosen one, so the leads move.
    assert view_s(page)[0] - start == pytest.approx(40 / (5 * CM), abs=0.01) and not warns_on_leaving(page)
    page.touchscreen.tap(*point(page, found[at + 1] / FS))
    swipe(found[at + 1] / FS, -40)
    assert (found[at + 1] - page.evaluate("editor.cursor")) / FS == pytest.approx(0.21, abs=0.06)
    page.click("#remove")
    page.touchscreen.tap(*point(page, found[at + 1] / FS - 0.02))
    for key in ("ArrowLeft", "Delete", "Shift+ArrowLeft", "Shift+ArrowLeft", "Shift+ArrowRight", "a"):
        page.keyboard.press(key)
    assert "5 edits" in page.inner_text("#edit-status")
    assert save(page, tmp_path / "mine.csv") == pytest.approx(found, abs=1)


def test_the_page_leads_with_early_beats_and_steps_through_them(tmp_path, opened):
    case = Synthetic(seconds=30, fs=FS, ratio=0.35, snr_db=25, fetal_bpm=140).load("s01")
    beats, confidence, early = case.fetal_beats.copy(), np.ones(len(case.fetal_beats)), [10, 25, 40, 55]
    beats[early] -= 30
    confidence[55] = 0.3
    twin = np.arange(60, 30 * FS, 120)
    given = Extraction(beats, confidence=confidence, twin_beats=twin, twin_confidence=np.ones(len(twin)))
    found = analyse(case.recording, method=lambda signals, fs: given)
    (tmp_path / "notebook.html").write_text(
        f'<link rel="icon" href="data:,">{found._repr_html_()}', encoding="utf-8"
    )
    page = opened(tmp_path / "notebook.html", framed=True)

    assert page.inner_text("h1").startswith("Fetus 1: 3 early beats")
    assert "Two fetal heartbeats found" in page.inner_text("#verdict")
    assert dots(page, "#rr1") == len(twin) - 2
    for button, beat in (("#previous", 40), ("#previous", 25), ("#next", 40), ("#next", 10)):
        page.click(button)
        assert np.mean(view_s(page)) == pytest.approx(beats[beat] / FS, abs=0.3)
    assert page.inner_text("#event").startswith("1 of 3: early beat")
    page.click("#correct")
    page.click("#doubt-after")
    assert np.mean(view_s(page)) == pytest.approx(beats[55] / FS, abs=0.3)
    assert "Doubtful stretch 1 of 1" in page.inner_text("#edit-status")
    page.click("#unreadable")
    assert "1 edit, and no draft can be kept here" in page.inner_text("#edit-status")


def test_a_batch_has_an_index_that_leads_to_each_report(tmp_path, opened):
    (given := tmp_path / "in").mkdir()
    signals = Synthetic(seconds=10, fs=FS, ratio=0.35, snr_db=25).load("s01").recording.signals
    np.savez(given / "<i>é #1.npz", x=np.vstack([signals[:2], 0 * signals[0]]), fs=FS)
    for folder in (given, tmp_path):
        (folder / "empty.csv").touch()
    (earlier := tmp_path / "out/empty_csv").mkdir(parents=True)
    for name in ("report.html", "summary.json", "notes.txt"):
        (earlier / name).touch()
    files = [str(given), str(tmp_path / "empty.csv")]
    assert main(["extract", *files, "--out", str(tmp_path / "out"), "--overwrite", "--jobs", "1"]) == 2
    assert [file.name for file in earlier.iterdir()] == ["notes.txt"]
    page = opened(tmp_path / "out/index.html", ready="#index", phone=True)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    names = ["<i>é #1.npz", "in/empty.csv", f"{tmp_path.name}/empty.csv"]
    assert page.locator("#index tbody th").all_inner_texts() == names
    assert "empty.csv is empty" in page.inner_text(".failed") and "is dead" in page.inner_text("#index")
    page.click("#index a")
    assert page.inner_text("h1").startswith("Fetal heartbeat found")


@pytest.mark.parametrize(("name", "leads"), [("nifeadb/ARR_07", True), ("adfecgdb/r01.edf", False)])
def test_real_pages_lead_with_early_beats_only_where_there_are_many(data_dir, name, leads):
    whole = read(data_dir / name)
    found = analyse(replace(whole, signals=whole.signals[:, : round(60 * whole.fs)]), jobs=1)
    headline = wording.verdict(found.summary).headline
    assert re.match(r"\d+ early beats" if leads else "Fetal heartbeat found", headline)


def test_without_a_fetus_the_page_shows_nothing_fetal(tmp_path, opened):
    page = opened(report(tmp_path, ratio=0)[0])
    assert page.inner_text("h1") == "No fetal heartbeat found"
    assert page.locator("#average0, #rr0, #intervals0, #variability0").count() == 0
    assert page.locator("#ecg .name").all_text_contents() == [REMOVED, *NAMES, "Mother, fitted"]
    page.click("#correct")
    page.click("#save")
    assert "no beats to save" in page.inner_text("#edit-status")
    page.click("#ecg", position={"x": 300, "y": 60})
    assert marked_s(page) == pytest.approx([view_s(page)[0] + 300 / (5 * CM)], abs=0.045)
    assert warns_on_leaving(page)


@pytest.mark.parametrize(
    ("whole_s", "editable", "words"),
    [
        (60, [(0, 60)], "corrected anywhere"),
        (59, [(0, 10), (20, 40)], "2 excerpts that this page holds: 30 s of 60 s"),
    ],
)
def test_a_recording_too_long_for_the_page_is_shown_in_excerpts(
    tmp_path, monkeypatch, opened, whole_s, editable, words
):
    monkeypatch.setattr(excerpts, "MAX_TRACE_VALUES", 4 * 35 * FS)
    monkeypatch.setattr(excerpts, "MAX_WHOLE_S", whole_s)
    path = report(tmp_path, seconds=60, gap=False)[0]
    page = opened(path)
    held = page.evaluate("[data.excerpts, data.withoutMother].map(all => all.map(e => [e.start, e.stop]))")
    assert [list(map(tuple, spans)) for spans in held] == [[(0, 10), (20, 40)], editable]
    assert page.locator("#ecg .not-held").count() == 0
    page.evaluate("show(41)")
    assert ("Leads left out" in page.text_content("#ecg")) == (editable == [(0, 60)])
    assert "holds 2 excerpts" in page.inner_text("#leads")
    found, _ = start_correcting(page, path, 15)
    assert words in page.inner_text("#editable")
    assert any(start <= view_s(page)[0] < view_s(page)[1] <= stop + 1e-9 for start, stop in editable)
    assert save(page, tmp_path / "mine.csv") == found.tolist()


@pytest.mark.parametrize(
    ("minutes", "trusted", "shown"),
    [(9, 1, set()), (60, 0.05, set()), (10, 0.9, CTG), (60, 0.4, CTG), (60, 0.9, CTG | {"stv_ms"})],
)
def test_only_figures_that_the_length_supports_are_headlines(minutes, trusted, shown):
    ctg = dict.fromkeys(CTG, 0) | {"stv_without_decelerations_ms": 1.3, "stv_minutes": minutes * trusted}
    figures = wording.headline_figures({"ctg": ctg, "trusted_share": trusted}, 60 * minutes)
    assert {name for name, value in figures.items() if value is not None} == shown


@pytest.mark.parametrize(
    ("detected", "cannot_tell", "probability", "headline", "words"),
    [
        (True, False, 1.0, "Fetal heartbeat found", "is over 99 %"),
        (False, True, 0.4, "It cannot be told whether", "is 40 %"),
        (False, False, 0.0, "No fetal heartbeat found", "is under 1 %"),
    ],
)
def test_the_verdict_gives_the_probability(gapped, detected, cannot_tell, probability, headline, words):
    summary = gapped[1] | {
        "fetal_detected": detected,
        "cannot_tell": cannot_tell,
        "fetal_probability": probability,
    }
    verdict = wording.verdict(summary)
    assert verdict.headline.startswith(headline) and words in verdict.basis[0]
    index = render_index([{"name": "leads", "folder": "leads", "summary": summary}])
    assert headline in index and f"heartbeat found in {int(detected)}" in index and words[3:] in index


def test_excerpts_hold_the_events_and_stay_within_their_room():
    bounds = excerpts.excerpt_bounds(10_000, 100, 1000, [3, 4321, 4330, 7777])
    assert all(any(start <= event < stop for start, stop in bounds) for event in (3, 4321, 4330, 7777))
    assert (np.diff(np.ravel(bounds)) > 0).all() and np.diff(bounds).sum() <= 1000


@pytest.mark.parametrize(("count", "whole"), [(3, True), (25, False)])
def test_excerpts_hold_each_deceleration_whole_or_else_its_lowest_point(count, whole):
    wanted = [excerpts.Wanted(start, start + 600, start + 500) for start in range(0, 3000 * count, 3000)]
    bounds = excerpts.excerpt_bounds(100_000, 100, 4000, list(range(0, 100_000, 70)), wanted)
    for start, stop, focus in wanted:
        first, last = next(bound for bound in bounds if bound[0] <= focus < bound[1])
        assert (first <= start and stop <= last) == whole
    assert (np.diff(np.ravel(bounds)) > 0).all() and np.diff(bounds).sum() <= 4000


def with_trace(summary, *parts):
    """Return the summary with the CTG of a rate that holds each (minutes, bpm)."""
    rr_s = np.concatenate([np.full(round(minutes * bpm), 60 / bpm) for minutes, bpm in parts])
    samples = np.rint(1000 * np.cumsum(rr_s)).astype(int)
    rhythm = find_rhythm(beat_series(samples, 1000, np.ones(len(samples)), samples[:0]))
    return summary | {"duration_s": rr_s.sum(), "ctg": _ctg(cardiotocogram(rhythm, rr_s.sum()))}


@pytest.mark.parametrize(
    ("parts", "headline"),
    [
        ([(15, 140), (11.5, 70), (15, 140)], r"Slow fetal rate: 11 min \d+ s at 70 bpm, from 1[45]:\d\d"),
        ([(20, 140), (15, 200)], r"Fast fetal rate: 1[45] min.* at 200 bpm.* to the end of the trace"),
        ([(15, 140), (6, 120)], r"Long deceleration: [56] min.* at 120 bpm.* to the end of the trace"),
        ([(15, 140), (8, 200), (15, 140)], r"Long acceleration: [78] min.* at 200 bpm.*"),
        ([(15, 130), (8, 150), (15, 130), (2, 90), (5, 130)], r"Fetal heartbeat found, median \d+ bpm"),
    ],
)
def test_a_long_slow_or_fast_time_comes_first_on_the_page_and_in_the_index(gapped, parts, headline):
    summary = with_trace(gapped[1], *parts)
    verdict = wording.verdict(summary)
    assert re.fullmatch(headline, verdict.headline)
    outcomes = [
        {"name": name, "folder": name, "summary": one} for name, one in (("A", gapped[1]), ("B", summary))
    ]
    index = render_index(outcomes)
    assert (index.index("B/report.html") < index.index("A/report.html")) == ("found" not in headline)
