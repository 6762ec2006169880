"""The steps that the peer methods share: cleaning, ICA, cancelling the mother and finding the fetus."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from scipy import ndimage, signal

from fecgbench.dsp.cycles import paste_median_cycle
from fecgbench.dsp.filters import MAINS_HZ, low_pass
from fecgbench.dsp.low_rank import truncate
from fecgbench.dsp.sampling import WORKING_FS, true_runs
from fecgbench.errors import InputError
from fecgbench.methods.peers.detection import (
    Detector,
    Slope,
    slope,
    track_outward,
    trimmed_mean,
    typical_peak,
    with_envelope,
)
from fecgbench.methods.separation import Separation
from fecgbench.methods.sharing import narrowed, shared
from fecgbench.values import Floats, Indices, Mask

# Impulses, baseline and mains, taken off each lead at the working rate.

_START_SAMPLES = 10  # Recorders often start with a jump.
_IMPULSE_MEDIAN_MS = 61
_IMPULSE_FACTOR, _IMPULSE_PERCENTILE = 4, 98
_BOUND_FACTOR, _BOUND_WINDOW_MS, _BOUND_TRIM_PERCENT = 1.3, 1500, 8
_MOST_OUTSIDE_MS = 1300  # Beyond this the baseline jumps, which a linear filter cannot follow.
_BASELINE_MEDIAN_MS = 261
_AFTER_CLIPPING_HZ = 150
_LINE_HZ, _FLANK_HZ = 1, 4
_LINE_DEVIATIONS = 5
_HARMONICS = 4
_POLE_RADIUS = 1 - 2.166 / WORKING_FS


def clean_leads(leads: Floats, baseline_hz: float) -> Floats:
    """Take impulses, the baseline and mains hum off each of the channels × samples."""
    return np.array([remove_mains(remove_baseline(remove_impulses(lead), baseline_hz)) for lead in leads])


def remove_impulses(lead: Floats) -> Floats:
    """Each run of samples far from the running median becomes the mean of its two neighbours."""
    lead = lead.copy()
    lead[:_START_SAMPLES] = np.median(lead[_START_SAMPLES : _START_SAMPLES + 3])
    deviations = np.abs(lead - ndimage.median_filter(lead, _IMPULSE_MEDIAN_MS))
    if not deviations.any():
        return lead
    limit = _IMPULSE_FACTOR * np.percentile(deviations[deviations > 0], _IMPULSE_PERCENTILE)
    impulses, sound = np.flatnonzero(deviations > limit), np.flatnonzero(deviations <= limit)
    after = np.searchsorted(sound, impulses)
    lead[impulses] = lead[sound.take([after - 1, after], mode="clip")].mean(axis=0)
    return lead


def remove_baseline(lead: Floats, cutoff_hz: float) -> Floats:
    """Subtract a low-passed baseline, or a running median if the baseline jumps."""
    level = lead - low_pass(lead, cutoff_hz, order=1)
    low, high = _bounds(level)
    if np.count_nonzero((level < low) | (level > high)) <= _MOST_OUTSIDE_MS:
        return level
    level = lead - ndimage.median_filter(lead, _BASELINE_MEDIAN_MS)
    return low_pass(level.clip(*_bounds(level)), _AFTER_CLIPPING_HZ, order=1)


def remove_mains(lead: Floats) -> Floats:
    """Notches at the mains frequency and its harmonics, if the spectrum shows a line there."""
    mains_hz = _mains_frequency(lead)
    if mains_hz is None:
        return lead
    zeros = np.exp(2j * np.pi * mains_hz * np.arange(1, _HARMONICS + 1) / WORKING_FS)
    zeros = np.concatenate([zeros, zeros.conj()])
    notches = signal.zpk2sos(zeros, _POLE_RADIUS * zeros, _POLE_RADIUS**_HARMONICS)
    return np.asarray(signal.sosfiltfilt(notches, lead))


def _bounds(lead: Floats) -> tuple[float, float]:
    below, above = (
        typical_peak(sign * lead, _BOUND_WINDOW_MS, _BOUND_TRIM_PERCENT, _BOUND_TRIM_PERCENT)
        for sign in (-1, 1)
    )
    return -_BOUND_FACTOR * below, _BOUND_FACTOR * above


def _mains_frequency(lead: Floats) -> float | None:
    hertz, power = signal.welch(lead, WORKING_FS, "hamming", int(len(lead) / 4.5))  # Eight segments.
    lines, any_stands_out = [], False
    for nominal_hz in MAINS_HZ:
        distance = np.abs(hertz - nominal_hz)
        flanks = power[(distance > _LINE_HZ) & (distance <= _FLANK_HZ)]
        top = np.where(distance <= _LINE_HZ, power, -1).argmax()
        excess = power[top] - flanks.mean()
        lines.append((excess, hertz[top]))
        any_stands_out |= excess > _LINE_DEVIATIONS * flanks.std()
    return float(max(lines)[1]) if any_stands_out else None


# Whitening, and FastICA one component at a time (Hyvärinen 1999).

_NEGLIGIBLE = 1e-10  # A direction with this share of the strongest one's power is rounding error.
_TOLERANCE = 1e-4
_MOST_ITERATIONS = 200
_GAUSSIAN_LOG_COSH = 0.3746  # The mean of log cosh over a standard normal variable.
_TURN = np.array([[1, 1], [1, -1]]) / np.sqrt(2)

Contrast = Callable[[Floats], tuple[Floats, float]]
"""From a component to the nonlinearity at each of its samples, and the mean of that function's slope."""


