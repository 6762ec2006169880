"""The waves of a single beat, at the working rate."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fecgbench.analysis.anatomy import (
    NEXT_P_MS,
    P_REACH_MS,
    P_SMOOTHING_MS,
    PEAK_REACH_MS,
    ST_LEVEL_MS,
    T_PEAK_SHARE,
    T_SMOOTHING_MS,
)
from fecgbench.analysis.complexes import (
    NOT_FOUND,
    dominant_peak,
    qrs_edges,
    robust_sd,
    slope_sd,
    smooth,
)
from fecgbench.analysis.delineation.wave_shapes import best_hump, foot_of, last_flank
from fecgbench.values import Floats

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
