"""Two finished runs side by side: what was changed, and what that did to the scores."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import pandas as pd
import yaml

from fecgbench.analysis.measures import CPU, MEASURES, Measure, measure_of, shown_in
from fecgbench.bench.columns import RESERVED_COLUMNS
from fecgbench.bench.output import CONFIG_FILE, ENVIRONMENT_FILE, TABLE_FILE, rows_digest
from fecgbench.bench.table import condition_columns, read_table
from fecgbench.errors import InputError
from fecgbench.report.entries import (
    counted,
    has_failed,
    method_label,
    methods_of,
    number,
    relabelled,
    table_label,
)
from fecgbench.report.estimates import case_table, compare, estimate
from fecgbench.report.paired import test_columns
from fecgbench.report.sheet import ColumnNote, Sheet, listed

LISTED_RECORDS = 5
_LARGEST_FILE_MB = 500
_NO_SETTINGS = (
    "files", "file_digests", "format_version", "scores_sha256", "data_digest", "digest_version", "report",
    "shown_names", "cohorts", "methods", "parts",
)  # fmt: skip
_HASH_DIGITS = 10
_TIE = 1e-9
_NOTE = ColumnNote(
    "A and B are means in which each subject counts once. The difference is B minus A, in the cases where "
    "both have a value. Wins count the subjects in whom B does better. The sign-flip p is not corrected for "
    "the number of measures."
)
Part = Sheet | str
"""A table or a sentence."""


@dataclass(frozen=True)
class StoredRun:
    """What a run's folder says. Older releases did not record the environment."""

    table: pd.DataFrame
    config: dict[str, Any] | None
    environment: dict[str, Any] | None
    was_edited: bool = False

    @classmethod
    def read(cls, path: Path) -> Self:
        """Read a run's folder, or a table of scores alone.

        Raises:
            InputError: there is no table of scores, or a file is damaged.
        """
        scores = path / TABLE_FILE if path.is_dir() else path
        if not scores.is_file():
            raise InputError(f"{path} is not a run's folder: there is no {scores}.")
        table = _parsed(scores, read_table)
        if table.empty or not pd.api.types.is_bool_dtype(table["oracle"]):
            raise InputError(f"{scores} holds no scores, or has been cut short.")
        if scores.name != TABLE_FILE:
            return cls(table[~table["oracle"]], None, None)
        config = _mapping(scores.with_name(CONFIG_FILE), yaml.safe_load)
        environment = _mapping(scores.with_name(ENVIRONMENT_FILE), json.loads)
        was_edited = (config or {}).get("scores_sha256") not in (None, rows_digest(scores))
        return cls(table[~table["oracle"]], config, environment, was_edited)

    @property
    def methods(self) -> list[str]:
        return list(self.table["method"].unique())

    @cached_property
    def names(self) -> dict[str, str]:
        """By each method's label, the name that the run's own tables show."""
        config = self.config or {}
        with relabelled(config.get("shown_names", {}), config):
            return {label: method_label(label) for label in self.methods}

    def label_of(self, given: str) -> str | None:
        """Return the label of the method that has this label, or else this name."""
        named = [label for label, name in self.names.items() if name == given]
        return given if given in self.names else named[0] if len(named) == 1 else None

    def rows_of(self, method: str) -> pd.DataFrame:
        return self.table[self.table["method"] == method]


def _parsed(path: Path, read: Callable[[Path], Any]) -> Any:
    if path.stat().st_size > _LARGEST_FILE_MB * 10**6:
        raise InputError(f"{path} is larger than {_LARGEST_FILE_MB} MB, so it is not a run's file.")
    try:
        return read(path)
    except InputError:
        raise
    except (ValueError, yaml.YAMLError) as error:
        raise InputError(f"{path} cannot be read as a run's file: {str(error).splitlines()[0]}") from error


