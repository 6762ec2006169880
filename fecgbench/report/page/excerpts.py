"""The pieces of signal that a page shows. They are few and coarse, so that it stays small and quick."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from fecgbench.report.page.shared import MISSING_LEVEL, pack_samples
from fecgbench.values import Floats, Recording

_MINUTE_S = 60
MOST_RECORDS = 30  # Each is read again for the page.
MOST_SAMPLES = 1_500_000  # 4 MB of the page.
_LOWEST_RATE_HZ = 250  # Some ten samples of a fetal QRS.
_BASELINE_S = 0.3  # Much wider than a QRS, and narrower than a breath.
_TALL_PERCENTILE = 99.5  # Within the peaks of the mother's QRS, and below rare artefacts.
_TALL_LEVEL = 1000  # The whole number that it becomes.


@dataclass(frozen=True)
class Evidence:
    """What lies behind one row of the table. Times are seconds from the record's start."""

    record: Hashable
    """The same for rows of one recording."""
    read: Callable[[], tuple[Recording, list[tuple[float, float]]]]
    """The recording, and the stretches of it that are not scored."""
    correct_s: Floats
    false_s: Floats
    missed_s: Floats


class Excerpts:
    """Keeps each lead's excerpt once, however many methods failed on it."""

    def __init__(self) -> None:
        self.leads: list[dict[str, Any]] = []
        self._places: dict[Hashable, int] = {}
        self._records: set[Hashable] = set()
        self._samples = 0

    def has_room_for(self, record: Hashable) -> bool:
        return self._samples < MOST_SAMPLES and len(self._records | {record}) <= MOST_RECORDS

    def add(self, evidence: Evidence, channels: list[int]) -> dict[str, Any]:
        """The minute with the most mistakes: its beats, and the places of its channels in `leads`."""
        self._records.add(evidence.record)
        recording, unscored = evidence.read()
        length_s = recording.signals.shape[1] / recording.fs
        start_s, stop_s = _worst_minute(np.concatenate([evidence.false_s, evidence.missed_s]), length_s)
        keys = [(evidence.record, channel, start_s) for channel in channels]
        for key, channel in zip(keys, channels, strict=True):
            if key not in self._places:
                self._places[key] = len(self.leads)
                self.leads.append(self._lead(recording, channel, start_s, stop_s))
        beats = {"correct": evidence.correct_s, "false": evidence.false_s, "missed": evidence.missed_s}
        return {
            "start": start_s,
            "stop": stop_s,
            "length": length_s,
            "unscored": unscored,
            "leads": [self._places[key] for key in keys],
            **{kind: _within(times_s, start_s, stop_s) for kind, times_s in beats.items()},
        }

    def _lead(self, recording: Recording, channel: int, start_s: float, stop_s: float) -> dict[str, Any]:
        fs, step = recording.fs, max(1, int(recording.fs // _LOWEST_RATE_HZ))
        first = round(start_s * fs)
        samples = np.asarray(recording.signals[channel, first : round(stop_s * fs)], dtype=float)
        coarse = samples[: len(samples) // step * step].reshape(-1, step).mean(axis=1)
        self._samples += len(coarse)
        return {
            "name": ": ".join([str(channel + 1), *map(str, recording.channel_names[channel : channel + 1])]),
            "fs": fs / step,
            "start": (first + (step - 1) / 2) / fs,
            "tall": _TALL_LEVEL,
            "missing": MISSING_LEVEL,
            "samples": pack_samples(_levels(coarse, fs / step)),
        }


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
