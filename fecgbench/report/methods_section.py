"""methods.tex, a paragraph that says what a run did, and references.bib with the works that it cites."""

import hashlib
import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Any

import pandas as pd

from fecgbench.analysis.measures import F1
from fecgbench.analysis.statistics import CONFIDENCE_PERCENT, FEWEST_FOR_INTERVAL
from fecgbench.datasets.facts import facts_of
from fecgbench.files import write_text
from fecgbench.io.safe_text import latex_text
from fecgbench.methods.registry import DETECTORS, METHODS, PAPER_METHOD, STAGES, default_params
from fecgbench.report.entries import (
    built_in_name,
    counted,
    has_failed,
    method_label,
    methods_of,
    primary_rows,
    stage_name,
    table_label,
)
from fecgbench.report.sheet import listed

METHODS_FILE, REFERENCES_FILE = "methods.tex", "references.bib"
Settings = Mapping[str, Any]
_KEY = re.compile(r"[\w:.-]+", re.ASCII)
_STAGES = ("canceller", "detector")
_NOT_SIMULATED = ("name", "_target_", "citation", "data_dir", "records")
_MOST_NAMED = 6  # Of the records that were left out. More are only counted.


def write_methods_section(table: pd.DataFrame, config: Settings, folder: Path) -> None:
    """Write methods.tex and references.bib, unless a user's report has written files of those names.

    Args:
        table: the tidy table.
        config: the run's resolved settings.
        folder: the run's folder. The paragraph explains only the statistics whose tables are already there.
    """
    runs = [config, *config.get("parts", {}).values()]
    methods = methods_of(config)
    cohorts = [cohort | {"records": run["records"]} for run in runs for cohort in run["cohorts"]]
    works = _Works()
    sentences = [
        *_methods(methods, works),
        *_data(table, cohorts, works),
        *_fitting(table, methods),
        *_scoring(table, folder, works),
    ]
    # A label such as "Su et al." may end a sentence.
    paragraph = "\n".join(re.sub(r"\.\.$", ".", one).replace("et al. ", r"et al.\ ") for one in sentences)
    for name, text in ((METHODS_FILE, paragraph), (REFERENCES_FILE, "\n\n".join(works.cited.values()))):
        if not (folder / name).exists():
            write_text(folder / name, text + "\n")


def known_references() -> dict[str, str]:
    """Return the BibTeX entries that methods and datasets can name, by key."""
    text = files(__package__).joinpath("assets", REFERENCES_FILE).read_text(encoding="utf-8")
    return {entry[1]: entry[0] for entry in re.finditer(r"^@\w+\{(.+?),$.*?^\}$", text, re.DOTALL | re.M)}


class _Works:
    """Makes citations, and keeps the entry of each work that is cited."""

    def __init__(self) -> None:
        self._known = known_references()
        self.cited: dict[str, str] = {}

    def cite(self, keys: Iterable[str], text: object = None) -> str:
        """Cite the keys, or else a config's `citation`, which is one of our keys or any text.

        A key that a user's dataset declares may be unknown here. It is left to the user's own .bib file.
        """
        keys = [key for key in dict.fromkeys(keys) if _KEY.fullmatch(key)]
        if not keys and str(text) in self._known:
            keys = [str(text)]
        elif text and not keys:
            keys = [f"own{hashlib.sha256(str(text).encode()).hexdigest()[:8]}"]
            # BibTeX counts braces even behind a backslash.
            words = latex_text(str(text).replace("{", "(").replace("}", ")"))
            self._known[keys[0]] = f"@misc{{{keys[0]},\n  key = {{{words}}},\n  note = {{{words}}},\n}}"
        self.cited |= {key: self._known[key] for key in keys if key in self._known}
        return rf"~\cite{{{','.join(keys)}}}" if keys else ""


def _name(method: Settings) -> str:
    """The variants of a swept method are named once, but each pair of stages is a method."""
    is_pair = set(_STAGES) & set(method.get("varied", ())) and "tuned_as" not in method
    label = method["label"] if is_pair else method.get("variant_of", method["label"])
    return latex_text(method_label(str(label)))


