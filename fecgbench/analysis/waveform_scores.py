"""How close a method's running fetal ECG is to the true one, or to the lead from a scalp electrode.

Every run gives these scores wherever a case has such a truth. SciPy's filters are slow to load, so they are
imported only once there is a waveform to score.
"""

import math
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fecgbench.analysis.scores import STANDARD_WINDOW_MS, under_maternal_qrs
from fecgbench.errors import warn
from fecgbench.values import Case, Extraction, Floats, Indices

EDGE_S = 2
"""The seconds at each end that are not scored, as in the paper's protocol. Filters settle within them."""
SCALP_BANDS_HZ = {"wide": (1.0, 100.0), "narrow": (7.5, 75.0)}
"""The wide band holds the P and T waves. The narrow one holds little but the QRS complex."""
SCALP_SEGMENT_S = 5
"""The scalp lead has bursts of artefact, which would dominate one correlation over the whole record."""
MAX_LAG_MS = STANDARD_WINDOW_MS  # A wave may be as late as a beat that still counts as found.
SCALP_BEATS_FILE = Path(__file__).with_name("scalp_beats.csv")
"""The average scalp beat of each fetus of adfecgdb, as `tools/scalp_beats.py` writes it."""

_DRIFT_HZ = 1.0  # Below this, a method cannot tell the fetus from the baseline, and is not asked to.
_HALF_QRS_MS = 30


def score_waveform(case: Case, channels: tuple[int, ...], found: Extraction) -> dict[str, float]:
    """Return every score of the waveform that the case allows, and none if its true wave is unknown.

    Args:
        case: the recording, perhaps with a true fetal ECG or a scalp lead.
        channels: the leads that the method was given, counted from 0.
        found: what the method returned.
    """
    if case.fetal_ecg is None and case.scalp_ecg is None:
        return {}
    wave = _checked_wave(found, case.recording.signals.shape[1])
    scores: dict[str, float] = {}
    if case.fetal_ecg is not None and wave is not None:
        truth = true_wave(case.fetal_ecg[list(channels)], found.weights)
        if truth is None:
            warn("A fetal_ecg is not scored, because its Extraction lacks a weight for each lead.")
        else:
            scores |= score_against_truth(case, truth, wave)
    if case.scalp_ecg is not None:
        scores |= score_against_scalp(case, wave, found.fetal_beats)
    return scores


def true_wave(true_leads: Floats, weights: Floats) -> Floats | None:
    """Return the true fetal part of the method's combination of leads, or None if that is unknown."""
    if weights.shape == (len(true_leads),):
        return weights @ true_leads
    return true_leads[0] if len(true_leads) == 1 and not weights.size else None


def score_against_truth(case: Case, truth: Floats, wave: Floats) -> dict[str, float]:
    """Score the whole waveform, and its QRS complexes under the mother's and clear of them."""
    fs, beats = case.recording.fs, case.fetal_beats
    true, found = _judged_part(truth, fs), _judged_part(wave, fs)
    scores = _likeness(true, found) | {"ser_overlapped_db": math.nan, "ser_clear_db": math.nan}
    if beats is not None and case.maternal_beats is not None and len(case.maternal_beats):
        overlapped = under_maternal_qrs(beats, case.maternal_beats, fs)
        reach = round(_HALF_QRS_MS * fs / 1000)
        for name, chosen in (("ser_overlapped_db", overlapped), ("ser_clear_db", ~overlapped)):
            samples = (beats[chosen, None] - round(EDGE_S * fs) + np.arange(-reach, reach + 1)).ravel()
            samples = samples[(samples >= 0) & (samples < len(true))]
            scores[name] = _ser_db(true[samples], found[samples])
    return scores


def fidelity(truth: Floats, estimate: Floats, fs: float) -> dict[str, float]:
    """Return the signal-to-error ratio and the correlation, without drift and without the ends."""
    return _likeness(_judged_part(truth, fs), _judged_part(estimate, fs))


def score_against_scalp(case: Case, wave: Floats | None, beats: Indices) -> dict[str, float]:
    """Return the correlation of the wave with the scalp lead in each band, and that of the null.

    The null knows nothing of this fetus's waveform: it is the average beat of other fetuses, pasted at the
    beats that the method found. A method without a waveform has only the null's scores. The sign and the lag
    are chosen with the scalp lead, so all of these are oracle scores.
    """
    from fecgbench.dsp.filters import band_pass

    assert case.scalp_ecg is not None
    fs, segments = case.recording.fs, _scalp_segments(case)
    if not len(segments):
        return {}
    waves = {} if wave is None else {"scalp_r": wave}
    waves["scalp_null_r"] = pasted_beats(beats, len(case.scalp_ecg), fs, without=case.subject)
    signals = np.nan_to_num(np.vstack([case.scalp_ecg, *waves.values()]))
    scores, max_lag = {}, round(MAX_LAG_MS * fs / 1000)
    for band, (low_hz, high_hz) in SCALP_BANDS_HZ.items():
        if high_hz < fs / 2:
            scalp, *filtered = band_pass(signals, low_hz, high_hz, fs)
            for name, one in zip(waves, filtered, strict=True):
                scores[f"{name}_{band}"] = best_correlation(scalp, one, segments, max_lag)
    return scores


