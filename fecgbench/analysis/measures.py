"""Every measure of a method's performance, declared once.

The columns of scores.csv, the tables with their notes, the leaderboard, metrics.json and MLflow all follow
from `MEASURES`. To add a measure of beats, write a function of `CaseBeats` in scores.py and declare it here.
Workers read this module, so it must not import pandas.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from fecgbench.analysis import scores
from fecgbench.analysis.scores import OVERLAP_MS, CaseBeats
from fecgbench.analysis.statistics import PERCENT

Average = Literal["by_subject", "by_record", "pooled", "median"]
"""The mean with each subject counted once, the mean over records, the ratio of the summed counts, or the
median over cases."""

_AVERAGE_WORDS = {
    "by_subject": "the mean over subjects",
    "by_record": "the mean over records",
    "pooled": "the ratio of the summed counts",
    "median": "the median over cases",
}
SCORER_ERROR = "Scorer "
"""Begins the `error` of a case in which only a scorer failed. That case keeps its other scores."""
ANY_NUMBER, NOT_NEGATIVE = (-math.inf, math.inf), (0.0, math.inf)


@dataclass(frozen=True)
class Measure:
    """One number for each case, and how to average, compare and show it.

    A case's value is the table's column `key`. Failing that, it comes from `formula`, or else from
    `numerator` and `denominator`.

    Attributes:
        key: its name in files and in MLflow.
        name: its name in tables, without the unit.
        definition: one sentence, for the notes of tables and for the manual.
        unit: such as % or ms.
        form: the format of its numbers.
        better: the good direction. "zero" is for a signed error.
        limits: the least and the most that it can be. Intervals are cut to them.
        numerator: the columns of counts that are added up above the line.
        denominator: those below the line.
        scale: the factor of that ratio, such as 100 for a percentage.
        sums_counts: whether a record's value is the ratio of its cases' summed counts, and not their mean.
        formula: gives the value from a row's columns and from `failed`, if it is neither stored nor a ratio.
            It is called with whole columns, as arrays.
        compute: scores one case during a run. It returns the value, or counts by their columns' names.
        on_failure: the value of a case in which the method failed, or gave nothing to measure.
            With NaN, such a case is left out.
        needs: what a method must give to be measured. Methods that never give it have no value.
        is_ranked: false if a method that ignores the signal can do well by it. It then has no best.
        plain_average: the average that files and MLflow store under the bare `key`.
        is_skewed: whether a few cases would dominate its mean, so that tables show its median.
        full_name: what an abbreviated `name` stands for, in the manual's headings.
        tables: where it is shown, if a run has it: overview, events, paired, sweep or leaderboard.
    """

    key: str
    name: str
    definition: str
    unit: str = ""
    form: str = ".2f"
    better: Literal["higher", "lower", "zero"] = "higher"
    limits: tuple[float, float] = ANY_NUMBER
    numerator: tuple[str, ...] = ()
    denominator: tuple[str, ...] = ()
    scale: float = 100
    sums_counts: bool = False
    formula: Callable[[Mapping[str, Any]], Any] | None = None
    compute: Callable[[CaseBeats], float | Mapping[str, float]] | None = None
    on_failure: float = math.nan
    needs: Literal["beats", "waveform", "verdict"] = "beats"
    is_ranked: bool = True
    plain_average: Average = "by_subject"
    is_skewed: bool = False
    full_name: str = ""
    tables: tuple[str, ...] = ("overview", "leaderboard")

    @property
    def header(self) -> str:
        """Its name with its unit, as in "F1 (%)"."""
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def shown_average(self) -> Average:
        """The average that a run's overview and its table of events show."""
        return "median" if self.is_skewed else self.plain_average

    def stored_as(self, average: Average) -> str:
        """Return the one name that this average has in every file and in MLflow, such as f1_by_subject."""
        if average == self.plain_average:
            return self.key
        return f"median_{self.key}" if average == "median" else f"{self.key}_{average}"

    @property
    def averages(self) -> list[Average]:
        """The averages that a method's run in MLflow holds."""
        if math.isinf(self.on_failure):  # One failure would leave it without a mean.
            return ["median"]
        return list(dict.fromkeys([self.plain_average, "by_subject"]))

    def merit(self, value: Any) -> Any:
        """Return the value, or an array of them, turned so that more is better."""
        return {"higher": value, "lower": -value, "zero": -abs(value)}[self.better]


_PERCENTAGE: dict[str, Any] = {"unit": "%", "limits": PERCENT}
_ERROR: dict[str, Any] = {"better": "lower", "limits": NOT_NEGATIVE}
_DECIBELS: dict[str, Any] = {"unit": "dB", "form": ".1f", "needs": "waveform", "on_failure": 0}
_TRUE_BEATS, _EVENTS = ("tp", "fn"), ("early_beats", "pauses")

