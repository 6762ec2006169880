"""The P, QRS and T waves of one clean lead, beat by beat. For noisy leads, see `measurement`."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from fecgbench.analysis.complexes import (
    ISOELECTRIC_MS,
    MAX_CYCLE_MS,
    MIN_RR_MS,
    MIN_TEMPLATE_BEATS,
    NEXT_P_MS,
    NOT_FOUND,
    P_REACH_MS,
    P_SMOOTHING_MS,
    PEAK_REACH_MS,
    SAME_SHAPE,
    ST_LEVEL_MS,
    T_PEAK_SHARE,
    T_SMOOTHING_MS,
    align_and_correlate,
    dominant_peak,
    on_time,
    qrs_edges,
    resampled_beats,
    robust_sd,
    slope_sd,
    smooth,
)
from fecgbench.dsp.compiled import kernel, subroutine
from fecgbench.dsp.cycles import cut, median_cycle
from fecgbench.dsp.sampling import WORKING_FS, bridge_gaps, rate_ratio, resample
from fecgbench.values import Floats, Indices, Mask

# The average of a lead's ordinary beats, above the isoelectric level.

SHARE_BEFORE, SHARE_AFTER = 0.45, 0.85
"""The shares of the RR intervals around a beat that hold its waves, with a margin."""

_OUTLIER_POWER = 4  # Twice the median beat's distance from the template.


@dataclass(frozen=True, eq=False)
class AverageBeat:
    """The mean of `count` beats of one lead, which are `rr_ms` apart."""

    samples: Floats
    """One a millisecond, in the input's units, with the isoelectric level at 0."""
    time_ms: Floats
    """0 is the beats' mark."""
    rr_ms: float
    count: int
    noise: Floats
    """The same beats averaged with alternating signs: a sample of the noise that is left in `samples`."""


@dataclass(frozen=True, eq=False)
class LevelledLead:
    """A lead at the working rate, with its baseline drawn through the PQ segments and removed."""

    samples: Floats
    beats: Indices
    usual_shape: Mask
    average: AverageBeat


def average_beat(ecg: Floats, fs: float, beats: Indices) -> AverageBeat | None:
    """Average the ordinary beats of one lead. Ectopic and outlying beats are left out.

    Args:
        ecg: one lead, in any unit. NaN is a missing sample.
        fs: its sampling rate in Hz.
        beats: the sample index of each QRS complex, in order.

    Returns:
        The average at 1 kHz, or None if there are fewer than five whole beats.
    """
    lead = levelled_lead(ecg, fs, beats)
    return None if lead is None else lead.average


def levelled_lead(ecg: Floats, fs: float, beats: Indices) -> LevelledLead | None:
    """Align the beats, take off the baseline and average, with the arguments of `average_beat`."""
    if len(beats) < MIN_TEMPLATE_BEATS:
        return None
    ratio = rate_ratio(fs, WORKING_FS)
    samples = resample(bridge_gaps(ecg), ratio)
    marks, likeness = align_and_correlate(samples, resampled_beats(beats, ratio, len(samples)))
    usual_shape = likeness > SAME_SHAPE
    rr_ms = float(np.median(np.diff(marks)))
    before, after = (round(share * min(rr_ms, MAX_CYCLE_MS)) for share in (SHARE_BEFORE, SHARE_AFTER))
    whole = (marks >= before) & (marks + after <= len(samples))
    if rr_ms < MIN_RR_MS or whole.sum() < MIN_TEMPLATE_BEATS:
        return None

    chosen = _where_enough(_where_enough(whole, usual_shape), on_time(marks, rr_ms))
    onset = _qrs_onset(cut(samples, marks[chosen], before, after), before) - before
    samples = samples - _baseline(samples, marks[_where_enough(whole, usual_shape)] + onset)
    cycles = _without_outliers(cut(samples, marks[chosen], before, after))
    time_ms = np.arange(-before, after, dtype=float)
    average = AverageBeat(cycles.mean(axis=0), time_ms, rr_ms, len(cycles), _leftover_noise(cycles))
    return LevelledLead(samples, marks, usual_shape, average)


