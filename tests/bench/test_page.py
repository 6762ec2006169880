"""A run's page, from its table to the mistakes on the signal."""

import base64
import json
import re
import shlex
from pathlib import Path

import numpy as np
import pytest

from fecgbench.cli.main import main
from fecgbench.report import excerpts
from fecgbench.report.page import records_setting
from fecgbench.values import Recording

ODD_LABEL = "</script><b>late</b>"


def page_data(folder="out"):
    page = Path(folder, "report.html").read_text(encoding="utf-8")
    return json.loads(re.search(r'<script id="data"[^>]*>(.*?)</script>', page, re.DOTALL)[1])


def samples(lead):
    return np.frombuffer(base64.b64decode(lead["samples"]), "<i2")


def run(lab, *settings):
    assert main(lab.arguments("mlflow.enabled=false", "out=out", *settings)) == 0


def test_the_page_holds_the_worst_records_with_their_mistakes_and_signals(lab, unrendered):
    run(lab, "-m", "method=chooser,finder", "method.mishap=raise", "dataset.height=1,0.1", "protocol=paper")
    data = page_data()
    (chooser, oracle, finder), faint = (group["methods"] for group in data["groups"])
    excerpt = chooser["cases"][0]["excerpt"]
    assert (excerpt["missed"], excerpt["false"], len(excerpt["correct"])) == ([2.75, 3.25], [5.0], 10)
    assert excerpt["unscored"] == [[0, 2], [8, 10]]
    lead = data["leads"][excerpt["leads"][0]]
    peak = np.argmax(samples(lead)[round(2.5 * lead["fs"]) : round(3 * lead["fs"])])
    assert lead["start"] + 2.5 + peak / lead["fs"] == pytest.approx(2.75, abs=0.004)
    assert data["leads"][excerpt["own"]]["name"] == "The method's fetal waveform"
    assert oracle["cases"] == []
    assert [case["cells"][:3] for case in finder["cases"]] == [["t1", "2+3", "0.00"], ["t0", "1+2", "100.00"]]
    assert "ZeroDivisionError" in finder["cases"][0]["remark"]
    assert len(faint[-1]["cases"][0]["excerpt"]["missed"]) == 12


def test_the_best_method_comes_first_and_a_constant_delay_is_named(lab):
    run(lab, "method=[{name:finder,label:slow,late_ms:80},finder]", "channels=3", "engine=debug")
    best, slow = page_data()["groups"][0]["methods"]
    assert (best["cells"][0], best["findings"]) == ("finder", [])
    assert slow["findings"][0] == "It has a constant delay in 2 of 2 cases: its detections are 80 ms late."
    assert slow["causes"][:3] == ["80", "0", "80"]


@pytest.mark.parametrize("record", ["a01", "007", "1e3", "null", "a b", "a,b", "it's", "$HOME", "x=[1]", "é"])
def test_the_suggested_setting_selects_the_record_when_typed(lab, record):
    (typed,) = shlex.split(records_setting(record))
    lab.edit("toy_data.py", '[f"t{index}" for index in range(self.count)]', f"['other', {record!r}]")
    assert lab.plan("dataset=spikes", "method=finder", typed).conditions[0][1] == (record,)


def test_a_page_with_no_room_for_all_shows_the_very_worst(lab, monkeypatch):
    monkeypatch.setattr(excerpts, "MOST_RECORDS", 2)
    run(lab, "dataset.count=7", "engine=debug")
    cases = page_data()["groups"][0]["methods"][0]["cases"]
    assert ["excerpt" in case for case in cases] == [True, True, False, False, False]


def test_of_a_long_record_the_worst_minute_is_kept_with_its_gaps():
    signals = np.full((2, 300 * 500), 7.0)
    signals[1, 130 * 500 : 131 * 500] = np.nan
    beats = (np.array([10.0, 150]), np.array([5.0, 125, 170]), np.array([290.0]), np.array([10.0, 150]))
    kept = excerpts.Excerpts()
    excerpt = kept.add(excerpts.Evidence("r", lambda: (Recording(signals, 500, ("a", "b")), []), *beats), [1])
    assert [excerpt[key] for key in ("start", "stop", "correct", "false")] == [120, 180, [150], [125, 170]]
    assert np.flatnonzero(samples(kept.leads[0])).tolist() == list(range(10 * 250, 11 * 250))


def test_a_reader_goes_from_the_table_to_a_mistake(lab, browser, unrendered):
    run(lab, f"method=[{{name:finder,label:'{ODD_LABEL}'}},chooser]", "engine=debug")
    page, errors = browser.new_page(), []
    page.on("pageerror", errors.append)
    page.goto(Path("out/report.html").absolute().as_uri())
    assert page.inner_text("#worst-title") == f"Worst records of {ODD_LABEL}"
    assert page.inner_text("#methods .best >> nth=0") == "100.00"
    assert page.is_disabled("#next")
    page.click("#methods >> text=chooser")
    page.click("#cases >> text=t1")
    assert page.inner_text("#case-title") == "chooser on t1, leads 1+2"
    page.select_option("#span", "3")
    assert page.evaluate("mistakes().some((time) => leftS < time && time < leftS + spanS())")
    before = page.evaluate("byId('traces').toDataURL()")
    page.click("#next" if page.is_enabled("#next") else "#previous")
    assert page.evaluate("byId('traces').toDataURL()") != before
    assert errors == []
