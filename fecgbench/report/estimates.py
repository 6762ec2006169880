"""From the tidy table to estimates and paired tests. Every figure that a report gives comes from here.

A case is one row of the table. Cases are averaged within a record, and records within a subject. Methods,
oracles and matching windows are never averaged together.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, cast

import numpy as np
import pandas as pd

from fecgbench.analysis.measures import FETUS_REPORTED, MEASURES, RIGHT_VERDICTS, Average, Measure, measure_of
from fecgbench.analysis.statistics import (
    CONFIDENCE_PERCENT,
    FEWEST_FOR_INTERVAL,
    holm,
    mean_of_subjects,
    sign_flip_p,
    subject_share,
)
from fecgbench.report.entries import Entry, has_error, has_failed, number, split
from fecgbench.values import Floats, Indices, Mask

Measures = Measure | str | Iterable[Measure | str]
"""One measure or several, each as a declaration or as its key."""
Columns = str | Sequence[str]

ENTRY = ("method", "oracle", "window_ms")
AVERAGES: tuple[Average, ...] = ("by_subject", "by_record", "pooled", "median")
_ESTIMATES = (*AVERAGES, "low", "high", "each", "subjects", "records", "cases", "failed", "best")
_TESTS = (
    "reference", "measure", "subjects", "difference", "low", "high", "p", "p_holm", "difference_by_record",
    "wins", "ties", "losses", "p_flip", "p_max_t", "each",
)  # fmt: skip
SUMMED_COUNTS = ("early_beats", "early_kept", "pauses", "pauses_kept", "invented")
_NEVER_AVERAGED = ("n_channels", "window_ms", "tp", "fp", "fn")
_TIE = 1e-9
_Means = tuple[Floats, "pd.Series[float]"]
"""A value for each record, and one for each subject."""


def estimate(table: pd.DataFrame, measure: Measures, by: Columns = ()) -> pd.DataFrame:
    """Average each method's values of one or more measures.

    Args:
        table: rows of the tidy table.
        measure: what to estimate.
        by: further columns to keep apart, such as a swept setting. All others are averaged over.

    Returns:
        A row for each measure and each method that has a value of it, in the table's order. The columns:

        - those of `by`, `method`, `oracle`, `window_ms`, and the `measure`'s key;
        - the averages `by_subject`, `by_record`, `pooled` (for a ratio of counts) and `median`;
        - `low` and `high`, the interval of `by_subject`. They are NaN under ten subjects;
        - `each`, a tuple of the subjects' values in the order of their names;
        - the numbers of `subjects` and `records` that have a value, and of `cases` and `failed` ones;
        - `best`, true for the best `by_subject` among two or more methods without an oracle.
    """
    cases, found = _Cases(table, by), []
    for one in _declared(measure):
        values, (part, whole) = cases.values(one), cases.counts(one)
        if np.isnan(values).all():
            continue
        weights, rows = cases.weights(one), []
        for identity, places in cases.groups:
            known = places[~np.isnan(values[places])]
            if not np.isfinite(values[known]).any():
                continue
            records, subjects = cases.means(values[known], known, weights)
            total = whole[known].sum()
            row = {
                "by_subject": subjects.mean(),
                "by_record": records.mean(),
                "pooled": one.scale * part[known].sum() / total if total > 0 else math.nan,
                "median": np.median(values[known]),
            }
            row = {name: float(value) if np.isfinite(value) else math.nan for name, value in row.items()}
            row |= _interval(subjects.to_numpy(), one.limits, one in (FETUS_REPORTED, RIGHT_VERDICTS))
            sizes = {"records": len(records), "cases": len(places), "failed": int(cases.failed[places].sum())}
            rows.append({**identity, "measure": one.key, **row, **sizes, "best": False})
        _mark_best(rows, one, cases.settings)
        found += rows
    return pd.DataFrame(found, columns=[*cases.keys, "measure", *_ESTIMATES])


def compare(
    table: pd.DataFrame,
    measure: Measures,
    reference: str,
    family: Sequence[str] = (),
    by: Columns = (),
) -> pd.DataFrame:
    """Test every method against a reference method, on the cases in which both have a value.

    Args:
        table: rows of the tidy table. Two rows are the same case if they agree in the record, the channels
            and all the columns before `record`.
        measure: what to compare. Each measure, and each group of `by`, is a family of its own.
        reference: the label of the method that is subtracted.
        family: the methods that are corrected among themselves, whatever else was run. Any other method is
            corrected together with all. By default, all are one family.
        by: further columns to keep apart.

    Returns:
        A row for each measure and each other method. The columns:

        - those of `by`, `method`, `oracle`, `window_ms`, `reference` and `measure`;
        - `difference` by subject, with `low`, `high`, `each` and `subjects` as in `estimate`, and
          `difference_by_record`;
        - `wins`, `ties` and `losses`: in how many subjects the method is better, the same or worse;
        - `p_flip` from the sign-flip test, and `p_max_t`, which is corrected for the family and decides;
        - `p` from Hall's paired t test, and `p_holm`, which is that corrected by Holm's rule.
    """
    cases, found = _Cases(table, by), []
    for one in _declared(measure):
        for base_identity, base in cases.groups:
            if base_identity["method"] != reference or base_identity["oracle"]:
                continue
            tests = []
            for identity, places in cases.groups:
                if identity["method"] != reference and _same(identity, base_identity, cases.settings):
                    tests.append(_Test(identity | {"reference": reference}, places, base))
            found += [row for row in _tested(cases, tests, one, family) if row["subjects"]]
    return pd.DataFrame(found, columns=[*cases.keys, *_TESTS])


def compare_pairs(
    pairs: Sequence[tuple[Entry, Entry]],
    measure: Measure,
    family: Sequence[str] = (),
    on: Sequence[str] = ("record", "channels"),
) -> pd.DataFrame:
    """Test any pairs of entries as one family, and return a row for each pair with the columns of `compare`.

    Args:
        pairs: each entry with the one that is subtracted from it.
        measure: what to compare.
        family: as in `compare`.
        on: the columns in which two rows must agree to be paired.
    """
    entries = list(dict.fromkeys(entry for pair in pairs for entry in pair))
    cases = _Cases(pd.concat(entry.rows for entry in entries), (), on)
    ends = np.cumsum([len(entry.rows) for entry in entries])
    places = {entry: np.arange(end - len(entry.rows), end) for entry, end in zip(entries, ends, strict=True)}
    tests = [
        _Test(one.identity | {"reference": base.method}, places[one], places[base]) for one, base in pairs
    ]
    return pd.DataFrame(_tested(cases, tests, measure, family), columns=[*entries[0].identity, *_TESTS])


def case_values(table: pd.DataFrame, measure: Measure | str) -> "pd.Series[float]":
    """Return the measure's value in each row, with `on_failure` where the method gave nothing."""
    return case_table(table, measure).iloc[:, 0].rename(None)


