"""`tune=true`: score each subject with the setting of a method that was best on the other subjects.

This is leave-one-subject-out cross-validation. A sweep has already scored every setting on every subject,
so tuning only chooses among rows that exist.
"""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from fecgbench.bench.grid import GridResults
from fecgbench.bench.plan import Learner, Plan
from fecgbench.bench.table import condition_columns
from fecgbench.errors import InputError
from fecgbench.report.entries import primary_rows

SETTING_COLUMN = "tuned_setting"
_DECIMALS = 9  # Means that differ only by the order of their sum are a tie, on any processor.


def checked_for_tuning(plan: Plan) -> Plan:
    """Return the plan with `tune` in its config, and the tuned method's label on each variant.

    Raises:
        InputError: there is nothing to choose from, or the scored subject cannot be kept out of the choice.
    """
    variants = plan.variants()
    if not variants:
        raise InputError(
            "tune=true chooses among the values of a method's parameter, and none is swept. "
            "Give a list, as in method=proposed method.noise_factor=[1,1.5,2]."
        )
    tuned_labels = {variant.tuned_label for variant in variants.values()}
    for method in plan.methods:
        if method.label in tuned_labels:
            raise InputError(f"Two methods are called {method.label}; give one of them a `label`.")
        if method.label in variants and isinstance(method, Learner) and None in method.train_on:
            raise _leak(variants[method.label].of)
    config = plan.config | {"tune": True}
    config["methods"] = [
        one | {"tuned_as": variants[label].tuned_label} if (label := str(one["label"])) in variants else one
        for one in config["methods"]
    ]
    # The table has no point for each value of a tuned parameter, so that is no sweep to the reports.
    if swept := [key for key in config.pop("swept", []) if not key.startswith("method.")]:
        config["swept"] = swept
    return replace(plan, config=config)


def tuned(results: GridResults, plan: Plan) -> GridResults:
    """Replace the variants of each swept method by one tuned method.

    The choice is made for each dataset, point of a sweep and number of channels. It goes by the mean F1 at
    the widest window, in which each subject counts once. A tie goes to the setting that was listed first.

    Args:
        results: the rows of every variant.
        plan: the run's plan. If it does not ask for tuning, the results are returned as they are.

    Returns:
        The results, with the evidence for each choice in `tuning`.

    Raises:
        InputError: no choice can be made without the scored subject.
    """
    if not plan.config.get("tune"):
        return results
    variants = _variants(plan)
    _refuse_models_that_saw_the_subject(results.fits, variants)
    keys = [*condition_columns(results.table), *([] if "all" in plan.selections else ["n_channels"])]
    tuning = pd.concat(_candidates(results.table, variants, keys), ignore_index=True)
    chosen = tuning.loc[tuning["chosen"], [*keys, "subject", "variant"]]
    marks = pd.DataFrame(results.marks, columns=[*keys, "subject", "method"])
    kept_marks = _only_chosen(marks, chosen, variants)["method"].to_dict()
    return replace(
        results,
        table=_only_chosen(results.table, chosen, variants).reset_index(drop=True),
        beats=_only_chosen(results.beats, chosen, variants) if len(results.beats) else results.beats,
        marks=[results.marks[int(str(index))] | {"method": label} for index, label in kept_marks.items()],
        tuning=tuning.drop(columns="variant"),
    )


def as_stored(fresh: pd.DataFrame, plan: Plan, stored: pd.DataFrame) -> pd.DataFrame:
    """Tune a few rows that were run again, by the choices that a stored run made with all its subjects."""
    if not plan.config.get("tune"):
        return fresh
    variants = _variants(plan)
    keys = [*condition_columns(fresh), "n_channels", "subject"]
    chosen = stored[[*keys, "method", SETTING_COLUMN]].drop_duplicates().merge(variants.reset_index())
    return _only_chosen(fresh, chosen[[*keys, "variant"]], variants).reset_index(drop=True)


def choices_in_brief(tuning: pd.DataFrame) -> Iterator[str]:
    """Yield a line for each tuned method, with the setting that was chosen most often."""
    if tuning.empty:
        return
    for method, chosen in tuning[tuning["chosen"]].groupby("method", sort=False):
        counts = chosen["setting"].value_counts()
        yield f"{method}: {counts.index[0]} was chosen in {counts.iloc[0]} of {len(chosen)} folds."


def _variants(plan: Plan) -> pd.DataFrame:
    """Return the tuned method's label and the setting of each variant, indexed by the variant's label."""
    rows = [(label, one.tuned_label, one.setting) for label, one in plan.variants().items()]
    return pd.DataFrame(rows, columns=["variant", "method", SETTING_COLUMN]).set_index("variant")


def _refuse_models_that_saw_the_subject(fits: pd.DataFrame, variants: pd.DataFrame) -> None:
    """Refuse a learner whose training data holds scored subjects, which shows only once it has been read."""
    for fit in fits.to_dict("records"):
        if fit["method"] in variants.index and fit["held_out"]:
            raise _leak(fit["method"])


def _leak(label: str) -> InputError:
    return InputError(
        f"tune=true cannot keep a subject out of the choice for {label}: the models that score the other "
        "subjects have learned from her. Train it on other subjects, as in method.train_on=synthetic."
    )


def _candidates(table: pd.DataFrame, variants: pd.DataFrame, keys: list[str]) -> Iterator[pd.DataFrame]:
    """Yield a row for each subject and setting, with the mean F1 of the others and whether it was chosen."""
    rows = primary_rows(table)[[*keys, "subject", "record", "method", "f1"]]
    rows = rows.rename(columns={"method": "variant"}).join(variants, on="variant", how="inner")
    for values, group in rows.groupby([*keys, "method"], sort=False, dropna=False):
        where = dict(zip([*keys, "method"], values, strict=True))
        by_record = group.groupby(["subject", "variant", "record"])["f1"].mean()
        f1 = by_record.groupby(["subject", "variant"]).mean().unstack()
        f1 = f1[[label for label in variants.index if label in f1]]
        if f1.notna().all(axis=1).sum() < 2:
            raise InputError(
                f"tune=true needs labelled beats of two or more subjects, so that each can be scored with a "
                f"setting that was chosen on the others. These records of {where['dataset']} have fewer."
            )
        for subject in group["subject"].unique():
            others = f1.drop(index=subject).mean().round(_DECIMALS)
            yield pd.DataFrame(
                {
                    **where,
                    "subject": subject,
                    "variant": others.index,
                    "setting": variants.loc[others.index, SETTING_COLUMN].to_numpy(),
                    "f1_of_others": others.to_numpy(),
                    "f1_of_subject": f1.loc[subject].to_numpy(),
                    "chosen": others.index == others.idxmax(),
                }
            )


def _only_chosen(rows: pd.DataFrame, chosen: pd.DataFrame, variants: pd.DataFrame) -> pd.DataFrame:
    """Keep the rows of the chosen variants under their tuned labels, and those of methods without a sweep."""
    labelled = rows.rename(columns={"method": "variant"})[list(chosen)]
    is_chosen = labelled.merge(chosen, how="left", indicator=True)["_merge"].eq("both").to_numpy()
    kept = rows[is_chosen | ~rows["method"].isin(variants.index)]
    return kept.assign(
        method=kept["method"].map(variants["method"]).fillna(kept["method"]),
        **{SETTING_COLUMN: kept["method"].map(variants[SETTING_COLUMN])},
    )
