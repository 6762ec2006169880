"""Score `matched` in a few seconds, on hard cases of every kind: python benchmarks/quick_suite.py

It needs set A and mitdb. The cases are few and in-sample, so it shows what a change does, and not how
good the method is.
"""

import warnings
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
import wfdb

from fecgbench import extract
from fecgbench.analysis.scores import score_beats
from fecgbench.datasets.cinc2013 import Cinc2013
from fecgbench.datasets.simulation.rhythms import RHYTHMS
from fecgbench.datasets.store import database_dir
from fecgbench.datasets.transplant import Transplant
from fecgbench.dsp.sampling import rate_ratio, resample
from fecgbench.values import Floats, Indices

FS, SECONDS = 1000, 30
SAMPLES = FS * SECONDS
WINDOW_MS = 50
ECTOPIC_MOTHERS = ("106", "119", "200", "208", "223", "233")


class Trial(NamedTuple):
    group: str
    signals: Floats
    beats: Indices
    fetal_ecg: Floats | None = None


def trials() -> Iterator[Trial]:
    names = Transplant().names()

    def transplanted(group: str, index: int, leads: list[int], **settings: object) -> Trial:
        case = Transplant(seconds=SECONDS, **settings).load(names[index])
        return Trial(group, case.recording.signals[leads], case.fetal_beats, case.fetal_ecg[leads])

    for index, name in enumerate(names[:10]):
        case = Cinc2013().load(name)
        beats = case.fetal_beats[case.fetal_beats < SAMPLES]
        yield Trial("one lead", case.recording.signals[[index % 4], :SAMPLES], beats)
    for index in range(10, 18):
        yield transplanted("faint", index, [1, 3], size=0.22)
    for index, rhythm in enumerate(RHYTHMS):
        yield transplanted("rhythms", index, [0, 3], rhythm=rhythm, shape_change=1.0, size=0.7)
    for index in range(10, 12):
        yield transplanted("turning", index, [0, 1, 3], turn_deg=120.0)
    for index in range(12, 16):
        trial = transplanted("gaps", index, [1, 3], size=0.6)
        trial.signals[0, 3000:4000] = trial.signals[1, 10_000:20_000] = np.nan
        yield trial._replace(fetal_ecg=None)
    for index in range(16, 20):
        yield transplanted("no fetus", index, [0, 1, 2, 3][index % 4 :], size=0.0)._replace(fetal_ecg=None)
    for index, name in enumerate(ECTOPIC_MOTHERS):
        record = wfdb.rdrecord(database_dir("mitdb", None) / name, sampto=360 * SECONDS)
        mother = resample(record.p_signal.T, rate_ratio(record.fs, FS))
        fetus = transplanted("ectopic mother", index, [0, 3])
        ecg = 0.12 * fetus.fetal_ecg / np.abs(fetus.fetal_ecg).max()
        yield fetus._replace(signals=mother + ecg, fetal_ecg=ecg)


def score(suite: list[Trial], params: Mapping[str, object] | None = None) -> pd.DataFrame:
    """Return a row for each trial: its F1, whether the verdict is wrong, and the waveform's SNR."""
    rows = []
    for trial in suite:
        with warnings.catch_warnings(action="ignore"):
            found = extract(trial.signals, FS, "matched", params)
        f1 = score_beats(trial.beats, found.fetal_beats, FS, WINDOW_MS).f1 if len(trial.beats) else np.nan
        is_wrong = not f1 > 50 if found.fetal_detected else f1 > 90
        snr_db = np.nan
        if trial.fetal_ecg is not None and found.fetal_detected:
            truth = found.weights @ trial.fetal_ecg
            snr_db = 10 * np.log10(truth.var() / (found.fetal_ecg - truth).var())
        rows.append({"group": trial.group, "f1": f1, "wrong_verdict": is_wrong, "snr_db": snr_db})
    return pd.DataFrame(rows)


if __name__ == "__main__":
    print(score(list(trials())).groupby("group", sort=False).mean().round(2).to_string())