def _where_enough(chosen: Mask, condition: Mask) -> Mask:
    """Keep the chosen beats that meet the condition, unless too few do, as in bigeminy or deep noise."""
    both = chosen & condition
    return both if both.sum() >= max(MIN_TEMPLATE_BEATS, chosen.sum() / 4) else chosen


def _qrs_onset(cycles: Floats, mark: int) -> int:
    mean = cycles.mean(axis=0)
    peak = dominant_peak(mean - np.median(mean), mark)
    onset, _ = qrs_edges(mean, peak, slope_sd(_leftover_noise(cycles)))
    return peak - PEAK_REACH_MS if onset == NOT_FOUND else onset


def _baseline(samples: Floats, onsets: Indices) -> Floats:
    knots = np.unique(onsets.clip(ISOELECTRIC_MS))
    levels = cut(samples, knots, ISOELECTRIC_MS, 0).mean(axis=1)
    times = np.arange(len(samples)) + ISOELECTRIC_MS / 2
    return np.asarray(PchipInterpolator(knots, levels)(times.clip(knots[0], knots[-1])))


def _without_outliers(cycles: Floats) -> Floats:
    distance = ((cycles - median_cycle(cycles)) ** 2).mean(axis=1)
    return np.asarray(cycles[distance <= _OUTLIER_POWER * np.median(distance)])


def _leftover_noise(cycles: Floats) -> Floats:
    signs = np.resize([1.0, -1.0, -1.0, 1.0], len(cycles))  # A trend and alternans both cancel.
    return np.asarray(signs @ (cycles - cycles.mean(axis=0)) / len(cycles))


# Finding a P or T wave and its ends. Everything is at the working rate, so an index is a millisecond.

_FLANK_HALF_WIDTHS = 2  # A bell-shaped wave is down after two.
_LEVEL_SHARE = 0.23  # Cardiologists put the T end where the slope is down to this share of its steepest.
_SECOND_FLANK_SHARE, _SECOND_FLANK_MS = 0.2, 55  # Against the first flank's steepest point.
_SHOULDER_SHARE = 0.5  # Below this a flank may end early: a second lobe's, or one that rests.
_RESTING = 0.005  # A slope rests if it changes by less than this share of its steepest in a millisecond.


@kernel
def best_hump(
    curve: Floats, first: int, last: int, sign: int, least: float, expected: int, within: int
) -> tuple[int, int, float]:
    """Return the index, sign and size of the best peak (sign 1), trough (-1) or either (0) in a span.

    A hump's size is the lesser of its height and its prominence, and must exceed `least`. The best is
    large in both, and near `expected` unless that is NOT_FOUND: at `within` from it, it counts half.
    """
    best, best_merit = (NOT_FOUND, 0, 0.0), 0.0
    for index in range(max(1, first), min(len(curve) - 2, last) + 1):
        side = 1 if curve[index] > 0 else -1
        height = side * curve[index]
        if side * sign < 0 or side * curve[index - 1] >= height or side * curve[index + 1] > height:
            continue
        prominence = min(_drop(curve, index, -1, side), _drop(curve, index, 1, side))
        merit = math.sqrt(height * prominence)
        if expected != NOT_FOUND:
            merit /= 1 + ((index - expected) / within) ** 2
        if min(height, prominence) > least and merit > best_merit:
            best, best_merit = (index, side, min(height, prominence)), merit
    return best