def _methods(methods: Sequence[Settings], works: _Works) -> Iterator[str]:
    by_name: dict[str, list[Settings]] = defaultdict(list)
    for method in methods:
        by_name[_name(method)].append(method)
    named = []
    for name, variants in by_name.items():
        built_in = METHODS.get(built_in_name(variants[0]) or "")
        named.append(name + works.cite(built_in.citations if built_in else (), variants[0].get("citation")))
    software = f"fecgbench {latex_text(version('fecgbench'))}{works.cite(['fecgbench'])}"
    methods_are = "these methods" if len(named) > 1 else "one method"
    yield f"We used {software} to evaluate {methods_are}: {listed(named)}."

    facts = {_name(one): METHODS[one["name"]] for one in methods if built_in_name(one) in METHODS}
    paper = METHODS[PAPER_METHOD]
    if others := [name for name, one in facts.items() if one.family != "ours"]:
        yield f"For {listed(others)} we used fecgbench's implementation, not the authors' own code."
    if shared := [name for name, one in facts.items() if one.detector == paper.detector and one is not paper]:
        yield f"{listed(shared)} ran with the beat detector of {paper.label}{works.cite(paper.citations)}."
    yield from _stages([one for one in methods if built_in_name(one) == STAGES], works)
    for name in facts:
        changed = _changed_parameters(by_name[name])
        if any(f"{latex_text(key)}=" not in name for key in changed):  # A variant's name may say it all.
            yield f"{name} ran with {_settings_text(changed)}, and otherwise with its default parameters."
    if stored := list(dict.fromkeys(_name(one) for one in methods if "beats_dir" in one)):
        yield f"The detections of {listed(stored)} were read from files."


def _stages(pairs: Sequence[Settings], works: _Works) -> Iterator[str]:
    """Say which cancellers ran with which detectors, and cite a source only for a stage that it describes."""

    def named(role: str, stage: str) -> str:
        source = DETECTORS.get(stage) if role == "detector" else stage
        name = latex_text(stage_name(role, stage))
        return f"of {name}{works.cite(METHODS[source].citations)}" if source in METHODS else name

    if not pairs:
        return
    cancellers: dict[str, list[str]] = defaultdict(list)
    for pair in pairs:
        canceller = named("canceller", pair["canceller"])
        is_renamed = latex_text(stage_name("canceller", pair["canceller"])) not in _name(pair)
        cancellers[named("detector", pair["detector"])].append(
            canceller + f" (in {_name(pair)})" * is_renamed
        )
    detectors: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for detector, its in cancellers.items():
        detectors[tuple(dict.fromkeys(its))].append(detector)
    for first, second in detectors.items():
        yield (
            f"We joined the canceller{'s' * (len(first) > 1)} {listed(first)} to the beat "
            f"detector{'s' * (len(second) > 1)} {listed(second)}."
        )
    paper = METHODS[PAPER_METHOD]
    yield (
        f"These stages followed the preprocessing of {paper.label}{works.cite(paper.citations)}, and for the "
        "published ones we used fecgbench's implementation."
    )


def _changed_parameters(variants: Sequence[Settings]) -> dict[str, list[Any]]:
    """Return the values of a built-in method's parameters that are not its defaults."""
    name = variants[0]["name"]
    defaults = {} if METHODS[name].learns else json.loads(json.dumps(default_params(name)))
    values = {
        key: [json.loads(json.dumps(one.get(key, usual))) for one in variants]
        for key, usual in defaults.items()
    }
    return {key: given for key, given in values.items() if any(one != defaults[key] for one in given)}


def _settings_text(values: Mapping[str, Sequence[Any]]) -> str:
    """Write each setting under its own name, with which a reader can repeat the run."""
    texts = {
        key: dict.fromkeys(f"{one:g}" if isinstance(one, float) else str(one) for one in given)
        for key, given in values.items()
    }
    return listed(
        [rf"\texttt{{{latex_text(key)}}}~= {latex_text(', '.join(one))}" for key, one in texts.items()]
    )


def _data(table: pd.DataFrame, cohorts: Sequence[Settings], works: _Works) -> Iterator[str]:
    groups = table.groupby(["dataset", "protocol"], sort=False)
    for place, ((name, protocol), rows) in enumerate(groups):
        own = [
            one for one in cohorts if (one["dataset"]["name"], one["protocol"]["name"]) == (name, protocol)
        ]
        facts = facts_of(str(name))
        source = latex_text(facts.title) + works.cite(facts.references, own[0]["dataset"].get("citation"))
        records, subjects = rows["record"].nunique(), rows["subject"].nunique()
        size = counted(records, "record") + f" of {counted(subjects, 'subject')}" * (subjects < records)
        yield f"The data {'also included' if place else 'were'} {source} ({size}), {_leads(rows)}."
        if look_simulated := rows.loc[rows["subject"].isin(facts.simulated_subjects), "record"].nunique():
            yield f"Judging by their signals, {look_simulated} of these records came from a simulator."
        keys = [
            key for key, value in own[0]["dataset"].items() if key not in _NOT_SIMULATED and value is not None
        ]
        if facts.is_simulated and keys:
            values = {key: [one["dataset"].get(key) for one in own] for key in keys}
            yield f"The simulator's settings were {_settings_text(values)}."
        excluded = [latex_text(str(one)) for one in own[0]["protocol"]["exclude"].get(name, ())]
        if excluded and own[0]["records"] is None:  # Otherwise they are not all that is left out.
            named = f"record{'s' * (len(excluded) > 1)} {listed(excluded)}"
            yield f"We left out {named if len(excluded) <= _MOST_NAMED else f'{len(excluded)} records'}."
        if any(trims := sorted({one["protocol"]["trim_s"] for one in own})):
            yield f"The first and last {_either(trims)}~s of each record were not scored."