# fmt: off
F1 = Measure(
    "f1", "F1", "F1 is 2 TP / (2 TP + FP + FN), which is 100 % when every beat is found and none is false.",
    **_PERCENTAGE, numerator=("tp", "tp"), denominator=("tp", "tp", "fp", "fn"), on_failure=0,
    plain_average="by_record", tables=("overview", "events", "paired", "sweep"),
)
SENSITIVITY = Measure(
    "sensitivity", "Se", "Sensitivity (Se) is the share of the reference beats that are found.",
    **_PERCENTAGE, numerator=("tp",), denominator=_TRUE_BEATS, on_failure=0, is_ranked=False,
    plain_average="by_record", full_name="Sensitivity", tables=("overview",),
)
PPV = Measure(
    "ppv", "PPV", "The positive predictive value (PPV) is the share of the detections that are correct.",
    **_PERCENTAGE, numerator=("tp",), denominator=("tp", "fp"), on_failure=0, plain_average="by_record",
    full_name="Positive predictive value", tables=("overview",),
)
ACCURACY = Measure(
    "accuracy", "Acc", "Accuracy (Acc) is TP / (TP + FP + FN).",
    **_PERCENTAGE, numerator=("tp",), denominator=("tp", "fp", "fn"), on_failure=0, plain_average="by_record",
    full_name="Accuracy", tables=("overview",),
)
MAE = Measure(
    "mae_ms", "MAE", "MAE is the mean absolute error in the times of the correct detections.",
    "ms", **_ERROR, plain_average="by_record", full_name="Mean absolute error", tables=("overview", "paired"),
)
BIAS = Measure(
    "bias_ms", "Bias", "Bias is the mean error in the times of the correct detections, positive when late.",
    "ms", "+.2f", "zero", is_ranked=False, plain_average="by_record", tables=("overview",),
)
TWIN_F1 = Measure(
    "twin_f1", "Twin's F1", "The twin's F1 is that of the second fetus, where there are two.",
    **_PERCENTAGE, plain_average="by_record", tables=("overview",),
)
OVERLAP_F1 = Measure(
    "overlap_f1", "F1 under maternal QRS",
    f"F1 under maternal QRS counts only the true and false beats within {OVERLAP_MS} ms of a maternal beat.",
    **_PERCENTAGE, form=".1f", numerator=("overlapped_found", "overlapped_found"),
    denominator=("overlapped_beats", "overlapped_found", "overlapped_false"), compute=scores.count_overlap,
    tables=("events", "leaderboard"),
)
OVERLAPPED_FOUND = Measure(
    "overlapped_percent", "Se under maternal QRS",
    f"Se under maternal QRS is the share found of the beats within {OVERLAP_MS} ms of a maternal beat.",
    **_PERCENTAGE, form=".1f", numerator=("overlapped_found",), denominator=("overlapped_beats",),
    is_ranked=False, plain_average="pooled", tables=(),
)
REPRODUCED = Measure(
    "reproduced_percent", "Early beats and pauses reproduced",
    "An early beat or a pause is reproduced if both beats of its RR interval are found, with none between.",
    **_PERCENTAGE, form=".0f", numerator=("events_reproduced",), denominator=_EVENTS,
    compute=scores.count_reproduced, tables=(),
)
KEPT = Measure(
    "kept_percent", "Kept",
    "An early beat is kept if it is found, and a pause if both its beats are found, with none between.",
    **_PERCENTAGE, form=".0f", numerator=("early_kept", "pauses_kept"), denominator=_EVENTS, is_ranked=False,
    plain_average="pooled", tables=("events",),
)
INVENTED = Measure(
    "invented_per_1000", "Invented", "Invented beats are the false detections per 1000 reference beats.",
    "per 1000", ".1f", **_ERROR, numerator=("invented",), denominator=_TRUE_BEATS, scale=1000,
    sums_counts=True, is_ranked=False, plain_average="pooled", tables=("events",),
)
TRUSTED_KEPT = Measure(
    "trusted_kept_percent", "Kept, trusted",
    "Kept, trusted, counts only the beats that the method's own confidence and verdict accept.",
    **_PERCENTAGE, form=".0f", numerator=("trusted_early_kept", "trusted_pauses_kept"), denominator=_EVENTS,
    needs="verdict", is_ranked=False, plain_average="pooled", tables=(),
)
TRUSTED_INVENTED = Measure(
    "trusted_invented_per_1000", "Invented, trusted",
    "Invented, trusted, counts only the beats that the method's own confidence and verdict accept.",
    "per 1000", ".1f", **_ERROR, numerator=("trusted_invented",), denominator=_TRUE_BEATS, scale=1000,
    sums_counts=True, needs="verdict", is_ranked=False, plain_average="pooled", tables=("events",),
)
RMSSD_ERROR = Measure(
    "abs_rmssd_error_ms", "RMSSD error",
    "The RMSSD error is the absolute error in the root mean square of successive RR differences.",
    "ms", ".1f", **_ERROR, formula=lambda row: abs(row["rmssd_error_ms"]), on_failure=math.inf,
    is_ranked=False, is_skewed=True, full_name="Error in beat-to-beat variability", tables=("events",),
)
STV_ERROR = Measure(
    "abs_stv_error_ms", "STV error", "The STV error is the absolute error in the short-term variation.",
    "ms", ".1f", **_ERROR, formula=lambda row: abs(row["stv_error_ms"]), on_failure=math.inf,
    is_ranked=False, is_skewed=True, full_name="Error in short-term variation", tables=("events",),
)
RATE_AGREEMENT = Measure(
    "rate_agreement", "Rate agreement",
    "Rate agreement is the share of 2 s epochs whose heart rate is within 10 % of the reference's.",
    **_PERCENTAGE, form=".1f", is_ranked=False, plain_average="by_record", tables=("events",),
)
RATED = Measure(
    "rated_percent", "Epochs with a rate",
    "Epochs with a rate is the share of the reference's 2 s epochs for which the method gives a heart rate.",
    **_PERCENTAGE, form=".1f", numerator=("rated_epochs",), denominator=("reference_epochs",),
    is_ranked=False, tables=(),
)
RATE_BIAS = Measure(
    "rate_bias_bpm", "Rate bias", "Rate bias is the mean of the method's heart rate minus the reference's.",
    "bpm", "+.2f", "zero", is_ranked=False, tables=(),
)
RATE_RMSE = Measure(
    "rate_rmse_bpm", "Rate RMSE", "Rate RMSE is the root mean square error of the heart rate in 2 s epochs.",
    "bpm", **_ERROR, is_ranked=False, tables=(),
)
EVENT_4 = Measure(
    "event_4", "Event 4", "Event 4 is the 2013 Challenge's mean squared error of the heart rate.",
    "bpm²", ".1f", **_ERROR, is_ranked=False, plain_average="by_record", tables=("events",),
)
EVENT_5 = Measure(
    "event_5", "Event 5", "Event 5 is the 2013 Challenge's root mean square error of the RR intervals.",
    "%", **_ERROR, is_ranked=False, plain_average="by_record", tables=("events",),
)
SER = Measure(
    "ser_db", "SER",
    "The signal-to-error ratio (SER) is the true fetal ECG's power over the error's, so silence scores 0 dB.",
    **_DECIBELS, full_name="Signal-to-error ratio", tables=("overview", "paired", "sweep"),
)
CORRELATION = Measure(
    "correlation", "Correlation", "Correlation is Pearson's, between the estimated and the true fetal ECG.",
    form=".3f", limits=(-1, 1), on_failure=0, needs="waveform", tables=("overview", "paired", "sweep"),
)
SER_OVERLAPPED = Measure(
    "ser_overlapped_db", "SER under maternal QRS",
    f"SER under maternal QRS is that of the fetal QRS complexes within {OVERLAP_MS} ms of a maternal beat.",
    **_DECIBELS, tables=(),
)
SER_CLEAR = Measure(
    "ser_clear_db", "SER clear of maternal QRS",
    "SER clear of maternal QRS is that of all the other fetal QRS complexes.", **_DECIBELS, tables=(),
)
_PLACES = (("overlapped", "under her QRS", "within"), ("clear", "elsewhere", "beyond"))
MOTHER_LEFT_OVERLAPPED, MOTHER_LEFT_CLEAR = (
    Measure(
        f"mother_left_{place}_db", f"Mother left {name}",
        f"Mother left {name} is the residual's power that is neither fetus nor noise, over that of her ECG, "
        f"{reach} {OVERLAP_MS} ms of her beats.",
        "dB", ".1f", "lower", is_ranked=False, tables=(),
    )
    for place, name, reach in _PLACES
)
FETUS_LOST_OVERLAPPED, FETUS_LOST_CLEAR = (
    Measure(
        f"fetus_lost_{place}_percent", f"Fetus lost {name}",
        f"Fetus lost {name} is the share of the true fetal ECG's amplitude that the residual lacks, "
        f"{reach} {OVERLAP_MS} ms of the mother's beats.",
        "%", ".1f", "zero", is_ranked=False, tables=(),
    )
    for place, name, reach in _PLACES
)
SCALP_WIDE, SCALP_NARROW, SCALP_NULL_WIDE, SCALP_NULL_NARROW = (
    Measure(
        f"scalp_{null}r_{width}", f"{name}, {band}",
        f"{name} is the correlation of {what} with the scalp lead, at the sign and lag that fit best.",
        form=".3f", limits=(0, 1), on_failure=0, needs="beats" if null else "waveform", is_ranked=not null,
        tables=(),
    )
    for null, name, what in (
        ("", "Scalp r", "the running fetal waveform"),
        ("null_", "Null r", "other fetuses' average beat, pasted at the detections,"),
    )
    for width, band in (("wide", "1 to 100 Hz"), ("narrow", "7.5 to 75 Hz"))
)
FETUS_REPORTED = Measure(
    "fetus_reported_percent", "Fetus reported",
    "Fetus reported is the share of cases in which the method's own verdict is that there is a fetus.",
    **_PERCENTAGE, form=".0f", formula=lambda row: 100 * row["fetal_detected"], needs="verdict",
    is_ranked=False, tables=(),
)
FETUS_DENIED = Measure(
    "fetus_denied_percent", "Fetus denied",
    "Fetus denied is the share of cases in which the method's own verdict is that there is no fetus.",
    **_PERCENTAGE, form=".0f", better="lower", formula=lambda row: 100 - 100 * row["fetal_detected"],
    needs="verdict", is_ranked=False, tables=(),
)
RIGHT_VERDICTS = Measure(
    "right_verdicts_percent", "Right verdicts",
    "A verdict is right if the method reports a fetus where there is one, and none where there is none.",
    **_PERCENTAGE, form=".0f", needs="verdict", on_failure=0, tables=(),
    formula=lambda row: 100 * (~row["failed"] & (row["fetal_detected"] == (row["tp"] + row["fn"] > 0))),
)
CPU = Measure(
    "cpu_s", "CPU", "CPU is the processor time that the method took for one case.",
    "s", **_ERROR, is_ranked=False, plain_average="median", is_skewed=True, tables=("events",),
)

