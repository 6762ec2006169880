"""The tidy table as reports see it: groups of comparable rows, with a named entry for each method."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from fecgbench.analysis.measures import SCORER_ERROR
from fecgbench.datasets.facts import facts_of
from fecgbench.methods.peers.programs import HOW_ALL_WERE_RUN, PROGRAMS
from fecgbench.methods.registry import DETECTORS, METHODS, STAGES

_LABELS = {name: one.label for known in (METHODS, PROGRAMS) for name, one in known.items()}
_OWN_LABELS: ContextVar[Mapping[str, str]] = ContextVar("own_labels")
_ORIGINS: ContextVar[Mapping[str, str]] = ContextVar("origins")
_STORED_VARIANT = re.compile(rf"({'|'.join(METHODS)})\((\w+=.*|tuned)\)")


@contextmanager
def relabelled(names: Mapping[str, str], config: Mapping[str, Any] | None = None) -> Iterator[None]:
    """Within this block, show these methods under these names in every table and figure.

    Args:
        names: by a method's label, the name to show. Its variants follow it.
        config: the settings of the run, which say which of its methods are variants of another.
    """
    names_token = _OWN_LABELS.set({**own_labels(), **names})
    origins_token = _ORIGINS.set({**_ORIGINS.get({}), **_origins(config or {})})
    try:
        yield
    finally:
        _ORIGINS.reset(origins_token)
        _OWN_LABELS.reset(names_token)


@contextmanager
def as_in_paper() -> Iterator[None]:
    """Within this block, methods have the names of the paper's own tables, unless a user gave others."""
    names = {name: method.paper_label for name, method in METHODS.items() if method.paper_label}
    with relabelled({**names, **own_labels()}):
        yield


def own_labels() -> Mapping[str, str]:
    """Return the names that `relabelled` has given. A cache of figures needs them in its key."""
    return _OWN_LABELS.get({})