def case_table(table: pd.DataFrame, measure: Measures) -> pd.DataFrame:
    """Return the `case_values` of several measures, as a column for each one's key."""
    cases = _Cases(table, ())
    return pd.DataFrame({one.key: cases.values(one) for one in _declared(measure)}, table.index)


def wide(estimates: pd.DataFrame, averages: Sequence[Average] = ("by_subject",)) -> pd.DataFrame:
    """Return a row for each method and group, with a column for each figure under its stored name.

    The interval of `by_subject` is in the columns `KEY_low` and `KEY_high`.
    """
    keys = list(estimates.columns[: list(estimates.columns).index("measure")])
    rows: dict[tuple[str, ...], dict[str, Any]] = {}
    for one in estimates.to_dict("records"):
        row = rows.setdefault(tuple(str(one[key]) for key in keys), {key: one[key] for key in keys})
        measure = measure_of(one["measure"])
        row |= {measure.stored_as(average): one[average] for average in averages}
        if "by_subject" in averages:
            row |= {f"{measure.key}_{end}": one[end] for end in ("low", "high")}
    return pd.DataFrame(list(rows.values()), columns=None if rows else keys)


def as_metrics(
    estimates: pd.DataFrame, name: str = "{figure}/{method}", averages: Sequence[Average] = ("by_subject",)
) -> dict[str, float]:
    """Return the estimates as metrics, for metrics.json and MLflow.

    Args:
        estimates: from `estimate`.
        name: a template of each metric's name. It may use the estimates' columns, and `figure` for the
            average's stored name, as in "{figure}/snr_{snr_db:g}/{method}".
        averages: which to give.
    """
    return {
        name.format(figure=measure_of(row["measure"]).stored_as(average), **row): rounded(row[average])
        for row in cast("list[dict[str, Any]]", estimates.to_dict("records"))
        for average in averages
        if not math.isnan(row[average])
    }


