"""The mother's beats, and her ECG as a low-rank matrix of weighted beats."""

import numpy as np

from fecgbench.dsp.low_rank import truncate
from fecgbench.methods.peers.steps.measures import Slope, slope, trimmed_mean, typical_peak, with_envelope
from fecgbench.methods.peers.steps.threshold import Detector
from fecgbench.values import Floats, Indices

_SLOPE_SIDE_MS, _SLOPE_GAP_MS = 7, 9
_ENVELOPE_HZ = (5, 20)
_DETECTOR = Detector(share=0.45, interval_s=0.85, qt_factor=1.0, follows_rate=True)
_BEFORE_S, _LONGEST_AFTER_S = 0.2, 0.5
_QRS_S = (-0.06, 0.06)  # Counts in full…
_RAMPS_S = (-0.14, 0.26)  # …and the weight falls until here…
_LEAST_WEIGHT = 0.2  # …to this.
_START_S, _END_S = 0.12, 0.14  # A beat nearer to the record's ends is cut off, and cannot be fitted.


def detect_mother(components: Floats, fs: int) -> Indices:
    """Her beats, in the component where they stand out most."""
    slopes = (slope(component, fs, _SLOPE_SIDE_MS, _SLOPE_GAP_MS) for component in components)
    best = with_envelope(max(slopes, key=lambda values: _prominence(np.abs(values), fs)), fs, _ENVELOPE_HZ)
    # A second of silence at each end lets the first and the last complex begin and end.
    beats = _DETECTOR.beats(Slope(np.pad(best.values, fs), np.pad(best.envelope, fs), fs)) - fs
    return np.asarray(beats[(beats >= 0) & (beats < components.shape[1])])


def cancel_mother(lead: Floats, beats: Indices, fs: int, rank: int) -> Floats:
    """The lead less the mother. With fewer than two whole beats, the lead itself."""
    whole = beats[(beats >= _START_S * fs) & (beats < len(lead) - _END_S * fs)]
    if len(whole) < 2:
        return lead
    lead = _with_flat_ends(lead, beats, fs)
    offsets, weights = _window(beats, fs)
    margin = len(offsets)
    places = whole[:, None] + offsets + margin
    extended = np.pad(lead, margin, mode="edge")
    maternal = np.full(len(extended), np.nan)
    for place, cycle in zip(places, truncate(extended[places] * weights, rank) / weights, strict=True):
        maternal[place[0] : place[-1] + 1] = cycle
    between = np.flatnonzero(np.isnan(maternal))
    corners = np.unique(places[:, [0, -1]])
    maternal[between] = np.interp(between, corners, maternal[corners])
    return np.asarray(lead - maternal[margin:-margin])


def _prominence(steepness: Floats, fs: int) -> float:
    """Every 2 s hold a beat of hers, most fifths of a second only noise, and 8 s often an artefact."""
    beats, noise, artefacts = (
        typical_peak(steepness, window_s * fs, 0, trim) for window_s, trim in ((2, 5), (0.2, 1), (8, 5))
    )
    return beats / (noise + artefacts) if beats else 0


def _window(beats: Indices, fs: int) -> tuple[Indices, Floats]:
    """The samples that a beat covers, counted from it, and their weights."""
    after_s = min(_LONGEST_AFTER_S, 0.8 * (trimmed_mean(np.diff(beats) / fs, 4, 4) - 0.1))
    offsets = np.arange(-int(_BEFORE_S * fs), int(after_s * fs) + 1)
    corners_s = [_RAMPS_S[0], *_QRS_S, np.clip(after_s, _QRS_S[1], _RAMPS_S[1])]
    return offsets, np.interp(offsets / fs, corners_s, [_LEAST_WEIGHT, 1, 1, _LEAST_WEIGHT])


def _with_flat_ends(lead: Floats, beats: Indices, fs: int) -> Floats:
    """Flat where an end holds part of a beat, be it one that was found or one that is due."""
    recent = np.diff(beats)[-5:]
    start = int(_START_S * fs) if beats[0] < _START_S * fs else 0
    if beats[-1] >= len(lead) - _END_S * fs:
        end = int(_END_S * fs)
    elif len(lead) - beats[-1] > 0.85 * np.median(recent):
        end = int(max(0.1 * fs, 0.15 * recent.mean()))
    else:
        end = 0
    return np.pad(lead[start : len(lead) - end], (start, end), mode="edge")
