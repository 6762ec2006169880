"""How well a canceller did its own job, on simulated leads whose parts are known.

A residual is fitted by least squares as a sum of the true fetus, noise and mother, each with a gain. What
the fetus's gain lacks of one is the fetus that was lost. What the fitted fetus and noise leave is
the mother that was left.
"""

import math

import numpy as np

from fecgbench.analysis.scores import under_maternal_qrs
from fecgbench.analysis.waveform_scores import EDGE_S, true_wave
from fecgbench.values import Case, Extraction, Floats

BAND_HZ = (15.0, 40.0)
"""Both hearts' QRS complexes are strong here, and cleaning, which methods do differently, changes little."""
_ORDER = 6  # Steep enough to keep out mains hum, which is in the true noise but not in a cleaned lead.
_LEAST_DB = -100.0  # A perfect canceller leaves only rounding, whose size depends on the processor.


def score_cancellation(case: Case, channels: tuple[int, ...], found: Extraction) -> dict[str, float]:
    """Return the mother left and the fetus lost, under her QRS complexes and clear of them.

    There are no scores without a residual, the true fetal ECG and her true beats. The mother that is left
    also needs her true ECG.

    Args:
        case: the recording with its true parts.
        channels: the leads that the method was given, counted from 0.
        found: what the method returned.
    """
    signals, fs, rows = case.recording.signals, case.recording.fs, list(channels)
    length, residual = signals.shape[1], np.squeeze(found.residual)
    if case.fetal_ecg is None or case.maternal_beats is None or residual.shape != (length,):
        return {}
    fetus = true_wave(case.fetal_ecg[rows], found.weights)
    if fetus is None or fs <= 2 * BAND_HZ[1]:
        return {}
    from fecgbench.dsp.filters import band_pass  # Slow to load.

    rest = signals[rows] - case.fetal_ecg[rows]
    others = (
        [rest] if case.maternal_ecg is None else [rest - case.maternal_ecg[rows], case.maternal_ecg[rows]]
    )
    parts = [residual, fetus, *(true_wave(leads, found.weights) for leads in others)]
    filtered = band_pass(np.nan_to_num(np.array(parts, float), posinf=0, neginf=0), *BAND_HZ, fs, _ORDER)
    samples = np.arange(round(EDGE_S * fs), length - round(EDGE_S * fs))
    overlapped = under_maternal_qrs(samples, case.maternal_beats, fs)
    scores: dict[str, float] = {}
    for place, chosen in (("overlapped", samples[overlapped]), ("clear", samples[~overlapped])):
        left_db, lost_percent = _left_and_lost(*filtered[:, chosen])
        scores |= {f"mother_left_{place}_db": left_db, f"fetus_lost_{place}_percent": lost_percent}
    return scores


def _left_and_lost(
    residual: Floats, fetus: Floats, noise: Floats, mother: Floats | None = None
) -> tuple[float, float]:
    """Return the mother left in dB, and the fetus lost in percent. Without her, she is in the noise."""
    sources = np.array([fetus, noise] if mother is None else [fetus, noise, mother])
    gains = np.linalg.lstsq(sources @ sources.T, sources @ residual)[0]
    lost_percent = 100 * (1 - float(gains[0])) if fetus.any() else math.nan
    if mother is None or not mother.any():
        return math.nan, lost_percent
    left = residual - gains[0] * fetus - gains[1] * noise
    return 10 * math.log10(max(left @ left / (mother @ mother), 10 ** (_LEAST_DB / 10))), lost_percent