def whitening_matrix(leads: Floats) -> Floats:
    """Components × leads, giving uncorrelated components of variance 1. A repeated lead adds none."""
    covariance = np.atleast_2d(np.cov(leads, bias=True))
    sizes = np.sqrt(np.diag(covariance))
    if not sizes.any():
        return np.eye(1, len(leads))
    sizes[sizes == 0] = 1
    powers, directions = np.linalg.eigh(covariance / np.outer(sizes, sizes))
    kept = np.flatnonzero(powers > _NEGLIGIBLE * powers[-1])[::-1]
    return np.asarray((directions[:, kept] / np.sqrt(powers[kept])).T / sizes)


def fast_ica(leads: Floats, seed: int) -> Floats:
    """Components × leads, giving independent components of variance 1."""
    whitening = whitening_matrix(leads)
    if len(whitening) == 1:
        return whitening
    white = (whitening @ (leads - leads.mean(axis=1, keepdims=True))).astype(np.float32)
    starts = np.random.default_rng(seed).uniform(-0.5, 0.5, (len(white), len(white)))
    rotation = _best_rotation(white, starts)
    turned = _off_saddles(white, rotation)
    return (rotation if np.array_equal(turned, rotation) else _best_rotation(white, turned)) @ whitening


def _best_rotation(white: Floats, starts: Floats) -> Floats:
    rotation, converged = _rotation(white, starts, _tanh)
    return rotation if converged else _rotation(white, starts, _cube)[0]


def _off_saddles(white: Floats, rotation: Floats) -> Floats:
    """The iteration can also settle on the sum and difference of two sources. Turning by 45° shows it."""

    def non_gaussianity(rows: Floats) -> float:
        sizes = np.abs(rows.astype(np.float32) @ white)
        log_cosh = (sizes + np.log1p(np.exp(-2 * sizes))).mean(axis=1) - np.log(2)
        return float(((log_cosh - _GAUSSIAN_LOG_COSH) ** 2).sum())

    rotation = rotation.copy()
    for pair in map(list, combinations(range(len(rotation)), 2)):
        rotation[pair] = max(rotation[pair], _TURN @ rotation[pair], key=non_gaussianity)
    return rotation


def _rotation(white: Floats, starts: Floats, contrast: Contrast) -> tuple[Floats, bool]:
    found, converged = np.zeros((0, len(white))), True
    for start in starts:
        row = _unit_beside(start, found)
        for _ in range(_MOST_ITERATIONS):
            bent, mean_slope = contrast(row.astype(np.float32) @ white)
            previous, row = row, _unit_beside(white @ bent / len(bent) - mean_slope * row, found)
            if 1 - abs(row @ previous) < _TOLERANCE:
                break
        else:
            converged = False
        found = np.vstack([found, row])
    return found, converged


def _unit_beside(row: Floats, found: Floats) -> Floats:
    """The unit vector along what `row` does not share with the rows found."""
    rest = row - found.T @ (found @ row)
    return np.asarray(rest / np.linalg.norm(rest))


def _tanh(component: Floats) -> tuple[Floats, float]:
    bent = np.tanh(component)
    return bent, 1 - float(bent @ bent) / len(bent)


def _cube(component: Floats) -> tuple[Floats, float]:
    return component * component * component, 3.0


# The mother's beats, and her ECG as a low-rank matrix of weighted beats.

