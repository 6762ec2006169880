import json
import shutil

import numpy as np
import pytest

from fecgbench.datasets.synthetic import Synthetic
from fecgbench.monitor.examination import Settings
from fecgbench.monitor.outputs import process
from fecgbench.monitor.page import data as page_data

FS = 250
NAMES = ["</script><script>window.ran=1</script>", "<b>=1+1</b> &amp;"]


def report(folder, seconds=30, ratio=0.35):
    signals = (
        Synthetic(seconds=seconds, fs=FS, ratio=ratio, snr_db=25).load("s01").recording.signals[:2].copy()
    )
    signals[:, 12 * FS : 14 * FS] = np.nan
    np.savez(folder / "leads.npz", x=signals, fs=FS, labels=NAMES)
    return folder / "report.html", process(folder / "leads.npz", folder, Settings())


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
    page.on("request", lambda request: request.url.endswith("report.html") or problems.append(request.url))

    def open_report(path):
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]")
        return page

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
    assert f"{summary['intervals']['qrs_ms']:.0f} ms" in page.inner_text("#intervals")
    assert page.locator("#rr .point").count() > 50
    assert "R" in page.locator("#average .textpoint").all_text_contents()
    shaded = page.locator("#rates .shapelayer path").first.bounding_box()
    plot = page.locator("#rates .nsewdrag").bounding_box()
    assert (shaded["x"] - plot["x"]) / plot["width"] == pytest.approx(12 / 30, abs=0.01)

    assert page.evaluate("window.ran") is None
    assert page.locator("#channels th").all_inner_texts() == NAMES
    assert page.locator("#traces .annotation-text").all_text_contents() == [*NAMES, "Mother", "Fetus"]

    page.mouse.click(plot["x"] + plot["width"] * 22 / 30, plot["y"] + plot["height"] / 2)
    page.wait_for_function("view.start > 18")
    assert view_s(page) == pytest.approx([19, 25], abs=0.5)
    start, stop = view_s(page)
    times = np.loadtxt(tmp_path / "beats.csv", delimiter=",", skiprows=1, usecols=1)
    marked = page.evaluate(
        "document.getElementById('traces').data.slice(-2).flatMap(c => c.x.map(asSeconds))"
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


def test_without_a_fetus_the_page_shows_nothing_fetal(tmp_path, opened):
    page = opened(report(tmp_path, ratio=0)[0])
    assert page.inner_text("h1") == "No fetal heartbeat found"
    assert page.locator("#average, #rr, #intervals").count() == 0
    assert page.locator("#traces .annotation-text").all_text_contents() == [*NAMES, "Mother"]


def test_a_recording_too_long_for_the_page_is_shown_in_excerpts(tmp_path, monkeypatch):
    monkeypatch.setattr(page_data, "MAX_TRACE_VALUES", 4 * 25 * FS)
    text = report(tmp_path, seconds=40)[0].read_text(encoding="utf-8")
    data = json.loads(text.partition('type="application/json">')[2].partition("</script>")[0])
    assert [(excerpt["start"], excerpt["stop"]) for excerpt in data["excerpts"]] == [(0, 10), (30, 40)]
    assert "holds 2 excerpts" in text