def _mapping(path: Path, parse: Callable[[bytes], Any]) -> dict[str, Any] | None:
    if not path.is_file():
        return None
    content = _parsed(path, lambda file: parse(file.read_bytes()))
    if not isinstance(content, dict):
        raise InputError(f"{path} cannot be read as a run's file: it holds no settings.")
    return content


def compare_runs(
    a: StoredRun, b: StoredRun, pair: Sequence[str] | None = None, measure: str | None = None
) -> list[Part]:
    """Return the tables and sentences that say how run B differs from run A.

    Args:
        a: the earlier run.
        b: the later run.
        pair: a method of A and one of B, by label or by name. By default, equal labels are paired.
        measure: the key of the measure by which records are listed. By default it is the first that changed.

    Raises:
        InputError: the runs share no method or no record, or a name is unknown.
    """
    measures = _shared_measures(a.table, b.table)
    if measure and measure not in (keys := [one.key for one in measures]):
        raise InputError(f"The runs have no measure {measure} in common. They have {', '.join(keys)}.")
    try:
        pairs = _method_pairs(a, b, pair)
        parts: list[Part] = [*_remarks_on_runs(a, b, {} if pair else pairs), _what_differs(a, b, pairs)]
    except (AttributeError, KeyError, TypeError) as error:
        raise InputError(f"A {CONFIG_FILE} or {ENVIRONMENT_FILE} is not as a run wrote it.") from error
    if a.table["format_version"].max() != b.table["format_version"].max():
        parts.append(
            "The runs' releases count events in different ways, so only the main scores are compared."
        )
    else:
        parts += _lone_measures(a, b, pairs)
    unchanged: list[str] = []
    remarks_of_unchanged: list[str] = []
    scores: list[Part] = []
    for old, new in pairs.items():
        is_same = a.names[old] == b.names[new]
        name = b.names[new] if is_same else f"{a.names[old]} in A and {b.names[new]} in B"
        own: list[Part] = []
        same = []
        for point, cases, remarks in _shared_cases(a.rows_of(old), b.rows_of(new)):
            title = f"{name} ({point})" if point else name
            if changed := _changed(cases, measures):
                own.append(_differences(title, cases, measures, remarks))
                own.append(_records(title, cases, measure_of(measure) if measure else changed[0]))
            elif cases["f1"].notna().any():
                same.append(title)
                remarks_of_unchanged += remarks
        scores += own
        unchanged += [name] if same and not own else same
    if not scores and not unchanged:
        raise InputError(
            "The runs have no scored record in common at the same settings, so nothing can be paired."
        )
    if unchanged:
        sentences = [f"No score changed for {listed(unchanged)}.", *dict.fromkeys(remarks_of_unchanged)]
        parts.append(" ".join(sentences))
    return parts + list(_with_notes_last(scores))


def _lone_measures(a: StoredRun, b: StoredRun, pairs: Mapping[str, str]) -> Iterator[str]:
    """Name the measures that only one run has, as when a method no longer returns its waveform."""
    in_a, in_b = (
        case_table(run.table[run.table["method"].isin(list(labels))], MEASURES.values()).notna().any()
        for run, labels in ((a, pairs.keys()), (b, pairs.values()))
    )
    for run, is_lone in (("A", in_a & ~in_b), ("B", in_b & ~in_a)):
        if names := [one.name for key, one in MEASURES.items() if is_lone[key]]:
            yield f"Only {run} has values of {listed(names)}."


def _with_notes_last(parts: Sequence[Part]) -> Iterator[Part]:
    """Explain each column and measure once, after all the tables."""
    explanations: list[str] = []
    for part in parts:
        if isinstance(part, Sheet):
            explanations += [note for note in part.notes if isinstance(note, ColumnNote)]
            part = replace(part, notes=[note for note in part.notes if not isinstance(note, ColumnNote)])
        yield part
    if explanations:
        yield " ".join(dict.fromkeys(explanations))


