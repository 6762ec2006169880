"""Fit the model that says whether a track is a fetus, and write its coefficients into the package.

    python tools/fit_verdict.py

It needs cinc2013, qtdb, mitdb, ptbdb and nstdb, and takes about eight minutes on two cores. It runs
`matched` on the recordings of fit_verdict_cases.py, labels every track by the true beats, and prints
the errors and the calibration, cross-validated by subject. The search uses the coefficients that it
finds in the package, so after a large change run it twice.
"""

import argparse
import warnings
import zlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from fit_verdict_cases import Example, examples
from joblib import Parallel, delayed
from scipy import optimize
from scipy.special import expit

from fecgbench.analysis.scores import score_beats
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.errors import SignalWarning
from fecgbench.methods.matched import coefficients
from fecgbench.methods.matched.hearts import find_hearts
from fecgbench.methods.matched.params import Params
from fecgbench.methods.matched.primitives import STEP, condition
from fecgbench.methods.matched.verdict import LIKELY
from fecgbench.methods.preparation import prepare
from fecgbench.values import Floats

# Each trait's knots. Between two, the curve may only rise (+) or fall (-), and beyond the ends it is level.
SHAPES = {
    "total_margin": "-40 + -10 + 0 + 10 + 30 + 100",
    "certainty": "0.7 + 0.85 + 0.95 + 1",
    "clarity": "1 + 3 + 6 + 12 + 30",
    "total_clarity": "10 + 35 + 100 + 400",
    "sharpness_hz": "8 + 11 + 13 + 15 + 17 + 20 + 26 + 40 - 50 - 65",
    "tilt": "-4 + -2.5 + -1 + 0.5 + 2 + 4",
    "high_band": "0 + 1 + 2 + 3 + 5",
    "size_ratio": "0.01 + 0.03 + 0.1 + 0.4 - 1 - 2",
    "spill": "0.05 - 0.15 - 0.3 - 0.5 - 0.8",
    "top_bpm": "50 + 90 + 125 + 150 - 190 - 240 - 330",
    "variability": "0 + 0.5 + 1.2 - 3.5 - 12",
    "locking": "0 - 0.15 - 0.3 - 0.6",
    "mother_locking": "0 - 0.15 - 0.3 - 0.6",
    "clock": "0.1 - 0.3 - 0.5 - 0.8",
}
_STEP_SD = 1.5  # The prior on the change of log odds from one knot to the next.
_RIGHT_F1 = 75
_FOLDS = 5
_CALIBRATION_EDGES = (0, 0.05, 1 - LIKELY, 0.5, LIKELY, 0.95, 1)


def labelled_tracks(example: Example) -> Iterator[dict[str, object]]:
    """Yield the traits and the scores of each track that `matched` tries in the example."""
    leads = condition(prepare(example.leads, WORKING_FS).leads)
    tracks = find_hearts(leads, Params(twins=False)).tracks
    truth = np.rint(example.fetal_beats).astype(np.int64)
    for rank, track in enumerate(tracks):
        if track.traits:
            score = score_beats(truth, np.rint(STEP * track.heart.positions).astype(np.int64), WORKING_FS, 50)
            yield {
                "group": example.group,
                "subject": example.subject,
                "leads": len(leads),
                "seconds": example.leads.shape[1] / WORKING_FS,
                "is_chosen": rank == 0,
                "is_right": score.f1 >= _RIGHT_F1,
                "is_partial": score.f1 < _RIGHT_F1 and score.tp > 3 * score.fp,
                **track.traits._asdict(),
            }


def knots_of(trait: str) -> Floats:
    return np.array(SHAPES[trait].split()[::2], float)


def ramps(tracks: pd.DataFrame) -> Floats:
    """Return tracks × steps: how far each trait has come from one knot to the next, signed as the step is."""
    columns = []
    for trait, shape in SHAPES.items():
        knots = knots_of(trait)
        for low, high, sign in zip(knots, knots[1:], shape.split()[1::2], strict=False):
            columns.append(float(f"{sign}1") * np.interp(tracks[trait], [low, high], [0, 1]))
    return np.column_stack(columns)


