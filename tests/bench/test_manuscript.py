"""What a run leaves for a manuscript: the example compiles, and the methods paragraph says what was done."""

import re
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest

from fecgbench.cli.main import main
from fecgbench.datasets.facts import facts_of
from fecgbench.methods.registry import METHODS
from fecgbench.report.entries import relabelled
from fecgbench.report.methods_section import known_references, write_methods_section

ROOT = Path(__file__).parents[2]
needs_latex = pytest.mark.skipif(not shutil.which("bibtex"), reason="needs pdflatex and bibtex")


def complaints(name):
    """Compile a document with BibTeX, and return every warning of an undefined name or an overfull box."""
    latex, said = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", name], []
    for command in (latex, ["bibtex", name], latex, latex):
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=120)
        assert done.returncode == 0, done.stdout
        said.append(done.stdout)
    return re.findall(r".*(?:undefined|multiply|Overfull|too large|Warning--).*", said[1] + said[3])


@needs_latex
def test_the_example_manuscript_compiles_from_a_runs_files(lab, monkeypatch):
    for name in ("manuscript", "own_method"):
        shutil.copytree(ROOT / "examples" / name, name, ignore=shutil.ignore_patterns("run"))
    monkeypatch.chdir("manuscript")
    assert main(["run", "--config-name", "evaluation", "records=2", "~mlflow", "engine=debug"]) == 0
    assert complaints("manuscript") == []
    assert "Cerutti" in Path("manuscript.bbl").read_text(encoding="utf-8")
    assert "Varanini" not in Path("run/references.bib").read_text(encoding="utf-8")
    assert r"Ours, Su et al.~\cite{su2019} and TS-c" in Path("run/methods.tex").read_text(encoding="utf-8")


@needs_latex
def test_every_reference_and_a_users_awkward_names_compile(lab):
    method = "method=[{name:finder,label:'50% a_b',citation:'Me & you {2024, #1'}]"
    assert (
        main(lab.arguments(method, "method.late_ms=[0,9]", "tune=true", "~mlflow", "engine=debug", "out=out"))
        == 0
    )
    text = Path("out/methods.tex").read_text(encoding="utf-8")
    assert r"of 50\% a\_b by leave-one-subject-out" in text and "sign-flip" not in text
    Path("all.bib").write_text("\n".join(known_references().values()), encoding="utf-8")
    Path("out/references.bib").write_text(
        Path("out/references.bib").read_text(encoding="utf-8").replace(known_references()["fecgbench"], ""),
        encoding="utf-8",
    )
    Path("all.tex").write_text(
        r"\documentclass{article}\sloppy\begin{document}\input{out/methods}\nocite{*}"
        r"\bibliographystyle{plain}\bibliography{all,out/references}\end{document}",
        encoding="utf-8",
    )
    assert complaints("all") == []
    assert r"Me \& you" in Path("all.bbl").read_text(encoding="utf-8")


def test_every_work_that_a_method_or_dataset_names_is_known():
    keys = {key for method in METHODS.values() for key in method.citations}
    keys |= {key for path in ROOT.glob("conf/dataset/*.yaml") for key in facts_of(path.stem).references}
    assert keys - set(known_references()) == set()
    assert [key for key, entry in known_references().items() if "  year = " not in entry] == []


def paragraph(plan, table):
    with relabelled(plan.labels, plan.config):
        write_methods_section(table, plan.config, Path())
    return Path("methods.tex").read_text(encoding="utf-8")


def test_the_paragraph_names_changed_parameters_and_cites_each_stage(lab):
    methods = "method=[{name:proposed,noise_factor:2},{name:stages,canceller:ts_c,detector:varanini}]"
    plan = lab.plan(methods, "dataset.snr_db=[20,5]", "protocol=paper")
    row = {"dataset": "synthetic", "protocol": "paper", "record": "s01", "subject": "s01", "channels": "1+4"}
    table = pd.DataFrame(
        [row | {"method": "proposed", "oracle": False, "window_ms": 25, "f1": 0, "error": "x"}]
    )
    text = paragraph(plan, table)
    for said in (
        r"canceller of TS-c~\cite{cerutti1986,andreotti2016,su2019} to the beat detector of Varanini~\cite{",
        r"ran with \texttt{noise\_factor}~= 2, and otherwise",
        r"\texttt{snr\_db}~= 20, 5",
        "with leads 1 and 4", "first and last 2~s", "within 25~ms", "F1 of 0: 1 case of Su et al.\n",
    ):  # fmt: skip
        assert said in text


def test_the_paragraph_credits_a_users_stage_to_nobody_else(lab):
    lab.write("mine.py", "def knn(lead, fs, maternal_beats):\n    return lead")
    plan = lab.plan("method=stages", "method.canceller=mine.py:knn")
    row = {"dataset": "synthetic", "protocol": "whole", "record": "s01", "subject": "s01", "channels": "1"}
    row |= {"method": "stages", "oracle": False, "window_ms": 50, "f1": 0, "error": ""}
    text = paragraph(plan, pd.DataFrame([row]))
    assert r"canceller knn to the beat detector of Su et al.~\cite{su2019}" in text
    assert "knn~" not in text


def test_the_folder_holds_the_detected_beats(lab):
    assert (
        main(lab.arguments("method.late_ms=3", "engine=debug", "window_ms=[25,50]", "~mlflow", "out=out"))
        == 0
    )
    beats = pd.read_csv("out/beats.csv.gz").set_index(["record", "channels"])
    assert len(beats) == 6
    assert beats.loc[("t0", "1+2"), "fetal_beats"].split() == [str(one) for one in range(253, 10_000, 500)]