def _leads(rows: pd.DataFrame) -> str:
    sets = list(rows["channels"].unique())
    if len(sets) == 1:
        numbers = sets[0].split("+")
        return f"with lead{'s' * (len(numbers) > 1)} {listed(numbers)}"
    sizes = sorted(rows["n_channels"].unique())
    leads = f"{_either(sizes)} lead{'s' * (sizes != [1])}"
    counts = rows.groupby("record")["channels"].nunique()
    if counts.max() == 1:
        return f"with {leads}"
    return f"with {'up to ' * (counts.nunique() > 1)}{counts.max()} sets of {leads} from each record"


def _either(values: Iterable[float]) -> str:
    return listed([f"{value:g}" for value in values]).replace(" and ", " or ")


def _fitting(table: pd.DataFrame, methods: Sequence[Settings]) -> Iterator[str]:
    """Say what each method has seen of the data that scores it."""
    sentences = []
    for method in methods:
        varied = listed([rf"\texttt{{{latex_text(str(key))}}}" for key in method.get("varied", ())])
        if "tuned_as" in method:
            sentences.append(
                f"We chose {varied} of {_name(method)} by leave-one-subject-out cross-validation."
            )
        elif set(method.get("varied", ())) - set(_STAGES):
            sentences.append(f"We varied {varied} of {_name(method)}, so its best setting is in-sample.")
        if "train_on" in method and "fold_by" in method:
            sentences.append(_training(method))
    yield from dict.fromkeys(sentences)
    marked = table.loc[table["in_sample"].eq(True), "method"].unique() if "in_sample" in table else ()
    originals = {table_label(one): _name(one) for one in methods}
    if names := list(dict.fromkeys(originals[label] for label in marked)):
        were = "was" if len(names) == 1 else "were"
        yield f"{listed(names)} {were} tuned or trained on data that we score (in-sample)."


def _training(method: Settings) -> str:
    given = method["train_on"] if isinstance(method["train_on"], list) else [method["train_on"]]
    names = dict.fromkeys(str(one["name"] if isinstance(one, Mapping) else one) for one in given)
    data = ["the scored data" if one == "scored" else latex_text(facts_of(one).title) for one in names]
    unit = method["fold_by"]
    return (
        f"{_name(method)} was trained on {listed(data)}; a {unit} in its training data was scored by a model "
        f"that had not seen that {unit} (cross-validation in up to {method['folds']} folds)."
    )


def _scoring(table: pd.DataFrame, folder: Path, works: _Works) -> Iterator[str]:
    scored = table.dropna(subset=F1.key)
    if scored.empty:
        yield "The records have no reference beats, so no detection was scored."
        return
    windows = _either(sorted(scored["window_ms"].unique()))
    yield (
        f"A detection was a true positive (TP) if it lay within {windows}~ms of a reference beat, "
        "and each beat was matched at most once."
    )
    yield "Other detections were false positives (FP), and other reference beats false negatives (FN)."
    yield r"F1 is $2\,\mathrm{TP}/(2\,\mathrm{TP}+\mathrm{FP}+\mathrm{FN})$."
    cases = primary_rows(scored)
    if failed := cases.loc[has_failed(cases), "method"].value_counts(sort=False).to_dict():
        who = [
            f"{counted(count, 'case')} of {latex_text(method_label(str(one)))}"
            for one, count in failed.items()
        ]
        yield f"We kept the failed cases, with an F1 of 0: {listed(who)}."
    if scored.groupby(["dataset", "record"])["channels"].nunique().max() > 1:
        yield "A record's score is the mean over its sets of leads."
    if scored["oracle"].any():
        yield "Scores that are marked as oracle used the reference beats to choose among a method's outputs."
    written = "".join(path.read_text("utf-8", "replace") for path in folder.rglob("*_tabular.tex"))
    if written and scored.groupby("dataset")["subject"].nunique().max() >= FEWEST_FOR_INTERVAL:
        yield (
            rf"The {CONFIDENCE_PERCENT}\% intervals count each subject once, and come from Student's $t$ "
            f"with Hall's correction for skewness{works.cite(['hall1992'])}."
        )
    if "sign-flip" in written:
        yield (
            "Methods were compared by a sign-flip test of the subjects' paired differences, corrected for "
            f"multiple comparisons by the step-down max-$T$ procedure{works.cite(['westfall1993'])}."
        )
    if any(folder.rglob("heart_rate.tex")):
        yield (
            "The limits of agreement of the heart rate allow for repeated epochs of one "
            f"subject{works.cite(['bland2007'])}."
        )