def last_flank(falling: Floats, latest: int) -> tuple[int, int] | None:
    """Return the steepest point and the foot of the flank that ends a T wave, whose peak is `falling[0]`.

    A wave may overshoot and come back. That second flank counts if it is steep, follows at once and
    is over by `latest`; a U wave's is gentler and later. None if the curve ends while still falling.
    """
    fall = falling[:-1] - falling[1:]
    half_way = int((falling <= (falling[0] + falling.min()) / 2).argmax())
    steepest = int(fall[: max(2, _FLANK_HALF_WIDTHS * half_way)].argmax())
    back = steepest + int(fall[steepest : steepest + _SECOND_FLANK_MS].argmin())
    if -fall[back] >= _SECOND_FLANK_SHARE * fall[steepest] and back < steepest + _SECOND_FLANK_MS - 1:
        second = _levelling(-fall[back:], _SHOULDER_SHARE)
        if second != NOT_FOUND and back + second <= latest:
            return back, back + second
    first = _levelling(fall[steepest:], _LEVEL_SHARE)
    return None if first == NOT_FOUND else (steepest, steepest + first)


def _levelling(slope: Floats, share: float) -> int:
    """Find where a slope is down to a share of its start, or has halved and rests, as before a U wave."""
    resting = (slope < _SHOULDER_SHARE * slope[0]) & (-np.diff(slope, append=-np.inf) < _RESTING * slope[0])
    level = np.flatnonzero((slope < share * slope[0]) | resting)
    return int(level[0]) if len(level) else NOT_FOUND


def foot_of(flank: Floats) -> int:
    """Return where a flank that falls from `flank[0]` levels out, or NOT_FOUND if it is still falling.

    The corner makes the largest trapezium with the steepest point and the flank's end, a rule that needs
    neither a baseline nor a threshold.
    """
    steepest = int((flank[1:] - flank[:-1]).argmin())
    tail = flank[steepest:]
    end = len(tail) - 1
    corner = int(((tail[0] - tail) * np.arange(2 * end, end - 1, -1)).argmax())
    return steepest + corner if 0 < corner < end else NOT_FOUND


@subroutine
def _drop(curve: Floats, peak: int, step: int, side: int) -> float:
    """How far the curve falls from a peak, in one direction, before it rises above it or ends."""
    drop, index = 0.0, peak + step
    while 0 <= index < len(curve) and side * curve[index] <= side * curve[peak]:
        drop = max(drop, side * (curve[peak] - curve[index]))
        index += step
    return drop


# The waves of a single beat, at the working rate.

_FLANK_SMOOTHING_MS = 4
_DRIFT_SCALE = 6  # Noise that is this much slower than a wave tilts it, but cannot mimic it.
_P_FLANK_MS = 45
_ST_MS = 15  # The shortest gap between the QRS end and a T peak.
_EARLIEST_T_MS = 90  # From the QRS onset. An earlier peak belongs to a wide complex or a sunken ST segment.
_SECOND_LOBE_SHARE = 0.6  # A second lobe that ends after this share of the RR interval is a U wave.
_USUAL_T_MS, _USUAL_WITHIN_MS = 230, 80  # A T peak's place at 60 bpm. It only decides between like humps.
_GUIDED_WITHIN_MS = 30  # Wide enough to follow a PR or QT interval that changes from beat to beat.
# As shares of the QRS height. A denoised lead hides its noise, whose slow leftovers look like a T wave.
_SMALLEST_WAVE = {"p_peak": 0.01, "q_peak": 0.01, "s_peak": 0.01, "t_peak": 0.02}
_ALONE_NOISE_SDS = 4.0  # Noise alone rarely makes so large a hump in one window.
_GUIDED_NOISE_SDS = 2.5  # Lower, as the guide has shown the wave's place and sign.
_UNEXPECTED_NOISE_SDS = 6.0  # Higher, as a guide that is far less noisy has no such wave.
_GUIDED_SHARE = 0.5  # Half of the guide's wave is midway between absent and present.
_GUIDED_T_SHARE = 0.2  # A beat may lack its P wave, but its T wave only changes.


