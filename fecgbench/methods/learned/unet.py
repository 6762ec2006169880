"""`unet`: a small U-Net that marks fetal beats. PyTorch is loaded only to fit it or to predict."""

from collections.abc import Sequence
from importlib.util import find_spec
from numbers import Integral, Real
from typing import Any

import numpy as np
from scipy import signal, special

from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.errors import InputError
from fecgbench.methods.learned.examples import (
    INPUT_STEP_MS,
    OUTPUT_STEP_MS,
    compressed,
    filtered,
    training_cases,
)
from fecgbench.values import Case, Extraction, Floats

_SHORTEST_INTERVAL_MS = 280  # Over half a usual interval, so that no peak fits between two beats.
_LEAST_PROBABILITY = 0.05  # Low, since a faint peak a whole interval from the next is mostly a beat.
_SURE_PROBABILITY, _FEWEST_SURE_BPM = 0.5, 80  # Most of a normal fetus's beats.


class UNet:
    """A method that learns: call `fit` with labelled cases, and then `predict`."""

    def __init__(self, steps: int = 3000, learning_rate: float = 0.01, seed: int = 0) -> None:
        self.steps, self.learning_rate, self.seed = steps, learning_rate, seed
        self.network: Any = None
        if find_spec("torch") is None:
            raise InputError("unet needs PyTorch. Install it with: pip install 'fecgbench[unet]'")
        for name, value, least in (("steps", steps, 20), ("seed", seed, 0)):
            if not isinstance(value, Integral) or value < least:
                raise InputError(f"unet: {name} is {value!r}; it must be a whole number from {least}.")
        if not isinstance(learning_rate, Real) or not 0 < learning_rate <= 1:
            raise InputError(f"unet: learning_rate is {learning_rate!r}; it must be above 0 and at most 1.")

    def fit(self, cases: Sequence[Case]) -> None:
        """Train from scratch. Cases with a known `fetal_ecg` are taken as simulated, and come first."""
        from fecgbench.methods.learned.training import train_network

        self.network = train_network(training_cases(cases), self.steps, self.learning_rate, self.seed)

    def predict(self, signals: Floats, fs: float) -> Extraction:
        """The peaks of the network's output. Their heights are the confidence."""
        from fecgbench.methods.learned.training import beat_log_odds

        if self.network is None:
            raise InputError("unet is not trained yet; call fit(cases) first.")
        leads, ratio = filtered(signals, fs)
        log_odds = beat_log_odds(self.network, compressed(leads[:, ::INPUT_STEP_MS]))
        times_ms, confidence = peaks_of(log_odds)
        sure_bpm = np.count_nonzero(confidence > _SURE_PROBABILITY) * 60 * WORKING_FS / leads.shape[1]
        beats = np.rint(times_ms / float(ratio)).astype(np.int64)
        return Extraction(beats, confidence=confidence, fetal_detected=bool(sure_bpm >= _FEWEST_SURE_BPM))


def peaks_of(log_odds: Floats) -> tuple[Floats, Floats]:
    """Each peak's time in ms, from the parabola through it and its neighbours, and its probability."""
    height, distance = special.logit(_LEAST_PROBABILITY), _SHORTEST_INTERVAL_MS / OUTPUT_STEP_MS
    peaks = signal.find_peaks(log_odds, height, distance=distance)[0]
    rise, fall = log_odds[peaks] - log_odds[peaks - 1], log_odds[peaks] - log_odds[peaks + 1]
    shifts = (rise - fall) / (2 * (rise + fall) + 1e-12)
    return (peaks + shifts) * OUTPUT_STEP_MS, special.expit(log_odds[peaks])
