"""The method `stream`: a recording replayed through `Stream`, to show what being live costs."""

from dataclasses import dataclass

import numpy as np

from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.methods.live.stream import Stream
from fecgbench.methods.matched import api as matched
from fecgbench.methods.separation import Separation, Verdict
from fecgbench.values import Floats

_LEAST_FOLLOWED = 0.5  # Structure: the recording has a fetus if one was followed for most of the beats.


@dataclass(frozen=True)
class Params:
    """It has none."""


def separate(signals: Floats, params: Params) -> Separation:
    """Replay the leads a second at a time. A stream gives no waveforms, so they are fitted afterwards."""
    stream = Stream(WORKING_FS, len(signals))
    seconds = np.split(signals, range(WORKING_FS, signals.shape[1], WORKING_FS), axis=1)
    updates = [*map(stream.push, seconds), stream.close()]
    fetal, confidence, maternal = (
        np.concatenate([getattr(update, name) for update in updates])
        for name in ("fetal_beats", "confidence", "maternal_beats")
    )
    followed = sum(len(update.fetal_beats) for update in updates if update.fetal_detected)
    waves = matched.fit_waveforms(signals, maternal, fetal)
    verdict = Verdict(confidence, followed > _LEAST_FOLLOWED * len(fetal))
    return Separation(fetal, maternal, waves.fetal_ecg, waves.maternal_ecg, waves.weights, verdict=verdict)