class NoiseLevels(NamedTuple):
    """The noise's standard deviation in the slope, and at the time scale of each wave."""

    slope: float
    qrs: float
    p: float
    t: float

    @classmethod
    def of(cls, sample: Floats) -> "NoiseLevels":
        p, t = (
            robust_sd(smooth(sample, ms) - smooth(sample, _DRIFT_SCALE * ms))
            for ms in (P_SMOOTHING_MS, T_SMOOTHING_MS)
        )
        return cls(slope_sd(sample), robust_sd(sample), p, t)


class Landmark(NamedTuple):
    """The onset, peak or end of a wave."""

    offset_ms: int
    """From the beat's own mark."""
    amplitude: float
    sign: int = 0
    size: float = 0.0
    """For a peak, the lesser of its height and its prominence."""


@dataclass
class BeatWaves:
    """The landmarks and heights of one beat."""

    marks: dict[str, Landmark] = field(default_factory=dict)
    """Only those that were found."""
    qrs_height: float = math.nan
    st_level: float = math.nan


def find_waves(
    samples: Floats, centre: int, next_rr_ms: float, noise: NoiseLevels, guide: BeatWaves
) -> BeatWaves:
    """Delineate the beat marked at `samples[centre]`.

    `guide` holds the waves of a similar beat with less noise, which say where to look. It may be empty.
    """
    search = _Search(centre, noise, guide)
    if PEAK_REACH_MS < centre < len(samples) - PEAK_REACH_MS - 1 and (span := search.qrs(samples)):
        first, last = span
        # With the QRS complex cut out, smoothing cannot spread it into its neighbours.
        slow = samples.copy()
        slope = (samples[last] - samples[first]) / (last - first)
        slow[first:last] = samples[first] + slope * np.arange(last - first)
        search.p_wave(smooth(slow, P_SMOOTHING_MS), first)
        search.t_wave(smooth(slow, T_SMOOTHING_MS), span, next_rr_ms)
    return search.found


