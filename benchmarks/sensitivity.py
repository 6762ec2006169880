"""How much each branch and constant of `matched` matters: python benchmarks/sensitivity.py STUDY

    branches   turns each branch off
    constants  moves each fitted constant down and up by a quarter
    jitter     moves all fitted constants at once, each by up to a quarter at random

Each line is a run of quick_suite.py, less the run with nothing changed: the mean F1, the number of trials
whose F1 moved by more than a point, the wrong verdicts, and the waveform's SNR in dB.
"""

from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Iterator
from dataclasses import fields
from unittest.mock import patch

import numpy as np
import pandas as pd
from constants import constants, scale_constants
from quick_suite import Trial, score, trials

from fecgbench.methods import matched
from fecgbench.methods.matched.params import Params

STEP = 0.25
Runs = Iterator[tuple[str, pd.DataFrame]]


def _nowhere(first: np.ndarray, *others: object) -> np.ndarray:
    return np.zeros(len(first), bool)


# The branches that have no switch among the parameters, each with what stands in for it.
STAND_INS = {
    "primitives.straight_stretches": lambda leads: np.zeros(leads.shape, bool),
    "whitening.burst_weights": lambda leads: np.float32(1),
    "mother.with_ectopics": lambda leads, tracked: tracked,
    "mother._on_time": _nowhere,
    "mother._recurring": lambda rest, events, *masks: _nowhere(events),
    "mother.atypical_beats": lambda leads, beats: _nowhere(beats),
    "mother._slow_variation": np.zeros_like,
    "mother._qrs_variation": lambda errors, *others: np.zeros_like(errors),
    "templates._LEAST_CHANGE": np.inf,
    "templates._power_between": lambda response, beats: np.zeros_like(response),
    "track._max_log_ratio": lambda candidates, heart: 12.0,
    "track._MOVE_ROUNDS": 1,
    "track._PERIOD_LOST_FROM": np.inf,
    "track._IRREGULAR_FROM": np.inf,
    "search._on_time_beats": lambda white, sure: np.zeros(0),
    "search._families": lambda white, sure: [],
    "search._in_bursts": _nowhere,
    "waveform.complex_contrast": _nowhere,
    "waveform.template_loss": _nowhere,
    "waveform._VARIATION_ROUNDS": ((0, 1),),
    "waveform._TEMPLATE_ROUNDS": 1,
}


def branches(suite: list[Trial], only: str) -> Runs:
    for switch in fields(Params):
        if only in switch.name:
            yield switch.name, score(suite, {switch.name: switch.type(0)})
    for name, stand_in in STAND_INS.items():
        if only in name:
            with patch(f"{matched.__name__}.{name}", stand_in):
                yield name, score(suite)


def each_constant(suite: list[Trial], only: str) -> Runs:
    for name in _fitted(only):
        for factor in (1 - STEP, 1 + STEP):
            scale_constants({name: factor})
            yield f"{name} × {factor}", score(suite)


def jitter(suite: list[Trial], only: str, draws: int = 10) -> Runs:
    names = _fitted(only)
    for seed in range(draws):
        factors = np.random.default_rng(seed).uniform(1 - STEP, 1 + STEP, len(names)).tolist()
        scale_constants(dict(zip(names, factors, strict=True)))
        yield f"{len(names)} constants, seed {seed}", score(suite)


def _fitted(only: str) -> list[str]:
    return [name for name, origin in constants() if origin.startswith("Fitted") and only in name]


STUDIES = {"branches": branches, "constants": each_constant, "jitter": jitter}


def main(study: str, only: str) -> None:
    suite = list(trials())
    usual = score(suite)
    print(
        f"{len(suite)} trials: F1 {usual.f1.mean():.2f}, {usual.wrong_verdict.sum()} wrong verdicts, "
        f"{usual.snr_db.mean():.2f} dB\n{'':52}{'F1':>7}{'moved':>7}{'wrong':>7}{'dB':>7}"
    )
    for name, run in STUDIES[study](suite, only):
        f1, snr_db = run.f1 - usual.f1, run.snr_db - usual.snr_db
        wrong = run.wrong_verdict.sum() - usual.wrong_verdict.sum()
        print(
            f"{name:52}{f1.mean():+7.2f}{(f1.abs() > 1).sum():7}{wrong:+7}{snr_db.mean():+7.2f}", flush=True
        )


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__, formatter_class=RawDescriptionHelpFormatter)
    parser.add_argument("study", choices=STUDIES)
    parser.add_argument("--only", default="", help="a part of the names to try, such as mother")
    main(**vars(parser.parse_args()))