def method_metrics(table: pd.DataFrame) -> dict[str, dict[str, float]]:
    """Return every figure of each method by its stored name, for the method's own run in MLflow.

    Those are each measure's mean by subject and its plain average, the sums of the events, the medians of
    all other columns of numbers, and the number of failures. A name begins with what tells its rows from
    others in the table, as in `snr_db=10/25ms/f1`.
    """
    names = list(table.columns)
    numeric = set(table.select_dtypes("number")) - {*_NEVER_AVERAGED, *SUMMED_COUNTS}
    columns = [name for name in names[names.index("record") :] if name in numeric]
    measures = [*MEASURES.values(), *(measure_of(name) for name in columns if name not in MEASURES)]
    several_windows = table["window_ms"].nunique() > 1
    metrics: dict[str, dict[str, float]] = {str(method): {} for method in table["method"].unique()}
    for group, rows in split(table):
        summed = [name for name in SUMMED_COUNTS if name in rows]
        counts = rows.assign(failures=has_error(rows)).groupby(list(ENTRY))[[*summed, "failures"]]
        figures: dict[Any, dict[Any, float]] = counts.sum(min_count=1).to_dict("index")
        for row in estimate(rows, measures).to_dict("records"):
            measure = measure_of(row["measure"])
            own = figures[tuple(row[key] for key in ENTRY)]
            if measure.key in MEASURES:
                own |= {measure.stored_as(average): row[average] for average in measure.averages}
            if measure.key in columns:
                own[f"median_{measure.key}"] = row["median"]
        for (method, oracle, window_ms), own in figures.items():
            parts = [group, f"{window_ms:g}ms" if several_windows else "", "oracle" if oracle else ""]
            prefix = "".join(f"{part}/" for part in parts if part)
            metrics[method] |= {prefix + name: float(value) for name, value in own.items() if pd.notna(value)}
    return metrics


def rounded(value: float) -> float:
    """Round a metric to two decimals, or to four if it is below 1, as correlations are."""
    return round(float(value), 4 if abs(value) < 1 else 2)


def spread_header(estimates: pd.DataFrame) -> str:
    """Return the header of a column of `spread_text`, for rows of `estimate` or `compare`."""
    few = estimates["subjects"] < FEWEST_FOR_INTERVAL
    interval = f"{CONFIDENCE_PERCENT}% interval"
    return "Each subject" if few.all() else f"{interval}, or each subject" if few.any() else interval


def spread_note(estimates: pd.DataFrame) -> str:
    """Return the sentence that explains a `spread_text` in brackets, if any of these rows has one."""
    kinds = dict.fromkeys(
        "the subjects' values" if count < FEWEST_FOR_INTERVAL else f"{CONFIDENCE_PERCENT}% intervals"
        for count in estimates["subjects"]
        if count > 1
    )
    return f"In brackets are {', or '.join(kinds)}." if kinds else ""


def spread_text(row: Mapping[Any, Any], form: str = ".1f") -> str:
    """Write a row's interval, or each subject's value if there are too few subjects for an interval."""
    if not isinstance(row["each"], tuple) or not row["each"]:
        return "–"
    if row["subjects"] < FEWEST_FOR_INTERVAL:
        return ", ".join(number(value, form) for value in row["each"])
    return "–" if math.isnan(row["low"]) else f"{number(row['low'], form)} to {number(row['high'], form)}"


class _Test(NamedTuple):
    identity: dict[str, Any]
    places: Indices
    base: Indices
    """The positions in the table of the method's rows, and of the reference's."""