def methods_of(config: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    """Return the settings of each method of a run, with those of its parts."""
    return [one for part in (config, *config.get("parts", {}).values()) for one in part.get("methods", ())]


def table_label(settings: Mapping[str, Any]) -> str:
    """Return the label that a method's rows have. The variants of a tuned method share one."""
    return str(settings.get("tuned_as", settings["label"]))


def built_in_name(settings: Mapping[str, Any]) -> str | None:
    """Return which built-in method these settings are of, or None for a user's, whatever that is called."""
    name = str(settings.get("name"))
    if name in METHODS and settings.get("function") == METHODS[name].dotted_path:
        return name
    is_own = {"function", "command", "beats_dir"} & settings.keys()
    return name if name in PROGRAMS or (name in (*METHODS, STAGES) and not is_own) else None


def _origins(config: Mapping[str, Any]) -> dict[str, str]:
    """Return, by the label of each method of a run, the label under which it is shown and coloured."""
    origins = {}
    for one in methods_of(config):
        label, name = str(one["label"]), built_in_name(one)
        # An experiment may label a built-in method by hand as a sweep would.
        origin = one.get("variant_of", name if name and label.startswith(f"{name}(") else label)
        origins[label] = origins[table_label(one)] = str(origin)
    return origins


def base_method(method: str) -> str:
    """Return `proposed` for a variant such as `proposed(voters=3)`, and any other label as it is.

    A run says which of its methods are variants. Rows that were read from a file have only their labels.
    """
    stored = _STORED_VARIANT.fullmatch(method)
    return _ORIGINS.get({}).get(method, stored[1] if stored else method)


def method_label(method: str) -> str:
    """Return the name to show. A variant keeps its settings."""
    own, name = own_labels(), base_method(method)
    if method in own:
        return own[method]
    label = own.get(name, _LABELS.get(name))
    return method if label is None else f"{label} {method.removeprefix(name)}".strip()


def stage_name(role: str, stage: str) -> str:
    """Return the name to show for a "canceller" or a "detector" of `method=stages`, built in or a user's."""
    if role == "detector" and stage in DETECTORS:
        return METHODS[DETECTORS[stage]].detector
    return METHODS[stage].label if stage in METHODS else re.split("[.:]", stage)[-1].strip("<>")


def tuned_on(method: str) -> tuple[str, ...]:
    """Return the datasets on which a built-in method was tuned, and none for any other."""
    name = base_method(method)
    return METHODS[name].tuned_on if name in METHODS else ()


ORACLE_MARK, IN_SAMPLE_MARK = "†", "‡"
ORACLE_NOTE = f"{ORACLE_MARK} Oracle: chosen with the reference beats, which no method sees."
IN_SAMPLE_NOTE = (
    f"{IN_SAMPLE_MARK} In-sample: the method was tuned or trained on recordings that it is scored on."
)
_PROTOCOLS = {"whole": "", "paper": "scored as in Su et al."}
_AVERAGED = ["f1", "sensitivity", "ppv", "mae_ms", "bias_ms"]

InSample = bool | str | Sequence[str] | None
"""Which labels to mark as in-sample besides those known to be; True for all."""


@dataclass(frozen=True, eq=False)
class Entry:
    """One column of a table: a method, blind or with the oracle's help, at one window."""

    method: str
    oracle: bool
    in_sample: bool
    window_ms: float
    suffix: str
    """What follows the method's name in a heading: its marks, and its window if there are several."""
    key: str
    """Its name in metrics, such as proposed or jade_oracle_25ms."""
    rows: pd.DataFrame

    @property
    def heading(self) -> str:
        """Its name in tables and figures."""
        return method_label(self.method) + self.suffix

    @cached_property
    def records(self) -> pd.DataFrame:
        """Each record's scores averaged over its channel sets, indexed by subject and record."""
        return self.rows.groupby(["subject", "record"])[_AVERAGED].mean()

    @property
    def identity(self) -> dict[str, object]:
        """The columns that say whose numbers a row of a CSV file holds."""
        return {key: getattr(self, key) for key in ("method", "oracle", "in_sample", "window_ms")}

    def labelled(self, numbers: pd.DataFrame) -> pd.DataFrame:
        """The numbers with the entry's identity in front."""
        return pd.concat([pd.DataFrame(self.identity, index=numbers.index), numbers], axis=1)


def split(table: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """Yield the rows of each dataset, protocol, swept setting and number of leads, with a name.

    The name holds what varies, as in `snr_db=10,n_channels=2`. It is empty if nothing does.
    """
    names = list(table.columns)
    keys = dict.fromkeys([*names[: names.index("record")], "n_channels"])
    varying = [key for key in keys if table[key].astype(str).nunique(dropna=False) > 1]
    if not varying:
        if not table.empty:
            yield "", table
        return
    for values, group in table.groupby([table[key].astype(str) for key in varying], sort=False, dropna=False):
        named = list(zip(varying, values, strict=True))
        if "part" in keys:  # One part lacks the settings that only the others vary.
            named = [(key, value) for key, value in named if group[key].notna().any()]
        yield ",".join(f"{key}={value}" for key, value in named), group


def primary_rows(table: pd.DataFrame) -> pd.DataFrame:
    """Return one row for each method and case: that without an oracle, at the widest window."""
    cases: pd.DataFrame = table[~table["oracle"] & (table["window_ms"] == table["window_ms"].max())]
    return cases


def primary_entries(entries: Sequence[Entry]) -> list[Entry]:
    """Return one entry for each method, for the scores that do not depend on the matching window."""
    widest = max(entry.window_ms for entry in entries)
    return [entry for entry in entries if not entry.oracle and entry.window_ms == widest]


def has_error(rows: pd.DataFrame) -> "pd.Series[bool]":
    """Return in which rows anything went wrong, be it the method or a scorer."""
    return rows["error"].notna() & (rows["error"] != "")


def has_failed(rows: pd.DataFrame) -> "pd.Series[bool]":
    """Return in which rows the method gave no result, so that they score 0."""
    return has_error(rows) & ~rows["error"].astype(str).str.startswith(SCORER_ERROR)


def has_verdict(rows: pd.DataFrame) -> bool:
    """Return whether a method gives its own verdict. In format 1, all were given that of `matched`."""
    stated = rows["own_verdict"].eq(True) if "own_verdict" in rows else rows["fetal_detected"].notna()
    return bool(stated.any())


def folder_name(group_name: str) -> str:
    return re.sub(r"[^\w=,.+-]", "_", group_name)


def entries_of(group: pd.DataFrame, in_sample: InSample = False) -> list[Entry]:
    """Return an entry for each method and window in the table's order, each followed by its oracle."""
    several_windows = group["window_ms"].nunique() > 1
    entries = []
    for method, of_method in group.groupby("method", sort=False):
        label = str(method)
        is_named = in_sample if isinstance(in_sample, bool) else label in labels(in_sample)
        marked = is_named or is_in_sample(label, of_method)
        for _, rows in of_method.groupby(["oracle", "window_ms"]):
            oracle, window_ms = bool(rows["oracle"].iloc[0]), float(rows["window_ms"].iloc[0])
            suffix, key = ORACLE_MARK * oracle + IN_SAMPLE_MARK * marked, label + "_oracle" * oracle
            if several_windows:
                suffix, key = f"{suffix} {window_ms:g} ms", f"{key}_{window_ms:g}ms"
            entries.append(Entry(label, oracle, marked, window_ms, suffix, key, rows))
    return entries


def is_in_sample(method: str, rows: pd.DataFrame) -> bool:
    """Return whether the method was tuned or trained on any recording in its rows."""
    if "in_sample" in rows and rows["in_sample"].notna().any():
        return bool(rows["in_sample"].eq(True).any())
    return rows["dataset"].iloc[0] in tuned_on(method)  # Published scores and the oldest tables do not say.


def labels(given: object) -> list[str]:
    """Return the labels of an option that may hold none, one or a list."""
    listed = given if isinstance(given, list | tuple) else [] if given is None else [given]
    return [str(label) for label in listed]


def describe_run(entries: Sequence[Entry]) -> str:
    """Return what was run, as a phrase that can follow "on" in a caption."""
    rows = pd.concat(entry.rows[["dataset", "record", "subject", "window_ms"]] for entry in entries)
    first = entries[0].rows.iloc[0]
    records, subjects = rows["record"].nunique(), rows["subject"].nunique()
    details = [counted(records, "record") + (f" of {counted(subjects, 'subject')}" * (subjects < records))]
    details.append(looking_simulated(rows))
    details.append(counted(int(first["n_channels"]), "lead"))
    if rows["window_ms"].nunique() == 1:
        details.append(f"±{first['window_ms']:g} ms tolerance")
    details += [_PROTOCOLS.get(first["protocol"], f"protocol {first['protocol']}")]
    return f"{facts_of(str(first['dataset'])).title} ({', '.join(filter(None, details))})"


def simulated_subjects(rows: pd.DataFrame) -> "pd.Series[bool]":
    """Return which rows are not of a woman, although others of their dataset are."""
    known = [one for name in rows["dataset"].unique() for one in facts_of(name).simulated_subjects]
    return rows["subject"].isin(known)


def looking_simulated(rows: pd.DataFrame) -> str:
    """Return a clause such as "which look simulated" if most of these records do, and otherwise nothing.

    The first records of set A do, so a quick run may hold no real woman.
    """
    records, count = rows["record"].nunique(), rows.loc[simulated_subjects(rows), "record"].nunique()
    if 2 * count <= records:
        return ""
    return f"{'which' if count == records else f'of which {count}'} look{'s' * (count == 1)} simulated"


def named_leads(rows: pd.DataFrame) -> str:
    """Return the sets of leads in these rows, as "lead 1" or "leads 1+2, 1+4"."""
    sets = rows["channels"].unique()
    return f"{'lead' if len(sets) == 1 and '+' not in sets[0] else 'leads'} {', '.join(sets)}"


def mark_notes(entries: Sequence[Entry], oracle_rows: bool = False) -> list[str]:
    """Return the notes that explain the marks on these entries."""
    oracle = oracle_rows or any(entry.oracle for entry in entries)
    applies = {ORACLE_NOTE: oracle, IN_SAMPLE_NOTE: any(entry.in_sample for entry in entries)}
    notes = [note for note, is_needed in applies.items() if is_needed]
    return notes + program_notes(entry.method for entry in entries)


def program_notes(methods: Iterable[str]) -> list[str]:
    """Return a note on how the authors' programs among these methods were run, if there are any."""
    sentences = [PROGRAMS[method].how_run for method in dict.fromkeys(methods) if method in PROGRAMS]
    return [" ".join([HOW_ALL_WERE_RUN, *sentences])] if sentences else []


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def number(value: float, form: str = ".2f") -> str:
    """Write a number with a true minus sign, and with no sign if it rounds to zero. NaN is a dash."""
    if math.isnan(value):
        return "–"
    text = format(value, form)
    return text.replace("-", "−") if text.strip("+-0.") else text.lstrip("+-")


def mean_and_sd(mean: float, sd: float) -> str:
    return number(mean) if math.isnan(sd) else f"{number(mean)} ± {number(sd)}"


def in_sample_sentence(table: pd.DataFrame) -> str:
    """Name the in-sample methods, for the end of a caption. The sentence starts with a space, or is empty."""
    tuned = table["method"][table["in_sample"].eq(True)].unique() if "in_sample" in table else ()
    return f" In-sample for {', '.join(map(method_label, tuned))}." if len(tuned) else ""
