"""What holds for every declared measure: no trivial method wins by it, and a name has one value."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from fecgbench.analysis.measures import MEASURES, Measure, reference_page
from fecgbench.bench.plan import Scoring
from fecgbench.bench.scoring import score_extraction
from fecgbench.bench.table import read_table, tidy_table
from fecgbench.report import leaderboard
from fecgbench.report.entries import split
from fecgbench.report.estimates import estimate, method_metrics
from fecgbench.report.style import without_figures
from fecgbench.report.summary import write_summary
from fecgbench.values import Case, Extraction, Recording

RESULTS = Path(__file__).parents[2] / "results"
SAMPLES = 30_000


def scored_table():
    """Scores a fair method and four that ignore the signal, on hearts with early beats and pauses."""
    rng, rows = np.random.default_rng(0), []
    for record in range(4):
        fetal = np.cumsum(rng.choice([430, 300, 860], 80, p=[0.9, 0.05, 0.05]) + rng.integers(-5, 6, 80))
        fetal, maternal = fetal[fetal < SAMPLES - 50], np.arange(100 + record, SAMPLES, 770)
        case = Case(
            "r",
            "s",
            Recording(np.zeros((2, SAMPLES)), 1000.0, ("1", "2")),
            fetal_beats=fetal,
            maternal_beats=maternal,
        )
        answers = {
            "fair": np.sort([*np.delete(fetal, np.arange(0, len(fetal), 9)), 20]) + 4,
            "silence": fetal[:0],
            "fast metronome": np.arange(0, SAMPLES, 100),
            "metronome": np.arange(0, SAMPLES, 430),
            "mother": maternal,
        }
        for method, beats in answers.items():
            scores = score_extraction(case, (0, 1), Extraction(beats), 0, Scoring((50,), (), False))
            names = {
                "dataset": "mine",
                "protocol": "whole",
                "record": f"r{record}",
                "subject": f"s{record % 3}",
            }
            rows.append(names | {"channels": "1+2", "n_channels": 2, "method": method} | scores.rows[0])
    return tidy_table(rows)


def test_no_method_that_ignores_the_signal_is_the_best_by_any_measure():
    estimates = estimate(scored_table(), MEASURES.values())
    winners = estimates[estimates["best"]]
    assert {"f1", "overlap_f1", "reproduced_percent"} <= set(winners["measure"])
    assert set(winners["method"]) == {"fair"}


def test_a_new_measure_needs_only_its_function_and_its_declaration(monkeypatch, tmp_path):
    def count_detections(beats):
        return len(beats.detected.samples)

    measure = Measure("detections", "Detections", "Detections are counted.", compute=count_detections)
    monkeypatch.setitem(MEASURES, measure.key, measure)
    table = scored_table()
    with without_figures():
        of_run = write_summary(table, tmp_path, writes="overview")
        of_board = leaderboard.write(table, tmp_path)
    assert set(table.query("method == 'metronome'")["detections"]) == {70}
    assert of_run["detections/metronome"] == of_board["detections_two_leads/metronome"] == 70
    assert method_metrics(table)["metronome"]["detections"] == 70
    pages = [(tmp_path / name).read_text(encoding="utf-8") for name in ("overview.md", "details.md")]
    assert all(measure.definition in page for page in (*pages, reference_page()))


def figures_by_source(folder):
    """Yields each source of a run's figures with its values, under the names that metrics.json has."""
    metrics = json.loads((folder / "metrics.json").read_text(encoding="utf-8"))
    yield "metrics.json, which is the parent run in MLflow", metrics
    scores = read_table(folder / "scores.csv") if (folder / "scores.csv").exists() else None
    for path in folder.glob("*.csv"):
        table = pd.read_csv(path, nrows=2000)
        if "method" not in table or path.name in ("scores.csv", "fits.csv"):
            continue
        table = table[table["oracle"].ne(True)] if "oracle" in table else table
        if "records" in table and scores is not None:  # A row that states other records is another figure.
            table = table[table["records"] == scores["record"].nunique()]
        if {"measure", "value"} <= set(table):
            yield path.name, dict(zip(table["measure"] + "/" + table["method"], table["value"], strict=True))
        elif table["method"].is_unique:
            names = [one.stored_as(average) for one in MEASURES.values() for average in one.averages]
            values = table.set_index("method").filter(names).stack().dropna()
            yield path.name, {f"{name}/{method}": value for (method, name), value in values.items()}
    # In a run of several groups, a child's names begin with the group, and so cannot clash.
    if scores is not None and len(list(split(scores))) == 1:
        own = method_metrics(scores[scores["method"].isin(scores["method"].unique()[:2])])
        yield "MLflow's child runs", {f"{name}/{one}": own[one][name] for one in own for name in own[one]}


def clashes(sources):
    """Returns the names to which two sources give different values. Metrics are rounded to two decimals."""
    first, found = {}, []
    for source, figures in sources:
        for name, value in figures.items():
            earlier, known = first.setdefault(name, (source, value))
            if value != pytest.approx(known, abs=0.006, rel=1e-5, nan_ok=True):
                found.append(f"{name} is {known} in {earlier}, but {value} in {source}")
    return found


def test_a_runs_tables_and_metrics_agree_and_a_clash_would_be_seen(tmp_path):
    table = scored_table()
    table.to_csv(tmp_path / "scores.csv", index=False)
    metrics = write_summary(table, tmp_path, writes=["overview", "events"])
    (tmp_path / "metrics.json").write_text(json.dumps(metrics), encoding="utf-8")
    sources = list(figures_by_source(tmp_path))
    assert sum("f1/fair" in figures for _, figures in sources) == 4 and not clashes(sources)
    assert clashes([*sources, ("another", {"f1/fair": metrics["f1/fair"] + 0.02})])


@pytest.mark.parametrize("experiment", sorted(path.parent.name for path in RESULTS.glob("*/metrics.json")))
def test_no_committed_figure_has_two_values_under_one_name(experiment):
    """An experiment that is made of others must also agree with them."""
    folder = RESULTS / experiment
    definition = yaml.safe_load((RESULTS.parent / f"experiments/{experiment}.yaml").read_bytes())
    parts = [name for name in definition.get("parts", ()) if (RESULTS / name / "metrics.json").exists()]
    of_parts = [(name, next(figures_by_source(RESULTS / name))[1]) for name in parts]
    own = list(figures_by_source(folder))
    assert not clashes(own)
    assert not [clash for part in of_parts for clash in clashes([own[0], part])]
