"""The pieces of signal that a run's page shows. They are few and coarse, so that it stays small and quick."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fecgbench.report.html import MISSING_LEVEL, pack_samples
from fecgbench.values import Floats, Recording

MOST_RECORDS = 30  # Each is read again for the page.
MOST_SAMPLES = 2_000_000  # 5 MB of the page.
_MINUTE_S = 60
_LOWEST_RATE_HZ = 250  # Some ten samples of a fetal QRS.
_BASELINE_S = 0.3  # Much wider than a QRS, and narrower than a breath.
_TALL_PERCENTILE = 99.5  # Within the peaks of the mother's QRS, and below rare artefacts.
_TALL_LEVEL = 1000  # The whole number that it becomes.


class Trace(NamedTuple):
    """A lead or a method's own signal, over the whole record."""

    name: str
    samples: Floats
    fs: float
    start_s: float = 0.0


@dataclass(frozen=True)
class Evidence:
    """What lies behind one row of the table. Times are seconds from the record's start.

    The functions are for what takes time to read or to work out.
    """

    record: Hashable
    """The same for rows of one recording."""
    read: Callable[[], tuple[Recording, list[tuple[float, float]]]]
    """The recording, and the stretches of it that are not scored."""
    correct_s: Floats
    false_s: Floats
    missed_s: Floats
    found_s: Floats
    """The reference beats of the correct detections."""
    maternal_s: Callable[[], Floats] = lambda: np.zeros(0)
    """The mother's beats, or none if they are not known."""
    own_trace: Callable[[], Trace | None] = lambda: None
    """The method's residual or waveform, if it gave one."""


class Excerpts:
    """Keeps each lead's excerpt once, however many methods failed on it."""

    def __init__(self) -> None:
        self.leads: list[dict[str, Any]] = []
        self._places: dict[Hashable, int] = {}
        self._records: set[Hashable] = set()
        self._samples = 0

    def has_room_for(self, record: Hashable) -> bool:
        return self._samples < MOST_SAMPLES and len(self._records | {record}) <= MOST_RECORDS

    def add(self, evidence: Evidence, channels: Sequence[int]) -> dict[str, Any]:
        """Return the minute with the most mistakes: its beats, and the places of its traces in `leads`."""
        self._records.add(evidence.record)
        recording, unscored = evidence.read()
        length_s = recording.signals.shape[1] / recording.fs
        start_s, stop_s = _worst_minute(np.concatenate([evidence.false_s, evidence.missed_s]), length_s)
        places = []
        for channel in channels:
            key = (evidence.record, channel, start_s)
            if key not in self._places:
                name = ": ".join(
                    [f"Lead {channel + 1}", *map(str, recording.channel_names[channel : channel + 1])]
                )
                self._places[key] = self._keep(
                    Trace(name, recording.signals[channel], recording.fs), start_s, stop_s
                )
            places.append(self._places[key])
        own = evidence.own_trace()
        beats = {"correct": evidence.correct_s, "false": evidence.false_s, "missed": evidence.missed_s}
        beats |= {"found": evidence.found_s, "maternal": evidence.maternal_s()}
        return {
            "start": start_s,
            "stop": stop_s,
            "length": length_s,
            "unscored": unscored,
            "leads": places,
            "own": self._keep(own, start_s, stop_s) if own else None,
            **{kind: _within(times_s, start_s, stop_s) for kind, times_s in beats.items()},
        }

    def _keep(self, trace: Trace, start_s: float, stop_s: float) -> int:
        fs, step = trace.fs, max(1, int(trace.fs // _LOWEST_RATE_HZ))
        first = round(start_s * fs)
        samples = np.asarray(trace.samples[first : round(stop_s * fs)], dtype=float)
        coarse = samples[: len(samples) // step * step].reshape(-1, step).mean(axis=1)
        self._samples += len(coarse)
        self.leads.append(
            {
                "name": trace.name,
                "fs": fs / step,
                "start": trace.start_s + (first + (step - 1) / 2) / fs,
                "tall": _TALL_LEVEL,
                "missing": MISSING_LEVEL,
                "samples": pack_samples(_levels(coarse, fs / step)),
            }
        )
        return len(self.leads) - 1


def _worst_minute(mistakes_s: Floats, length_s: float) -> tuple[float, float]:
    minute = int(np.bincount((mistakes_s // _MINUTE_S).astype(int), minlength=1).argmax())
    start_s = max(0.0, min(minute * _MINUTE_S, length_s - _MINUTE_S))
    return start_s, min(length_s, start_s + _MINUTE_S)


def _within(times_s: Floats, start_s: float, stop_s: float) -> list[float]:
    return [round(float(time), 3) for time in times_s if start_s <= time <= stop_s]


def _levels(samples: Floats, fs: float) -> Floats:
    """Remove the baseline, and scale the tall peaks to `_TALL_LEVEL`."""
    known = np.isfinite(samples)
    levels = np.full(len(samples), np.nan)
    if known.any():
        window = np.hanning(min(len(samples), round(2 * _BASELINE_S * fs)) + 2)[1:-1]
        total, weight = (np.convolve(x, window, "same")[known] for x in (np.where(known, samples, 0), known))
        waves = samples[known] - total / weight
        rounding = 1e-9 * np.abs(samples[known]).max()  # All that is left of a flat lead.
        tall = max(np.percentile(np.abs(waves), _TALL_PERCENTILE), rounding) or 1.0
        levels[known] = waves / tall * _TALL_LEVEL
    return levels