_MATERNAL_SLOPE_SIDE_MS, _MATERNAL_SLOPE_GAP_MS = 7, 9
_MATERNAL_ENVELOPE_HZ = (5, 20)
_MATERNAL_DETECTOR = Detector(share=0.45, interval_s=0.85, qt_factor=1.0, follows_rate=True)
_BEFORE_S, _LONGEST_AFTER_S = 0.2, 0.5
_QRS_S = (-0.06, 0.06)  # Counts in full…
_RAMPS_S = (-0.14, 0.26)  # …and the weight falls until here…
_LEAST_WEIGHT = 0.2  # …to this.
_START_S, _END_S = 0.12, 0.14  # A beat nearer to the record's ends is cut off, and cannot be fitted.


def detect_mother(components: Floats, fs: int) -> Indices:
    """Her beats, in the component where they stand out most."""
    slopes = (
        slope(component, fs, _MATERNAL_SLOPE_SIDE_MS, _MATERNAL_SLOPE_GAP_MS) for component in components
    )
    best = with_envelope(
        max(slopes, key=lambda values: _prominence(np.abs(values), fs)), fs, _MATERNAL_ENVELOPE_HZ
    )
    # A second of silence at each end lets the first and the last complex begin and end.
    beats = _MATERNAL_DETECTOR.beats(Slope(np.pad(best.values, fs), np.pad(best.envelope, fs), fs)) - fs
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


# From the leads to the signals in which fetal beats are sought, and from one of those to a result.


@dataclass(frozen=True)
class CancellationParams:
    baseline_hz: float = 5.0
    """The cut-off of the low-pass that gives the baseline."""
    upsampling: int = 4
    """The mother is found and cancelled at this many kHz, so that her beats line up finely."""
    rank: int = 3
    """How many singular components of her stacked beats are subtracted."""
    seed: int = 0
    """Seeds the random start of FastICA."""
    median_beat: bool = False
    """Whether the fetal ECG is the median beat, pasted at each beat found. For sinus rhythm only."""

    def __post_init__(self) -> None:
        self._require(baseline_hz=(0.1, 20), upsampling=(1, 8), rank=(1, 20), seed=(0, 2**32))

    def _require(self, **ranges: tuple[float, float]) -> None:
        for name, (low, high) in ranges.items():
            if not low <= (given := getattr(self, name)) <= high:
                raise InputError(f"{name} is {given!r}; it must be from {low} to {high}.")


