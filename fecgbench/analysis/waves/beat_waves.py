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
_DRIFT_SCALE = 6  # Noise that is this much slower than a wave tilts it, but cannot mimic it.
P_REACH_MS = 150  # From the QRS onset back to the P peak; covers first-degree block.
_P_FLANK_MS = 45
_ST_MS = 15  # The shortest gap between the QRS end and a T peak.
ST_LEVEL_MS = 30  # The adult's J + 60 ms at double speed. It needs no T peak, which a raised ST can hide.
NEXT_P_MS = 110  # A peak closer than this to the next beat is that beat's P wave.
T_PEAK_SHARE = 0.68  # Of the RR interval; a later peak is a U or a P wave.
# Of the QRS height. A denoised lead hides its noise, and slow leftovers of it look most like a T wave.
_SMALLEST_WAVE = {"p_peak": 0.01, "q_peak": 0.01, "s_peak": 0.01, "t_peak": 0.02}
_ALONE_NOISE_SDS = 4.0  # Noise alone rarely makes so large a hump in one window.
_GUIDED_NOISE_SDS = 2.5  # Lower, as the guide has shown the wave's place and sign.
_UNEXPECTED_NOISE_SDS = 6.0  # Higher, as a guide that is far less noisy has no such wave.
_GUIDED_SHARE = 0.5  # Of the guide's wave: half-way between absent and present.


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
        search.t_wave(shapes.smooth(slow, T_SMOOTHING_MS), last, next_rr_ms)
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
        level = _middle(curve[span[0] : qrs_onset + 1])
        peak, sign, size = self._hump("p_peak", curve[: qrs_onset + 1] - level, span, self.noise.p)
        if peak != NOT_FOUND:
            self._note("p_peak", curve, peak, sign, size)
            if (rise := shapes.foot(sign * curve[peak::-1][:_P_FLANK_MS])) != NOT_FOUND:
                self._note("p_onset", curve, peak - rise)

    def t_wave(self, curve: Floats, qrs_end: int, next_rr_ms: float) -> None:
        if qrs_end + ST_LEVEL_MS < len(curve):
            self.found.st_level = float(curve[qrs_end + ST_LEVEL_MS])
        span = (qrs_end + _ST_MS, self.centre + int(min(T_PEAK_SHARE * next_rr_ms, next_rr_ms - NEXT_P_MS)))
        after_qrs = curve - _middle(curve)
        after_qrs[:qrs_end] = after_qrs[qrs_end]
        peak, sign, size = self._hump("t_peak", after_qrs, span, self.noise.t)
        if peak != NOT_FOUND:
            self._note("t_peak", curve, peak, sign, size)
            p_onset = self.found.marks.get("p_onset")
            next_p = self.centre + int(next_rr_ms) + (p_onset.offset_ms if p_onset else 0)
            flank = shapes.own_flank(sign * curve[peak : max(next_p, peak + _P_FLANK_MS)])
            if (fall := shapes.foot(flank)) != NOT_FOUND:
                self._note("t_end", curve, peak + fall)

    def _hump(
        self, name: str, curve: Floats, span: tuple[int, int], noise: float, sign: int = 0
    ) -> tuple[int, int, float]:
        """A wave like the guide's if there is one, else any that is beyond doubt."""
        least = _SMALLEST_WAVE[name] * self.found.qrs_height
        if known := self.guide.marks.get(name):
            least = _GUIDED_SHARE * known.size
            expected = self.centre + known.offset_ms
            hump = shapes.best_hump(curve, *span, known.sign, max(least, _GUIDED_NOISE_SDS * noise), expected)
            if hump[0] != NOT_FOUND:
                return hump
        elif not math.isnan(self.guide.qrs_height):
            least = max(least, _UNEXPECTED_NOISE_SDS * noise)
        return shapes.best_hump(curve, *span, sign, max(least, _ALONE_NOISE_SDS * noise), NOT_FOUND)

    def _note(self, name: str, curve: Floats, index: int, sign: int = 0, size: float = 0.0) -> None:
        if index != NOT_FOUND:
            self.found.marks[name] = Mark(index - self.centre, float(curve[index]), sign, size)


def _middle(curve: Floats) -> float:
    """The level from which P and T must stand out. Atrial repolarisation pulls the PQ segment off it."""
    return float(np.sort(curve)[len(curve) // 2])