MEASURES = {
    measure.key: measure
    for measure in (
        F1, SENSITIVITY, PPV, ACCURACY, MAE, BIAS, TWIN_F1, OVERLAP_F1, OVERLAPPED_FOUND, REPRODUCED, KEPT,
        INVENTED, TRUSTED_KEPT, TRUSTED_INVENTED, RMSSD_ERROR, STV_ERROR, RATE_AGREEMENT, RATED, RATE_BIAS,
        RATE_RMSE, EVENT_4, EVENT_5, SER, CORRELATION, SER_OVERLAPPED, SER_CLEAR, SCALP_WIDE, SCALP_NARROW,
        SCALP_NULL_WIDE, SCALP_NULL_NARROW, FETUS_REPORTED, FETUS_DENIED, RIGHT_VERDICTS, CPU,
        MOTHER_LEFT_OVERLAPPED, MOTHER_LEFT_CLEAR, FETUS_LOST_OVERLAPPED, FETUS_LOST_CLEAR,
    )
}
# fmt: on


def measure_of(key: str) -> Measure:
    """Return the declared measure, or a plain one for any other column, such as a user's scorer adds."""
    return MEASURES.get(key) or Measure(key, key, f"{key} is a column of the scores.", is_ranked=False)


def shown_in(table: str) -> list[Measure]:
    """Return the measures that ask to be shown in a table, such as "overview"."""
    return [measure for measure in MEASURES.values() if table in measure.tables]