def _method_pairs(a: StoredRun, b: StoredRun, pair: Sequence[str] | None) -> dict[str, str]:
    """Return B's label for each of A's. If each run has just one method that the other lacks, those pair."""
    have = f"A has {', '.join(a.methods)}, and B has {', '.join(b.methods)}."
    if pair:
        first, second = a.label_of(pair[0]), b.label_of(pair[1])
        if first is None or second is None:
            raise InputError(f"--pair {' '.join(pair)} needs a method of A and then one of B. {have}")
        return {first: second}
    pairs = {label: label for label in a.methods if label in b.methods}
    old, new = ([label for label in run.methods if label not in pairs] for run in (a, b))
    if len(old) == len(new) == 1:
        pairs[old[0]] = new[0]
    if not pairs:
        raise InputError(f"The runs have no method in common. {have} Choose two with --pair.")
    return pairs


def _remarks_on_runs(a: StoredRun, b: StoredRun, pairs: Mapping[str, str]) -> Iterator[str]:
    """Name edited files, and the methods that are in none of the pairs, if any pairs are given."""
    for name, run, paired in (("A", a, pairs.keys()), ("B", b, pairs.values())):
        if run.was_edited:
            yield f"The {TABLE_FILE} of {name} has been changed or cut short since its run."
        if pairs and (others := [shown for label, shown in run.names.items() if label not in paired]):
            yield f"Not compared: {listed(others)} of {name}."


def _what_differs(a: StoredRun, b: StoredRun, pairs: Mapping[str, str]) -> Part:
    old: dict[str, str] = {}
    new: dict[str, str] = {}
    # Two methods of different labels are set side by side under one word.
    in_a = {first: first if first == second else "method" for first, second in pairs.items()}
    in_b = {second: in_a[first] for first, second in pairs.items()}
    remarks = []
    if a.config and b.config:
        old, new = _settings(a.config, in_a), _settings(b.config, in_b)
        if a.config.get("digest_version") != b.config.get("digest_version"):
            remarks.append(
                "The releases hash their data in different ways, so it is not known if that differs."
            )
        elif a.config.get("data_digest") != b.config.get("data_digest"):
            remarks.append("The runs did not read the same data. Records are paired by their names.")
    else:
        remarks.append(
            f"A run lacks {CONFIG_FILE}, so it is not known whether the settings or the data differ."
        )
    if a.environment and b.environment:
        old |= _environment(a.environment, _origins(a.config, in_a))
        new |= _environment(b.environment, _origins(b.config, in_b))
    else:
        remarks.append(f"A run lacks {ENVIRONMENT_FILE}, so it is not known whether code or versions differ.")
    if rows := [
        [key, old.get(key, "–"), new.get(key, "–")] for key in old | new if old.get(key) != new.get(key)
    ]:
        return Sheet("What differs:", ["", "A", "B"], rows, remarks)
    return " ".join(remarks) or "The settings, the data, your code and the versions are the same."


def _settings(config: Mapping[str, Any], names: Mapping[str, str]) -> dict[str, str]:
    """Return each setting as text, with the values of a swept one listed. `names` picks and names methods."""
    values: dict[str, list[str]] = defaultdict(list)

    def add(key: str, value: Any) -> None:
        if isinstance(value, Mapping):
            for name, one in value.items():
                if name != "citation":
                    add(f"{key}.{name}".removeprefix("."), one)
        elif (text := _as_typed(value)) not in values[key]:
            values[key].append(text)

    for part, run in {"": config, **config.get("parts", {})}.items():
        add(part, {key: one for key, one in run.items() if key not in _NO_SETTINGS})
        for cohort in run.get("cohorts", ()):
            add(part, cohort)
        for method in run.get("methods", ()):
            if (label := table_label(method)) in names:
                add(f"{part}.{names[label]}", {key: one for key, one in method.items() if key != "label"})
    return {key: ", ".join(texts) for key, texts in values.items()}