@dataclass
class _Search:
    centre: int
    noise: NoiseLevels
    guide: BeatWaves
    found: BeatWaves = field(default_factory=BeatWaves)

    def qrs(self, samples: Floats) -> tuple[int, int] | None:
        """Mark the complex, and return its first and last sample. None if the noise hides it."""
        known = self.guide.marks.get("r_peak")
        peak = dominant_peak(samples, self.centre, known.sign if known else 0)
        sign = int(np.sign(samples[peak]))
        if abs(samples[peak]) <= (_GUIDED_NOISE_SDS if known else _ALONE_NOISE_SDS) * self.noise.qrs:
            return None
        onset, end = qrs_edges(samples, peak, self.noise.slope)
        first = max(0, peak - PEAK_REACH_MS) if onset == NOT_FOUND else onset
        last = min(len(samples) - 1, peak + PEAK_REACH_MS) if end == NOT_FOUND else end
        self.found.qrs_height = float(np.ptp(samples[first : last + 1]))
        self._note("r_peak", samples, peak, sign)
        self._note("qrs_onset", samples, onset)
        self._note("qrs_end", samples, end)
        for name, span in (("q_peak", (first, peak)), ("s_peak", (peak, last))):
            self._note(name, samples, *self._hump(name, samples, span, self.noise.qrs, -sign))
        return first, last

    def p_wave(self, curve: Floats, qrs_onset: int) -> None:
        span = (max(0, qrs_onset - P_REACH_MS), qrs_onset)
        level = _median_level(curve[span[0] : qrs_onset + 1])
        peak, sign, size = self._hump("p_peak", curve[: qrs_onset + 1] - level, span, self.noise.p)
        if peak != NOT_FOUND:
            self._note("p_peak", curve, peak, sign, size)
            if (rise := foot_of(sign * curve[peak::-1][:_P_FLANK_MS])) != NOT_FOUND:
                self._note("p_onset", curve, peak - rise)

    def t_wave(self, curve: Floats, qrs: tuple[int, int], next_rr_ms: float) -> None:
        onset, end = qrs
        if end + ST_LEVEL_MS < len(curve):
            self.found.st_level = float(curve[end + ST_LEVEL_MS])
        latest = self.centre + int(min(T_PEAK_SHARE * next_rr_ms, next_rr_ms - NEXT_P_MS))
        span = (max(end + _ST_MS, onset + _EARLIEST_T_MS), latest)
        after_qrs = curve - _median_level(curve)
        after_qrs[:end] = after_qrs[end]
        usual = self.centre + round(_USUAL_T_MS * math.sqrt(next_rr_ms / 1000))
        peak, sign, size = self._hump("t_peak", after_qrs, span, self.noise.t, usual=usual)
        if peak == NOT_FOUND:
            return
        self._note("t_peak", curve, peak, sign, size)
        p_onset = self.found.marks.get("p_onset")
        next_p = self.centre + int(next_rr_ms) + (p_onset.offset_ms if p_onset else 0)
        self._t_end(curve[: max(next_p, peak + _P_FLANK_MS)], span[0], peak, sign, next_rr_ms)

    def _t_end(self, curve: Floats, earliest: int, peak: int, sign: int, next_rr_ms: float) -> None:
        """Mark the T end. Noise hides it sooner than the steepest point, so a guide gives their distance."""
        slope = smooth(np.diff(curve), _FLANK_SMOOTHING_MS)
        steepest = foot = NOT_FOUND
        if known := self.guide.marks.get("t_flank"):
            least, expected = _GUIDED_T_SHARE * known.size, self.centre + known.offset_ms
            steepest = best_hump(slope, earliest, len(slope), known.sign, least, expected, _GUIDED_WITHIN_MS)[
                0
            ]
            foot = steepest + self.guide.marks["t_end"].offset_ms - known.offset_ms
        if steepest == NOT_FOUND or not peak < foot < len(curve):
            latest = self.centre + int(_SECOND_LOBE_SHARE * next_rr_ms)
            if not (flank := last_flank(sign * curve[peak:], latest - peak)):
                return
            steepest, foot = peak + flank[0], peak + flank[1]
        self._note("t_flank", slope, steepest, int(np.sign(slope[steepest])), abs(slope[steepest]))
        self._note("t_end", curve, foot)

    def _hump(
        self,
        name: str,
        curve: Floats,
        span: tuple[int, int],
        noise: float,
        sign: int = 0,
        usual: int = NOT_FOUND,
    ) -> tuple[int, int, float]:
        """Find a wave like the guide's, or failing that, any that stands well above the noise."""
        least = _SMALLEST_WAVE[name] * self.found.qrs_height
        if known := self.guide.marks.get(name):
            least = (_GUIDED_T_SHARE if name == "t_peak" else _GUIDED_SHARE) * known.size
            expected = self.centre + known.offset_ms
            hump = best_hump(
                curve, *span, known.sign, max(least, _GUIDED_NOISE_SDS * noise), expected, _GUIDED_WITHIN_MS
            )
            if hump[0] != NOT_FOUND:
                return hump
        elif not math.isnan(self.guide.qrs_height):
            least = max(least, _UNEXPECTED_NOISE_SDS * noise)
        return best_hump(curve, *span, sign, max(least, _ALONE_NOISE_SDS * noise), usual, _USUAL_WITHIN_MS)

    def _note(self, name: str, curve: Floats, index: int, sign: int = 0, size: float = 0.0) -> None:
        if index != NOT_FOUND:
            self.found.marks[name] = Landmark(index - self.centre, float(curve[index]), sign, size)