@dataclass(frozen=True, eq=False)
class Components:
    """Combinations of the cleaned leads, upsampled, from which the mother may have been taken."""

    signals: Floats
    fs: int
    maternal_beats: Indices
    unmixing: Floats
    """Components × leads."""
    leads: Floats
    """Cleaned, at the working rate, with the mother."""

    @property
    def step(self) -> int:
        return self.fs // WORKING_FS

    def mixed(self, matrix: Floats) -> "Components":
        return replace(self, signals=matrix @ self.signals, unmixing=matrix @ self.unmixing)

    def result(self, index: int, fetal_beats: Indices, median_beat: bool) -> Separation:
        """Take one component as the fetal ECG, in the leads' unit, and what it lost as the maternal ECG."""
        size = np.linalg.norm(self.unmixing[index])
        weights, residual = self.unmixing[index] / size, self.signals[index, :: self.step] / size
        fetal, maternal = (
            np.minimum((beats + self.step // 2) // self.step, len(residual) - 1)
            for beats in (fetal_beats, self.maternal_beats)
        )
        maternal_ecg = weights @ self.leads - residual
        fetal_ecg = paste_median_cycle(residual, fetal) if median_beat else residual
        return Separation(fetal, maternal, fetal_ecg, maternal_ecg, weights, residual=residual)


def independent_components(signals: Floats, params: CancellationParams) -> Components:
    """Return the independent components of the cleaned leads, with the mother's beats."""
    return _independent_components(signals, narrowed(params, CancellationParams))


def residual_components(signals: Floats, params: CancellationParams) -> Components:
    """Cancel the mother in each independent component, and unmix what remains again."""
    return _residual_components(signals, narrowed(params, CancellationParams))


def given_residuals(residuals: Floats, maternal_beats: Indices, params: CancellationParams) -> Components:
    """Do as `residual_components`, for leads from which another method has cancelled the mother."""
    step, signals = params.upsampling, upsampled(residuals, params.upsampling)
    given = Components(signals, step * WORKING_FS, step * maternal_beats, np.eye(len(residuals)), residuals)
    return _unmixed_again(given, params.seed)


def upsampled(signals: Floats, factor: int) -> Floats:
    return np.asarray(signal.resample(signals, factor * signals.shape[-1], axis=-1))


@shared
def _independent_components(signals: Floats, params: CancellationParams) -> Components:
    leads = clean_leads(signals, params.baseline_hz)
    unmixing, fs = fast_ica(leads, params.seed), params.upsampling * WORKING_FS
    components = upsampled(unmixing @ leads, params.upsampling)
    return Components(components, fs, detect_mother(components, fs), unmixing, leads)


@shared
def _residual_components(signals: Floats, params: CancellationParams) -> Components:
    found = _independent_components(signals, params)
    rests = np.array(
        [cancel_mother(one, found.maternal_beats, found.fs, params.rank) for one in found.signals]
    )
    return _unmixed_again(replace(found, signals=rests), params.seed)


def _unmixed_again(rest: Components, seed: int) -> Components:
    return rest.mixed(fast_ica(rest.signals[:, :: rest.step], seed))


# Fetal beats in a signal that the mother has been taken from, and which of several series is the fetus.

_FETAL_SLOPE_SIDE_MS, _FETAL_SLOPE_GAP_MS = 5, 3
_FETAL_ENVELOPE_HZ = (0.7, 8)
_FETAL_DETECTOR = Detector(share=0.35, interval_s=0.45, qt_factor=0.8, follows_rate=False)
_FEWEST_BEATS = 4  # Which give one second difference of the intervals.
_NEAR_USUAL_S = 0.1
_ROUGHNESS_LIMITS_S = (0.4, 0.5, 0.6, 0.7)
_ENOUGH_INTERVALS = 6
_FETAL_INTERVALS_S = (0.35, 0.5)
_WITH_MOTHER_S = 0.1


def fetal_slope(lead: Floats, fs: int) -> Slope:
    return with_envelope(slope(lead, fs, _FETAL_SLOPE_SIDE_MS, _FETAL_SLOPE_GAP_MS), fs, _FETAL_ENVELOPE_HZ)


def detect_fetus(lead: Floats, fs: int) -> Indices:
    """Beats by a threshold, and then again by tracking outward from their steadiest stretch."""
    steepness = fetal_slope(lead, fs)
    beats = _FETAL_DETECTOR.beats(steepness)
    if len(beats) < _FEWEST_BEATS:
        return beats
    intervals_s = np.diff(beats) / fs
    usual_s = _commonest(intervals_s)
    first, last = steady_stretch(intervals_s, usual_s)
    return track_outward(steepness, beats[first : last + 1], usual_s * fs) if last > first else beats


def steady_stretch(intervals_s: Floats, usual_s: float) -> tuple[int, int]:
    """The first and the last beat of the longest smooth run of intervals near the usual one."""
    near = np.abs(intervals_s - usual_s) < _NEAR_USUAL_S
    changes_s = np.pad(np.abs(np.diff(intervals_s)), (1, 0), mode="edge")
    roughness_s = ndimage.convolve1d(changes_s, np.ones(5), mode="nearest")
    for limit_s in _ROUGHNESS_LIMITS_S:
        first, last = _longest_run(near & (roughness_s < limit_s))
        if last - first >= _ENOUGH_INTERVALS:
            break
    if first == last and near.any():
        return _longest_run(near & (roughness_s == roughness_s[near].min()))
    return first, last


def implausibility(beats: Indices, maternal_beats: Indices, fs: int) -> float:
    """Low for beats that are regular, at a fetal rate, and not the mother's."""
    if len(beats) < _FEWEST_BEATS:
        return np.inf
    intervals_s = np.diff(beats) / fs
    roughness = sum(trimmed_mean(np.abs(np.diff(intervals_s, order)), 0, 5) for order in (1, 2))
    median_s, (shortest_s, longest_s) = float(np.median(intervals_s)), _FETAL_INTERVALS_S
    unlikely_rate = 0.3 * max(0, shortest_s - median_s) + 0.05 * max(0, median_s - longest_s)
    reach = _WITH_MOTHER_S * fs
    first, last = np.searchsorted(beats, [maternal_beats - reach, maternal_beats + reach])
    coinciding = int(np.count_nonzero(last > first))
    apart = max(0, len(beats) - coinciding) + len(maternal_beats) - coinciding
    return float(roughness + unlikely_rate + 0.05 * coinciding / (0.05 * coinciding + apart))


def _commonest(intervals_s: Floats) -> float:
    """The centre of the fullest of ten bins over the central 90 %."""
    outer = len(intervals_s) // 20
    central = np.sort(intervals_s)[outer : len(intervals_s) - outer]
    if central[0] == central[-1]:
        return float(central[0])
    counts, edges = np.histogram(central, 10)
    return float(edges[counts.argmax() :][:2].mean())


def _longest_run(good: Mask) -> tuple[int, int]:
    return max(true_runs(good), key=lambda run: run[1] - run[0], default=(0, 0))
