import shutil
import subprocess

import pandas as pd
import pytest

from fecgbench.datasets.subjects import set_a_subject
from fecgbench.report.entries import looking_simulated, number
from fecgbench.report.sheet import Bold, Sheet, as_latex, as_markdown, listed, write_sheet

AWKWARD = ["50%_of {a&b} #1 ~^ $", r"\input{x}", "[a]*", "α 胎 é", "a|b <script>", "=1+1"]


def test_users_text_stays_text_in_markdown_and_csv(tmp_path):
    sheet = Sheet("T", ["name", "value"], [[AWKWARD[4], Bold("1")], []])
    assert as_markdown(sheet).splitlines()[-1] == r"| a\|b \<script\> | **1** |"
    write_sheet(sheet, pd.DataFrame({"=name": ["=1+1"], "value": [-1.5]}), tmp_path / "t")
    assert (tmp_path / "t.csv").read_text(encoding="utf-8").splitlines() == ["'=name,value", "'=1+1,-1.5"]


def test_a_list_stays_clear_when_an_item_has_a_comma():
    assert listed(["EKF", "Matched", "LMS"]) == "EKF, Matched and LMS"
    assert listed(["Matched", "Matched, live", "LMS"]) == "Matched; Matched, live; and LMS"


@pytest.mark.filterwarnings("error")
def test_a_stub_may_be_named_among_the_chosen_columns():
    sheet = Sheet("T", ["Record", "F1 (%)", "Se (%)"], [["a01", "1", "2"]])
    assert sheet.with_columns(["Record", "Se"]).rows == [["a01", "2"]]


def test_long_headers_are_broken_so_that_a_table_fits_one_column():
    header = ["Method", *["Invented, trusted (per 1000)"] * 3]
    text = as_latex(Sheet("T", header, [["EKF", "1", "2", "3"]]))
    assert r"Invented,\\trusted\\(per 1000)" in text and r"\begin{table}" in text


def test_a_sheet_from_a_frame():
    frame = pd.DataFrame({"name": ["{a}", "b"], "at 0.5": [-1.26, None], "n": [3, 4]})
    columns = {"": "{name}", "F1": "{at 0.5:.1f} of {n}", "Twice": lambda row: str(2 * row["n"])}
    sheet = Sheet.from_frame("T", frame, columns, rule_by="n")
    assert sheet.header == ["", "F1", "Twice"]
    assert sheet.rows == [["{a}", "−1.3 of 3", "6"], [], ["b", "–", "8"]]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("document", ["table.tex", "paper.tex"])
def test_a_wide_long_awkward_table_compiles_and_fits_the_page(tmp_path, document):
    rows = [[AWKWARD[i % 6], *["86.62 ± 23.34†"] * 12] for i in range(60)]
    header = ["", "a very long label " * 9, *AWKWARD, *"bcdef"]
    write_sheet(Sheet(" ".join(AWKWARD), header, rows, AWKWARD), pd.DataFrame(), tmp_path / "table")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{graphicx}\begin{document}"
        r"\input{table}\typeout{WENT ON}\end{document}",
        encoding="utf-8",
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", document]
    done = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, errors="replace", timeout=120
    )
    assert done.returncode == 0, done.stdout
    assert "Overfull" not in done.stdout
    assert "too large" not in done.stdout
    assert ("WENT ON" in done.stdout) == (document == "paper.tex")


def test_a_number_that_rounds_to_zero_has_no_sign():
    assert [number(one, "+.2f") for one in (-0.004, 0.004, -0.006, 10)] == ["0.00", "0.00", "−0.01", "+10.00"]


@pytest.mark.parametrize(
    ("records", "clause"),
    [
        (["a01"], "which looks simulated"),
        (["a01", "a02", "a03"], "of which 2 look simulated"),
        (["a01", "a03"], ""),
    ],
)
def test_a_caption_says_if_most_records_look_simulated(records, clause):
    subjects = [set_a_subject(record) for record in records]
    assert (
        looking_simulated(pd.DataFrame({"dataset": "cinc2013", "record": records, "subject": subjects}))
        == clause
    )