class _Cases:
    """The table's columns as arrays, with the rows of each method and group."""

    def __init__(self, table: pd.DataFrame, by: Columns, paired_on: Sequence[str] = ()) -> None:
        self.table = table
        self.keys = list(dict.fromkeys([*([by] if isinstance(by, str) else by), *ENTRY]))
        self.settings = [key for key in self.keys if key not in ("method", "oracle")]
        self.failed: Mask = has_failed(table).to_numpy(bool)
        self.numbers = _Numbers(table, failed=self.failed)
        self._known_codes: dict[tuple[str, ...], Indices] = {}
        self._subject = pd.factorize(table["subject"].astype(str), sort=True)[0]
        self._record = self._codes(["subject", "dataset", "record"])
        names = list(table.columns)
        # A swept parameter of one method is no part of the case, or that method could be paired with none.
        conditions = [name for name in names[: names.index("record")] if not name.startswith("method")]
        self._conditions = [name for name in conditions if name != "format_version"]
        self._case = self._codes(paired_on or [*self._conditions, "record", "channels"])
        group = self._codes(self.keys)
        order = np.argsort(group, kind="stable")
        places = np.split(order, np.flatnonzero(np.diff(group[order])) + 1) if len(table) else []
        identities = table[self.keys].iloc[[rows[0] for rows in places]].to_dict("records")
        self.groups: list[tuple[dict[Any, Any], Indices]] = list(zip(identities, places, strict=True))

    def counts(self, measure: Measure) -> tuple[Floats, Floats]:
        """Return each case's numerator and denominator."""
        part, whole = (
            sum((self.numbers[name] for name in names), np.zeros(len(self.table)))
            for names in (measure.numerator, measure.denominator)
        )
        known = ~np.isnan(part + whole)
        return np.where(known, part, 0), np.where(known, whole, 0)

    def values(self, measure: Measure) -> Floats:
        """Return each case's value, or NaN where the measure does not apply."""
        if measure.key in self.table or not (measure.formula or measure.numerator):
            values = self.numbers[measure.key]
        elif measure.formula:
            values = np.asarray(measure.formula(self.numbers), float)
        else:
            part, whole = self.counts(measure)
            values = measure.scale * part / np.where(whole > 0, whole, math.nan)
        if measure.needs == "verdict":
            values = np.where(self._anywhere(self._has_verdict(), ["method"]), values, math.nan)
        if math.isnan(measure.on_failure):
            return values
        return np.where(np.isnan(values) & self._is_lost(measure, values), measure.on_failure, values)

    def weights(self, measure: Measure) -> Floats:
        """Return how much each case weighs within its record."""
        return np.maximum(self.counts(measure)[1], 1) if measure.sums_counts else np.ones(len(self.table))

    def means(self, values: Floats, places: Indices, weights: Floats) -> _Means:
        """Return the means of these rows' values for each record, and of those for each subject."""
        _, first, record = np.unique(self._record[places], return_index=True, return_inverse=True)
        records = np.bincount(record, values * weights[places]) / np.bincount(record, weights[places])
        subjects, owner = np.unique(self._subject[places[first]], return_inverse=True)
        return records, pd.Series(np.bincount(owner, records) / np.bincount(owner), subjects)

    def differences(self, values: Floats, places: Indices, base: Indices, weights: Floats) -> _Means:
        """Return the `means` of these rows' values minus the base's values for the same cases."""
        base = base[np.isfinite(values[base])]
        sums, counts = (np.bincount(self._case[base], w, len(self.table)) for w in (values[base], None))
        places = places[np.isfinite(values[places]) & (counts[self._case[places]] > 0)]
        case = self._case[places]
        return self.means(values[places] - sums[case] / counts[case], places, weights)

    def _is_lost(self, measure: Measure, values: Floats) -> Mask:
        """Return the cases that should have had a value, because others like them have one."""
        has_value = ~np.isnan(values)
        if measure.needs != "waveform":
            is_labelled = ~np.isnan(self.numbers["f1"])
            return is_labelled & self._anywhere(has_value, ["method", "oracle"])
        # A score of a part of the waveform may be missing just because the case lacks that part.
        others = [self.numbers[one.key] for one in MEASURES.values() if one.needs == "waveform"]
        has_waveform = ~np.isnan([values, *others]).all(axis=0)
        was_scored = self._anywhere(has_value, self._conditions)
        was_scored |= self.failed & self._anywhere(has_value, ["dataset"])
        return ~has_waveform & was_scored & self._anywhere(has_value, ["method", "oracle"])

    def _has_verdict(self) -> Mask:
        """In format 1, which has no `own_verdict`, every method was lent a verdict."""
        if "own_verdict" in self.table:
            return np.asarray(self.numbers["own_verdict"] == 1)
        return ~np.isnan(self.numbers["fetal_detected"])

    def _anywhere(self, holds: Mask, columns: Sequence[str]) -> Mask:
        """Return, for each row, whether something holds in any row that agrees with it in these columns."""
        if (key := tuple(columns)) not in self._known_codes:
            self._known_codes[key] = self._codes(columns)
        codes = self._known_codes[key]
        return (np.bincount(codes, holds) > 0)[codes]

    def _codes(self, columns: Sequence[str]) -> Indices:
        """Number the combinations of these columns' values in the order in which they appear."""
        codes = np.zeros(len(self.table), np.int64)
        for name in columns:
            if name in self.table:
                own, distinct = pd.factorize(self.table[name], use_na_sentinel=False)
                codes = pd.factorize(codes * len(distinct) + own)[0]
        return codes