def _as_typed(value: Any) -> str:
    """Write 10 and 10.0 alike, since they are the same setting."""
    if isinstance(value, list):
        return f"[{','.join(map(_as_typed, value))}]"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return value if isinstance(value, str) else json.dumps(value, default=str)


def _origins(config: Mapping[str, Any] | None, names: Mapping[str, str]) -> dict[str, str]:
    """Add the methods that the named ones are variants of, since the code is recorded under those."""
    origins = {str(one["variant_of"]) for one in methods_of(config or {}) if "variant_of" in one}
    return {label: label for label in origins} | dict(names)


def _environment(environment: Mapping[str, Any], names: Mapping[str, str]) -> dict[str, str]:
    facts = {
        key: one for key, one in environment.items() if key not in ("code", "packages", "format_version")
    }
    facts |= environment.get("packages", {})
    for label, code in environment.get("code", {}).items():
        if label in names:
            facts[f"code of {names[label]}"] = code["sha256"][:_HASH_DIGITS]
            facts |= {
                f"file {name} of {names[label]}": one[:_HASH_DIGITS] for name, one in code["files"].items()
            }
    return {key: str(value) for key, value in facts.items()}


def _shared_measures(a: pd.DataFrame, b: pd.DataFrame) -> list[Measure]:
    """Return the measures that both runs have values of: the declared ones, and then any scorer's columns."""
    if a["format_version"].max() != b["format_version"].max():
        measures = shown_in("overview")
    else:
        known = {*RESERVED_COLUMNS, *MEASURES, *condition_columns(a), *condition_columns(b)}
        shared = [name for name in a.select_dtypes("number") if name in b.select_dtypes("number")]
        measures = [*MEASURES.values(), *(measure_of(str(name)) for name in shared if name not in known)]
    in_a, in_b = (case_table(table, measures).notna().any() for table in (a, b))
    return [one for one in measures if in_a[one.key] and in_b[one.key]]


def _shared_cases(a: pd.DataFrame, b: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, list[str]]]:
    """Yield each point of a sweep that both runs have, its rows as the methods A and B, and any remarks.

    A setting with one value in each run may be the very thing that was changed, so it need not agree.
    """
    keys = dict.fromkeys([*condition_columns(a), *condition_columns(b), "n_channels", "window_ms"])
    varying = [key for key in keys if any(key in one and one[key].nunique() > 1 for one in (a, b))]
    points_a, points_b = (_points(one, varying) for one in (a, b))
    for point_a, old in points_a:
        for point_b, new in points_b:
            point = point_a | point_b
            if point_a.items() <= point.items() and {*old["record"]} & {*new["record"]}:
                cases, remarks = _paired(old, new)
                cases = cases.drop(columns=[key for key in keys if key in cases and key != "dataset"])
                name = ", ".join(f"{key}={value}" for key, value in point.items())
                yield name, cases.assign(dataset="", window_ms=0), remarks


def _points(rows: pd.DataFrame, keys: Sequence[str]) -> list[tuple[dict[str, str], pd.DataFrame]]:
    own = [key for key in keys if key in rows]
    if not own:
        return [({}, rows)]
    texts = [rows[key].map(lambda one: f"{one:g}" if isinstance(one, float) else str(one)) for key in own]
    return [
        ({key: str(value) for key, value in zip(own, values, strict=True) if value != "nan"}, group)
        for values, group in rows.groupby(texts, sort=False)
    ]


