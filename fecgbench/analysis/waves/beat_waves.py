"""The waves of a single beat, at the working rate."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fecgbench.analysis.waves import wave_shapes as shapes
from fecgbench.analysis.waves.wave_shapes import NOT_FOUND, QRS_REACH_MS
from fecgbench.values import Floats

P_SMOOTHING_MS = 4
T_SMOOTHING_MS = 6
_FLANK_SMOOTHING_MS = 4
_DRIFT_SCALE = 6  # Noise that is this much slower than a wave tilts it, but cannot mimic it.
P_REACH_MS = 150  # From the QRS onset back to the P peak; covers first-degree block.
_P_FLANK_MS = 45
_ST_MS = 15  # The shortest gap between the QRS end and a T peak.
_EARLIEST_T_MS = 90  # From the QRS onset. An earlier peak belongs to a wide complex or a sunken ST segment.
_SECOND_LOBE_SHARE = 0.6  # A second lobe that ends after this share of the RR interval is a U wave.
_USUAL_T_MS, _USUAL_WITHIN_MS = 230, 80  # A T peak's place at 60 bpm. It only decides between like humps.
_GUIDED_WITHIN_MS = 30  # Wide enough to follow a PR or QT interval that changes from beat to beat.
ST_LEVEL_MS = 30  # The adult's J + 60 ms at double speed. It needs no T peak, which a raised ST can hide.
NEXT_P_MS = 110  # A peak closer than this to the next beat is that beat's P wave.
T_PEAK_SHARE = 0.68  # A peak after this share of the RR interval is a U or a P wave.
# As shares of the QRS height. A denoised lead hides its noise, whose slow leftovers look like a T wave.
_SMALLEST_WAVE = {"p_peak": 0.01, "q_peak": 0.01, "s_peak": 0.01, "t_peak": 0.02}
_ALONE_NOISE_SDS = 4.0  # Noise alone rarely makes so large a hump in one window.
_GUIDED_NOISE_SDS = 2.5  # Lower, as the guide has shown the wave's place and sign.
_UNEXPECTED_NOISE_SDS = 6.0  # Higher, as a guide that is far less noisy has no such wave.
_GUIDED_SHARE = 0.5  # Half of the guide's wave is midway between absent and present.
_GUIDED_T_SHARE = 0.2  # A beat may lack its P wave, but its T wave only changes.


class Noise(NamedTuple):
    """Standard deviations, at the scale of each thing that is sought."""

    slope: float
    qrs: float
    p: float
    t: float

    @classmethod
    def like(cls, sample: Floats) -> "Noise":
        p, t = (
            shapes.spread(shapes.smooth(sample, ms) - shapes.smooth(sample, _DRIFT_SCALE * ms))
            for ms in (P_SMOOTHING_MS, T_SMOOTHING_MS)
        )
        return cls(shapes.slope_spread(sample), shapes.spread(sample), p, t)


class Mark(NamedTuple):
    offset_ms: int
    """From the beat's own mark."""
    amplitude: float
    sign: int = 0
    size: float = 0.0


@dataclass
class BeatWaves:
    marks: dict[str, Mark] = field(default_factory=dict)
    """Only those that were found."""
    qrs_height: float = math.nan
    st_level: float = math.nan


def find_waves(samples: Floats, centre: int, next_rr_ms: float, noise: Noise, guide: BeatWaves) -> BeatWaves:
    """Delineate the beat marked at `samples[centre]`. The guide, which may be empty, is one like it."""
    search = _Search(centre, noise, guide)
    if QRS_REACH_MS < centre < len(samples) - QRS_REACH_MS - 1 and (span := search.qrs(samples)):
        first, last = span
        # With the QRS complex cut out, smoothing cannot spread it into its neighbours.
        slow = samples.copy()
        slow[first:last] = samples[first] + (samples[last] - samples[first]) / (last - first) * np.arange(
            last - first
        )
        search.p_wave(shapes.smooth(slow, P_SMOOTHING_MS), first)
        search.t_wave(shapes.smooth(slow, T_SMOOTHING_MS), span, next_rr_ms)
    return search.found


@dataclass
class _Search:
    centre: int
    noise: Noise
    guide: BeatWaves
    found: BeatWaves = field(default_factory=BeatWaves)

    def qrs(self, samples: Floats) -> tuple[int, int] | None:
        """The complex's first and last sample, or None if it does not stand out from the noise."""
        known = self.guide.marks.get("r_peak")
        peak = shapes.dominant_peak(samples, self.centre, known.sign if known else 0)
        sign = int(np.sign(samples[peak]))
        if abs(samples[peak]) <= (_GUIDED_NOISE_SDS if known else _ALONE_NOISE_SDS) * self.noise.qrs:
            return None
        onset, end = shapes.qrs_edges(samples, peak, self.noise.slope)
        first = max(0, peak - QRS_REACH_MS) if onset == NOT_FOUND else onset
        last = min(len(samples) - 1, peak + QRS_REACH_MS) if end == NOT_FOUND else end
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
            if (rise := shapes.foot(sign * curve[peak::-1][:_P_FLANK_MS])) != NOT_FOUND:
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
        """Noise hides a foot sooner than a flank, so a guided foot keeps its distance from the flank."""
        slope = shapes.smooth(np.diff(curve), _FLANK_SMOOTHING_MS)
        steepest = foot = NOT_FOUND
        if known := self.guide.marks.get("t_flank"):
            least, expected = _GUIDED_T_SHARE * known.size, self.centre + known.offset_ms
            steepest = shapes.best_hump(
                slope, earliest, len(slope), known.sign, least, expected, _GUIDED_WITHIN_MS
            )[0]
            foot = steepest + self.guide.marks["t_end"].offset_ms - known.offset_ms
        if steepest == NOT_FOUND or not peak < foot < len(curve):
            latest = self.centre + int(_SECOND_LOBE_SHARE * next_rr_ms)
            if not (flank := shapes.last_flank(sign * curve[peak:], latest - peak)):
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
        """A wave like the guide's if there is one, else any that is beyond doubt."""
        least = _SMALLEST_WAVE[name] * self.found.qrs_height
        if known := self.guide.marks.get(name):
            least = (_GUIDED_T_SHARE if name == "t_peak" else _GUIDED_SHARE) * known.size
            expected = self.centre + known.offset_ms
            hump = shapes.best_hump(
                curve, *span, known.sign, max(least, _GUIDED_NOISE_SDS * noise), expected, _GUIDED_WITHIN_MS
            )
            if hump[0] != NOT_FOUND:
                return hump
        elif not math.isnan(self.guide.qrs_height):
            least = max(least, _UNEXPECTED_NOISE_SDS * noise)
        return shapes.best_hump(
            curve, *span, sign, max(least, _ALONE_NOISE_SDS * noise), usual, _USUAL_WITHIN_MS
        )

    def _note(self, name: str, curve: Floats, index: int, sign: int = 0, size: float = 0.0) -> None:
        if index != NOT_FOUND:
            self.found.marks[name] = Mark(index - self.centre, float(curve[index]), sign, size)


def _median_level(curve: Floats) -> float:
    """The level from which P and T must stand out. Atrial repolarisation pulls the PQ segment off it."""
    return float(np.sort(curve)[len(curve) // 2])
