import json
import re
import shutil

import numpy as np
import pytest

from fecgbench import Extraction
from fecgbench.cli.main import main
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.monitor.api import analyse
from fecgbench.monitor.page import excerpts

FS = 250
REMOVED = "Mother removed, nothing fitted"
NAMES = ["</script><script>window.ran=1</script>", "<b>=1+1</b> &amp;"]


def report(folder, seconds=30, ratio=0.35):
    signals = (
        Synthetic(seconds=seconds, fs=FS, ratio=ratio, snr_db=25).load("s01").recording.signals[:2].copy()
    )
    signals[:, 12 * FS : 14 * FS] = np.nan
    np.savez(folder / "leads.npz", x=signals, fs=FS, labels=NAMES)
    found = analyse(folder / "leads.npz")
    found.save(folder)
    return folder / "report.html", found.summary


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if chromium is None:
        pytest.skip("needs Chromium on the PATH")
    with playwright.sync_playwright() as driver:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        yield driver.chromium.launch(executable_path=chromium, args=quiet)


@pytest.fixture
def opened(browser):
    """Opens a report offline. It must ask for nothing else, and log no error."""
    page, problems = browser.new_context(offline=True, timezone_id="Asia/Kolkata").new_page(), []
    page.set_default_timeout(120_000)
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("request", lambda request: request.url.endswith(".html") or problems.append(request.url))

    def open_report(path, ready="body[data-ready]", framed=False):
        page.goto(path.as_uri())
        shown = page.query_selector("iframe").content_frame() if framed else page
        shown.wait_for_selector(ready)
        return shown

    yield open_report
    assert problems == []
    page.context.close()


def view_s(page):
    return page.evaluate("document.getElementById('traces').layout.xaxis.range.map(asSeconds)")


def test_the_page_shows_the_findings_keeps_names_as_text_and_zooms(tmp_path, opened):
    path, summary = report(tmp_path)
    page = opened(path)

    rate = round(summary["fetal_rate_bpm"]["median"])
    assert page.inner_text("body").startswith(f"Fetal heartbeat found, median {rate} bpm")
    assert "not a medical device" in page.inner_text(".notice")
    assert f"{summary['intervals']['qrs_ms']:.0f} ms" in page.inner_text("#intervals0")
    assert page.locator("#rr0 .point").count() > 50
    assert "R" in page.locator("#average0 .textpoint").all_text_contents()
    assert page.evaluate("document.getElementById('average0').data[0].name") == "band"
    assert "recording too short" in page.inner_text("#variability0")
    assert f"{100 * summary['trusted_share']:.0f} %\n\ngaps: 2 s (missing samples)" in page.inner_text(
        ".tiles"
    )
    shaded = page.locator("#rates .shapelayer path").first.bounding_box()
    plot = page.locator("#rates .nsewdrag").bounding_box()
    assert (shaded["x"] - plot["x"]) / plot["width"] == pytest.approx(12 / 30, abs=0.01)

    assert page.evaluate("window.ran") is None
    assert page.locator("#channels th").all_inner_texts() == NAMES
    assert page.locator("#traces .annotation-text").all_text_contents() == [
        *NAMES,
        REMOVED,
        "Fetus, fitted",
        "Mother, fitted",
    ]

    page.mouse.click(plot["x"] + plot["width"] * 22 / 30, plot["y"] + plot["height"] / 2)
    page.wait_for_function("view.start > 18")
    assert view_s(page) == pytest.approx([19, 25], abs=0.5)
    start, stop = view_s(page)
    times = np.loadtxt(tmp_path / "beats.csv", delimiter=",", skiprows=1, usecols=1)
    marked = page.evaluate(
        "document.getElementById('traces').data.slice(-6, -2).flatMap(c => c.x.map(asSeconds))"
    )
    assert sorted(marked) == pytest.approx(times[(times >= start) & (times <= stop)], abs=0.001)

    guides = page.evaluate("document.getElementById('traces').layout.shapes.at(-1).path")
    assert guides.count("M") == len(marked)

    page.locator("#traces").scroll_into_view_if_needed()
    box = page.locator("#traces .nsewdrag").first.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 3, box["y"] + 10)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 10, steps=3)
    page.mouse.up()
    page.wait_for_function("view.stop - view.start < 2")
    page.click("#later")
    assert view_s(page) == pytest.approx([start + 3, start + 4], abs=0.1)

    def height():
        return np.ptp(page.evaluate("document.getElementById('traces').layout.yaxis3.range"))

    before = height()
    page.fill("#gain", "2")
    assert height() == pytest.approx(before / 4)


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
    assert page.locator("#rr1 .point").count() == len(twin) - 2
    page.select_option("#kind", "early beat")
    for button, beat in (("#previous", 10), ("#next", 25), ("#next", 40), ("#next", 10)):
        page.click(button)
        assert np.mean(view_s(page)) == pytest.approx(beats[beat] / FS, abs=0.3)
    assert page.inner_text("#event").startswith("1 of 3: early beat")


def test_a_batch_has_an_index_that_leads_to_each_report(tmp_path, opened):
    (given := tmp_path / "in").mkdir()
    signals = Synthetic(seconds=10, fs=FS, ratio=0.35, snr_db=25).load("s01").recording.signals
    np.savez(given / "<i>é #1.npz", x=signals, fs=FS)
    (given / "empty.csv").touch()
    assert main(["extract", str(given), "--out", str(tmp_path / "out")]) == 2
    page = opened(tmp_path / "out/index.html", ready="#index")
    assert page.locator("#index tbody th").all_inner_texts() == ["<i>é #1.npz", "empty.csv"]
    assert "empty.csv is empty" in page.inner_text(".failed")
    page.click("#index a")
    assert page.inner_text("h1").startswith("Fetal heartbeat found")


@pytest.mark.parametrize(("name", "leads"), [("nifeadb/ARR_07", True), ("adfecgdb/r01.edf", False)])
def test_real_pages_lead_with_early_beats_only_where_there_are_many(tmp_path, opened, data_dir, name, leads):
    analyse(data_dir / name).save(tmp_path)
    headline = opened(tmp_path / "report.html").inner_text("h1")
    assert re.match(r"\d+ early beats" if leads else "Fetal heartbeat found", headline)


def test_without_a_fetus_the_page_shows_nothing_fetal(tmp_path, opened):
    page = opened(report(tmp_path, ratio=0)[0])
    assert page.inner_text("h1") == "No fetal heartbeat found"
    assert page.locator("#average0, #rr0, #intervals0, #variability0").count() == 0
    assert page.locator("#traces .annotation-text").all_text_contents() == [*NAMES, REMOVED, "Mother, fitted"]


def test_a_recording_too_long_for_the_page_is_shown_in_excerpts(tmp_path, monkeypatch):
    monkeypatch.setattr(excerpts, "MAX_TRACE_VALUES", 5 * 25 * FS)
    text = report(tmp_path, seconds=40)[0].read_text(encoding="utf-8")
    data = json.loads(text.partition('type="application/json">')[2].partition("</script>")[0])
    assert [(excerpt["start"], excerpt["stop"]) for excerpt in data["excerpts"]] == [(0, 10), (30, 40)]
    assert "holds 2 excerpts" in text


def test_excerpts_hold_the_events_and_stay_within_their_room():
    bounds = excerpts.excerpt_bounds(10_000, 100, 1000, [3, 4321, 4330, 7777])
    assert all(any(start <= event < stop for start, stop in bounds) for event in (3, 4321, 4330, 7777))
    assert (np.diff(np.ravel(bounds)) > 0).all() and np.diff(bounds).sum() <= 1000
