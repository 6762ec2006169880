"""Beats that follow a known rate curve, by dynamic programming (Ellis 2007)."""

import numpy as np

from fecgbench.dsp.compiled import kernel
from fecgbench.dsp.cycles import cut
from fecgbench.values import Floats, Indices


def track_beats(lead: Floats, periods: Floats, penalty: float) -> tuple[Indices, int]:
    """The beats of the lead's stronger polarity, and that polarity as ±1.

    They maximise the sum of their samples less `penalty` × log²(interval / period) for each interval.
    `periods` is the expected interval at each sample.
    """
    lead, periods = lead.astype(float), periods.astype(float)
    upward, downward = (_best_beats(sign * lead, periods, float(penalty)) for sign in (1, -1))
    return (upward, 1) if np.median(lead[upward]) >= -np.median(lead[downward]) else (downward, -1)


def nearest_peaks(lead: Floats, beats: Indices, reach: int) -> Indices:
    """Each beat moved to the largest sample within `reach`."""
    moved = beats + cut(lead, beats, reach, reach + 1).argmax(axis=1) - reach
    return np.unique(moved.clip(0, len(lead) - 1))


@kernel
def _best_beats(rewards: Floats, periods: Floats, penalty: float) -> Indices:
    length = len(rewards)
    longest = int(2 * periods.max()) + 1
    logs = np.log(np.arange(longest + 1) + 1e-9)
    log_periods = np.log(periods)
    scores = np.full(length + longest, -np.inf)
    scores[: int(periods[0]) + 1] = 0  # The first beat falls within the first period.
    # Each sample offers its score to those that may follow it. Unlike a search backward, this vectorises.
    for sample in range(length):
        scores[sample] += rewards[sample]
        score, log_period = scores[sample], log_periods[sample]
        first, last = int(periods[sample] / 2), int(2 * periods[sample])
        later, log_intervals = scores[sample + first : sample + last], logs[first:last]
        for k in range(len(later)):
            offer = score - penalty * (log_intervals[k] - log_period) ** 2
            later[k] = max(later[k], offer)

    tail = max(0, length - int(periods[-1]) - 1)
    beats = [tail + int(scores[tail:length].argmax())]
    while True:
        beat, previous = beats[-1], -1
        best = 0.0 if beat <= int(periods[0]) else -np.inf
        for sample in range(max(0, beat - longest), beat):
            if int(periods[sample] / 2) <= beat - sample < int(2 * periods[sample]):
                offer = scores[sample] - penalty * (logs[beat - sample] - log_periods[sample]) ** 2
                if offer > best:
                    best, previous = offer, sample
        if previous < 0:
            return np.array(beats[::-1], dtype=np.int64)
        beats.append(previous)