def fit(tracks: pd.DataFrame) -> tuple[float, dict[str, Floats]]:
    """Return the intercept, and each trait's log odds at its knots. They are zero for the average fetus."""
    steps, is_right = ramps(tracks), tracks["is_right"].to_numpy(float)
    usual = np.nanmean(steps[is_right > 0], axis=0)
    steps = np.nan_to_num(steps - usual)

    def cost(weights: Floats) -> tuple[float, Floats]:
        log_odds = weights[0] + steps @ weights[1:]
        errors = expit(log_odds) - is_right
        loss = (np.logaddexp(0, log_odds) - is_right * log_odds).sum() + (weights[1:] ** 2).sum() / (
            2 * _STEP_SD**2
        )
        return loss, np.r_[errors.sum(), errors @ steps + weights[1:] / _STEP_SD**2]

    bounds = [(None, None), *[(0, None)] * len(usual)]
    weights = optimize.minimize(cost, np.zeros(len(bounds)), jac=True, bounds=bounds).x
    curves = {}
    for trait in SHAPES:
        at_knots = pd.DataFrame({trait: knots_of(trait)}).reindex(columns=list(SHAPES))
        curves[trait] = np.nan_to_num(ramps(at_knots) - usual) @ weights[1:]
    return float(weights[0]), curves


def cross_validated(tracks: pd.DataFrame) -> Floats:
    """Return each track's probability under a model that never saw its subject."""
    folds = tracks["subject"].map(lambda subject: zlib.crc32(subject.encode()) % _FOLDS).to_numpy()
    log_odds = np.zeros(len(tracks))
    for fold in range(_FOLDS):
        intercept, curves = fit(tracks[folds != fold])
        terms = [np.interp(tracks[trait][folds == fold], knots_of(trait), curves[trait]) for trait in SHAPES]
        log_odds[folds == fold] = intercept + np.nansum(terms, axis=0)
    return np.asarray(expit(log_odds))


def report(tracks: pd.DataFrame) -> str:
    """Return the verdicts and the calibration of the tracks that were chosen."""
    chosen = tracks.assign(probability=cross_validated(tracks)).query("is_chosen")
    verdicts = pd.cut(
        chosen["probability"], [-1, 1 - LIKELY, LIKELY, 1], labels=["none", "cannot tell", "fetus"]
    )
    counts = pd.crosstab([chosen["is_right"], chosen["group"]], verdicts, margins=True)
    bins = pd.cut(chosen["probability"], list(_CALIBRATION_EDGES), include_lowest=True)
    calibration = chosen.groupby(bins, observed=True).agg(
        tracks=("is_right", "size"), predicted=("probability", "mean"), right=("is_right", "mean")
    )
    return f"Cross-validated by subject ({chosen['subject'].nunique()}):\n{counts}\n\n{calibration.round(3)}"


def write(intercept: float, curves: dict[str, Floats]) -> None:
    lines = [
        '"""The fitted terms of `verdict.judge`. tools/fit_verdict.py writes this file.',
        "",
        "The log odds of a fetus are the intercept plus a term for each trait. A curve gives that term at",
        "some values of the trait. It is straight between them and level beyond them.",
        '"""',
        "",
        f"INTERCEPT = {intercept:.2f}",
        "CURVES: dict[str, dict[float, float]] = {",
    ]
    for trait, curve in curves.items():
        points = (
            f"{knot:g}: {round(term, 2) + 0:.2f}" for knot, term in zip(knots_of(trait), curve, strict=True)
        )
        lines.append(f'    "{trait}": {{{", ".join(points)}}},')
    Path(coefficients.__file__).write_text("\n".join([*lines, "}  # fmt: skip", ""]), encoding="utf-8")


def collected(seed: int) -> pd.DataFrame:
    """Run `matched` on one draw of the examples, and return a row for each track."""
    with warnings.catch_warnings(action="ignore", category=SignalWarning):
        return pd.DataFrame(row for example in examples(seed) for row in labelled_tracks(example))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--draws", type=int, default=4, help="how often the recordings are drawn anew")
    parser.add_argument(
        "--tracks", type=Path, help="a CSV file that keeps the tracks, for a refit in seconds"
    )
    options = parser.parse_args()
    if options.tracks and options.tracks.exists():
        tracks = pd.read_csv(options.tracks, dtype={"subject": str})
    else:
        tracks = pd.concat(Parallel(-1)(map(delayed(collected), range(options.draws))), ignore_index=True)
        if options.tracks:
            tracks.to_csv(options.tracks, index=False)
    # A track with only some of a fetus's beats is neither right nor false.
    tracks = tracks.query("not is_partial")
    print(report(tracks))
    write(*fit(tracks))


if __name__ == "__main__":
    main()