def best_correlation(reference: Floats, wave: Floats, segments: Indices, max_lag: int) -> float:
    """Return the mean of Pearson's r over the segments, with one best sign and lag for all of them.

    Args:
        reference: the scalp lead.
        wave: the signal to compare with it.
        segments: shape (segments, samples), the indices of the samples that count.
        max_lag: the largest shift of the wave to either side, in samples.
    """
    standard = np.zeros(len(reference))  # Each segment weighs the same in the choice of the lag.
    standard[segments] = _standardised(reference[segments])
    padded = np.pad(wave, max_lag)
    start = int(np.abs(np.correlate(padded, standard, "valid")).argmax())
    return abs(float(np.mean(standard[segments] * _standardised(padded[segments + start]))))


def pasted_beats(beats: Indices, length: int, fs: float, without: str) -> Floats:
    """Return a signal that has, at each beat, the average scalp beat of every subject but `without`."""
    stored = _scalp_beats()
    beat = np.mean([one for subject, one in stored.by_subject.items() if subject != without], axis=0)
    first, last = np.rint(stored.time_ms[[0, -1]] * fs / 1000).astype(int)
    offsets = np.arange(first, last + 1)
    places = np.add.outer(beats, offsets)
    heights = np.broadcast_to(np.interp(offsets * 1000 / fs, stored.time_ms, beat), places.shape)
    inside = (places >= 0) & (places < length)
    return np.bincount(places[inside], heights[inside], length).astype(float)


class _ScalpBeats(NamedTuple):
    time_ms: Floats
    by_subject: dict[str, Floats]


@cache
def _scalp_beats() -> _ScalpBeats:
    header, *lines = SCALP_BEATS_FILE.read_text(encoding="utf-8").splitlines()
    time_ms, *beats = np.loadtxt(lines, delimiter=",", unpack=True)
    return _ScalpBeats(time_ms, dict(zip(header.split(",")[1:], beats, strict=True)))


def _scalp_segments(case: Case) -> Indices:
    """Return the samples of each segment that counts. Where a record has no labels, its scalp lead is bad."""
    assert case.scalp_ecg is not None
    fs, usable = case.recording.fs, np.isfinite(case.scalp_ecg)
    for start_s, stop_s in case.unlabelled_s:
        usable[max(0, round(start_s * fs)) : round(stop_s * fs)] = False
    edge, size = round(EDGE_S * fs), round(SCALP_SEGMENT_S * fs)
    segments = np.add.outer(np.arange(edge, len(usable) - edge - size + 1, size), np.arange(size))
    return np.asarray(segments[usable[segments].all(axis=1)])


def _standardised(rows: Floats) -> Floats:
    """Return each row with a mean of 0 and a standard deviation of 1, or as zeros if it is flat."""
    centred, sd = rows - rows.mean(axis=1, keepdims=True), rows.std(axis=1, keepdims=True)
    return np.asarray(centred / np.where(sd > 0, sd, 1))


def _checked_wave(found: Extraction, length: int) -> Floats | None:
    """Return the method's waveform with its gaps as silence, or None if it gave none that can be scored."""
    wave = np.squeeze(found.fetal_ecg)
    if wave.shape == (length,):
        return np.where(np.isfinite(wave), wave, 0.0)
    if wave.size:
        warn("A fetal_ecg is not scored, because it is not one signal with as many samples as the leads.")
    return None


def _judged_part(ecg: Floats, fs: float) -> Floats:
    from fecgbench.dsp.filters import high_pass

    edge = round(EDGE_S * fs)
    return high_pass(np.asarray(ecg, float), _DRIFT_HZ, fs)[edge:-edge]


def _likeness(true: Floats, found: Floats) -> dict[str, float]:
    if not true.any():
        return {"ser_db": math.nan, "correlation": math.nan}
    return {"ser_db": _ser_db(true, found), "correlation": _correlation(true, found)}


def _correlation(first: Floats, second: Floats) -> float:
    return float(np.corrcoef(first, second)[0, 1]) if np.ptp(first) and np.ptp(second) else 0.0


def _ser_db(true: Floats, found: Floats) -> float:
    power, error = true @ true, (true - found) @ (true - found)
    if not power:
        return math.nan
    return 10 * math.log10(power / error) if error else math.inf