def reference_page() -> str:
    """Return the manual's page of all measures, as Markdown."""
    opening = (
        "# Measures\n\n"
        "This page is generated from the declarations in `fecgbench/analysis/measures.py`. "
        "[How methods are scored](metrics.md) explains how beats are matched and how cases are averaged. "
        "The names below are those of metrics.json, MLflow and the tables' CSV files.\n"
    )
    return "\n".join([opening, *map(_reference_entry, MEASURES.values())])


def _reference_entry(measure: Measure) -> str:
    direction = "Nearer to zero" if measure.better == "zero" else measure.better.capitalize()
    sentences = [f"{direction} is better."]
    if not measure.is_ranked:
        sentences.append("No table marks a best, since a method that ignores the signal can do well by it.")
    if measure.needs != "beats":
        sentences.append(f"Only a method that gives a {measure.needs} has it.")
    if math.isinf(measure.on_failure):
        sentences.append("A case without a value counts as the worst.")
    elif not math.isnan(measure.on_failure):
        sentences.append(f"A failed case scores {measure.on_failure:g}.")
    elif measure.numerator:
        sentences.append("A failed case counts as one in which no beat was reported.")
    else:
        sentences.append("A case without a value is left out.")
    names = ", and ".join(f"`{measure.stored_as(one)}` is {_AVERAGE_WORDS[one]}" for one in measure.averages)
    heading = f"{measure.full_name}, {measure.header}" if measure.full_name else measure.header
    return f"## {heading}\n\n{measure.definition} {' '.join(sentences)}\n\n{names}.\n"