def _median_level(curve: Floats) -> float:
    """The level from which P and T must stand out. Atrial repolarisation pulls the PQ segment off it."""
    return float(np.sort(curve)[len(curve) // 2])


# The P, QRS and T waves of the average beat and of each beat, in either polarity, at fetal rates.
#
# The average beat is delineated first. It then guides the search in each ordinary beat: which way up a
# wave is, and about where. A beat of another shape is delineated on its own.

MARKS = ("p_onset", "p_peak", "qrs_onset", "q_peak", "r_peak", "s_peak", "qrs_end", "t_peak", "t_end")


@dataclass(frozen=True, eq=False)
class Waves:
    """For each of MARKS, a value for each beat. NaN is a wave that is absent, or lost in noise.

    `r_peak` is the largest QRS deflection, of either sign, since an abdominal lead has no fixed
    polarity. `q_peak` and `s_peak` are the opposite deflections before and after it.
    """

    time_ms: dict[str, Floats]
    amplitude: dict[str, Floats]
    """Signed, above the isoelectric level."""
    rr_ms: Floats
    """The interval before each beat."""
    qrs_height: Floats
    """From the lowest to the highest point of the QRS complex."""
    st_level: Floats
    """The amplitude 30 ms after the QRS end."""


def delineate_average(average: AverageBeat) -> Waves:
    """Mark the waves of an average beat, with times on `average.time_ms`."""
    return _collect([_average_waves(average)], np.zeros(1), np.array([average.rr_ms]))


def delineate_beats(ecg: Floats, fs: float, beats: Indices, r_sign: int = 0) -> Waves:
    """Mark the onset, peak and end of the waves in each beat of one clean lead.

    Args:
        ecg: one lead, in any unit. NaN is a missing sample.
        fs: its sampling rate in Hz.
        beats: the sample index of each QRS complex, in order.
        r_sign: 1 or -1 says which way up the ordinary beats' R peak is. 0 takes the larger deflection.

    Returns:
        A value for each beat, with times in ms from the start of `ecg`. All are NaN with under five beats.
    """
    marks_ms = np.asarray(beats) * 1000 / fs
    rr_ms = np.diff(marks_ms, prepend=math.nan)
    lead = levelled_lead(ecg, fs, beats)
    if lead is None:
        return _collect([BeatWaves()] * len(beats), marks_ms, rr_ms)
    average = _average_waves(lead.average, r_sign)
    noise = NoiseLevels.of(lead.average.noise * math.sqrt(lead.average.count))
    usual_rr = [round(lead.average.rr_ms)]
    gaps = np.concatenate([usual_rr, np.diff(lead.beats), usual_rr]).clip(0, MAX_CYCLE_MS).tolist()
    found = []
    for index, mark in enumerate(lead.beats.tolist()):
        start = max(0, mark - round(SHARE_BEFORE * gaps[index]))
        samples = lead.samples[start : mark + round(SHARE_AFTER * gaps[index + 1])]
        guide = average if lead.usual_shape[index] else BeatWaves()
        found.append(find_waves(samples, mark - start, gaps[index + 1], noise, guide))
    return _collect(found, lead.beats.astype(float), rr_ms)


def _average_waves(average: AverageBeat, r_sign: int = 0) -> BeatWaves:
    centre, rr_ms = -int(average.time_ms[0]), min(average.rr_ms, MAX_CYCLE_MS)
    guide = BeatWaves({"r_peak": Landmark(0, math.nan, r_sign)} if r_sign else {})
    return find_waves(average.samples, centre, rr_ms, NoiseLevels.of(average.noise), guide)


def _collect(beats: list[BeatWaves], marks_ms: Floats, rr_ms: Floats) -> Waves:
    missing = (math.nan, math.nan)
    values = {
        name: np.reshape([beat.marks.get(name, missing)[:2] for beat in beats], (-1, 2)) for name in MARKS
    }
    return Waves(
        time_ms={name: marks_ms + value[:, 0] for name, value in values.items()},
        amplitude={name: value[:, 1] for name, value in values.items()},
        rr_ms=rr_ms,
        qrs_height=np.array([beat.qrs_height for beat in beats]),
        st_level=np.array([beat.st_level for beat in beats]),
    )