class _Numbers(dict[str, Floats]):
    """A table's columns as arrays of floats. One that the table lacks is all NaN."""

    def __init__(self, table: pd.DataFrame, **given: Any) -> None:
        super().__init__(given)
        self._table = table

    def __missing__(self, name: str) -> Floats:
        if name not in self._table:
            return np.full(len(self._table), math.nan)
        values: Floats = self.setdefault(name, self._table[name].to_numpy(float, na_value=math.nan))
        return values


def _declared(measure: Measures) -> list[Measure]:
    given = [measure] if isinstance(measure, Measure | str) else measure
    return [measure_of(one) if isinstance(one, str) else one for one in given]


def _same(one: Mapping[str, Any], other: Mapping[str, Any], keys: Sequence[str]) -> bool:
    return all(one[key] == other[key] or (pd.isna(one[key]) and pd.isna(other[key])) for key in keys)


def _interval(subjects: Floats, limits: tuple[float, float], is_share: bool = False) -> dict[str, Any]:
    """Hall's interval has no width if all subjects agree, so a yes or no has Clopper and Pearson's."""
    low = high = math.nan
    if len(subjects) >= FEWEST_FOR_INTERVAL and np.isfinite(subjects).all():
        _, low, high, *_ = subject_share(subjects / 100) if is_share else mean_of_subjects(subjects, limits)
    return {"low": low, "high": high, "each": tuple(subjects.tolist()), "subjects": len(subjects)}


def _mark_best(rows: Sequence[dict[str, Any]], measure: Measure, settings: Sequence[str]) -> None:
    contests = defaultdict(list)
    for row in rows:
        if measure.is_ranked and not row["oracle"] and not math.isnan(row["by_subject"]):
            contests[tuple(str(row[key]) for key in settings)].append(row)
    for rivals in contests.values():
        top = max(measure.merit(row["by_subject"]) for row in rivals)
        for row in rivals:
            row["best"] = len(rivals) > 1 and measure.merit(row["by_subject"]) >= top - _TIE


def _tested(
    cases: _Cases, tests: Sequence[_Test], measure: Measure, family: Sequence[str]
) -> list[dict[str, Any]]:
    """Return a row for each test of one family."""
    values, reach = cases.values(measure), measure.limits[1] - measure.limits[0]
    weights, rows, columns = cases.weights(measure), [], []
    for identity, places, base in tests:
        records, subjects = cases.differences(values, places, base, weights)
        gains = cases.differences(measure.merit(values), places, base, weights)[1].to_numpy()
        wins, losses = int((gains > _TIE).sum()), int((gains < -_TIE).sum())
        row = {"measure": measure.key, "difference": subjects.mean(), "p": mean_of_subjects(subjects).p}
        row |= {"difference_by_record": records.mean() if len(records) else math.nan}
        row |= {"wins": wins, "ties": len(gains) - wins - losses, "losses": losses}
        rows.append(identity | row | _interval(subjects.to_numpy(), (-reach, reach)))
        columns.append(subjects)
    differences = pd.DataFrame(dict(enumerate(columns))).sort_index().to_numpy(float)
    everyone = list(range(len(rows)))
    members = [place for place in everyone if rows[place]["method"] in family]
    # A member that was not run counts in Holm's rule as a test with p = 1.
    absent = set(family) - {row[key] for row in rows for key in ("method", "reference")}
    for chosen in filter(None, (everyone, members)):
        alone, corrected = sign_flip_p(differences[:, chosen])
        by_holm = holm([*(rows[place]["p"] for place in chosen), *[1.0] * len(absent)])
        for index, place in enumerate(chosen):
            rows[place] |= {"p_flip": alone[index], "p_max_t": corrected[index], "p_holm": by_holm[index]}
    return rows