def _paired(a: pd.DataFrame, b: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    remarks = []
    keys = ["record", "channels"]
    if a[keys].merge(b[keys]).empty:
        remarks.append(
            "The runs used different leads, so each record's mean over its sets of leads is compared."
        )
        a, b = a.assign(channels=""), b.assign(channels="")
    shared = a[keys].drop_duplicates().merge(b[[*keys, "subject"]].drop_duplicates(keys))
    sides = []
    for name, rows in (("A", a), ("B", b)):
        kept = rows.drop(columns="subject").merge(shared)
        if len(kept) < len(rows):
            remarks.append(f"Left out: {counted(len(rows) - len(kept), 'case')} that only {name} has.")
        if failed := int(has_failed(kept).sum()):
            remarks.append(f"{name} failed in {counted(failed, 'case')}.")
        sides.append(kept.assign(method=name))
    cases = pd.concat(sides, ignore_index=True)
    # Columns before `record` would be taken for settings that tell cases apart.
    return cases[
        ["dataset", "record", *(name for name in cases if name not in ("dataset", "record"))]
    ], remarks


def _means(cases: pd.DataFrame, measures: Sequence[Measure], by: Sequence[str]) -> list[pd.DataFrame]:
    """Return, for A and for B, each measure's mean in each group of cases."""
    means = case_table(cases, measures).groupby([cases[name] for name in ("method", *by)]).mean()
    return [pd.DataFrame(means.loc[run]) for run in "AB"]


def _changed(cases: pd.DataFrame, measures: Sequence[Measure]) -> list[Measure]:
    """Return the scores that differ in some case. CPU time always does, and so does not count."""
    old, new = _means(cases, measures, ["record", "channels"])
    is_same = ((old - new).abs().le(_TIE) | old.eq(new) | (old.isna() & new.isna())).all()
    return [one for one in measures if not is_same[one.key] and one is not CPU]


def _differences(
    title: str, cases: pd.DataFrame, measures: Sequence[Measure], remarks: Sequence[str]
) -> Sheet:
    tests = compare(cases, measures, "A")
    means = estimate(cases, measures).pivot_table("by_subject", "measure", "method", dropna=False)
    tests = tests.join(means.reindex(columns=["A", "B"]), on="measure")
    # A scorer's column has no better side.
    tests["wins"] = tests["wins"].where(tests["measure"].isin(MEASURES))

    def mean(run: str) -> Callable[[Mapping[Any, Any]], str]:
        return lambda row: number(row[run], measure_of(row["measure"]).form)

    size = (
        f"{counted(cases['record'].nunique(), 'record')} of {counted(cases['subject'].nunique(), 'subject')}"
    )
    columns = {
        "Mean by subject": lambda row: measure_of(row["measure"]).header,
        "A": mean("A"),
        "B": mean("B"),
    }
    definitions = [ColumnNote(measure_of(key).definition) for key in tests["measure"]]
    notes = [*remarks, _NOTE, *definitions]
    return Sheet.from_frame(f"{title}, on {size}:", tests, columns | test_columns(tests), notes)


def _records(title: str, cases: pd.DataFrame, measure: Measure) -> Part:
    old, new = _means(cases, [measure], ["record"])
    values = pd.DataFrame({"A": old[measure.key], "B": new[measure.key]}).reset_index()
    values["gain"] = measure.merit(values["B"]) - measure.merit(values["A"])
    gained, lost = (values[sign * values["gain"] > _TIE] for sign in (1, -1))
    if gained.empty and lost.empty:
        return f"{title}: no record's {measure.name} changed."
    words = ("gained", "lost") if measure.key in MEASURES else ("rose", "fell")
    extremes = gained.nlargest(LISTED_RECORDS, "gain"), lost.nsmallest(LISTED_RECORDS, "gain")
    shown = pd.concat(rows.assign(word=word) for word, rows in zip(words, extremes, strict=True))
    form = measure.form.removeprefix("+")
    return Sheet.from_frame(
        f"{title}: in {measure.header}, {len(gained)} of {counted(len(values), 'record')} {words[0]} and "
        f"{len(lost)} {words[1]}. The largest changes:",
        shown.assign(difference=shown["B"] - shown["A"]),
        {
            "Record": "{record}",
            "": "{word}",
            "A": f"{{A:{form}}}",
            "B": f"{{B:{form}}}",
            "Difference": f"{{difference:+{form}}}",
        },
        stubs=2,
        rule_by="word",
    )
