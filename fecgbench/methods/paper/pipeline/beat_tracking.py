"""Beats that follow a known rate curve, by dynamic programming (Ellis 2007)."""

import numpy as np

from fecgbench.dsp.compiled import kernel
from fecgbench.dsp.cycles import cut, sorted_median
from fecgbench.values import Floats, Indices


def track_beats(lead: Floats, periods: Floats, penalty: float) -> tuple[Indices, int]:
    """Find the beats that best combine tall samples with the expected intervals.

    Parameters
    ----------
    lead : array, shape (samples,)
    periods : array, shape (samples,)
        The expected interval at each sample, in samples.
    penalty : float
        The beats maximise the sum of their samples, less this times log²(interval / period) for each.

    Returns
    -------
    beats : array of int
        The sample indices, for the polarity that gives the taller beats.
    polarity : int
        1 if they point up, and -1 if down.
    """
    lead, periods = lead.astype(float), np.ascontiguousarray(periods, dtype=float)
    logs, log_periods = np.log(np.arange(int(2 * periods.max()) + 2) + 1e-9), np.log(periods)
    scores = np.full((2, len(lead) + len(logs)), -np.inf)  # A row for each polarity.
    scores[:, : int(periods[0]) + 1] = 0  # The first beat falls within the first period.
    _score_paths(lead, periods, log_periods, logs, float(penalty), scores[0], scores[1])

    def best_path(scores: Floats) -> Indices:
        tail = max(0, len(lead) - int(periods[-1]) - 1)
        beats = np.empty(len(lead), np.int64)
        beats[0] = tail + scores[tail : len(lead)].argmax()
        return beats[_trace_back(scores, periods, log_periods, logs, float(penalty), beats) - 1 :: -1]

    upward, downward = best_path(scores[0]), best_path(scores[1])
    return (upward, 1) if sorted_median(lead[upward]) >= -sorted_median(lead[downward]) else (downward, -1)


def nearest_peaks(lead: Floats, beats: Indices, reach: int) -> Indices:
    """Each beat moved to the largest sample within `reach`."""
    moved = beats + cut(lead, beats, reach, reach + 1).argmax(axis=1) - reach
    return np.unique(moved.clip(0, len(lead) - 1))


@kernel
def _score_paths(
    lead: Floats, periods: Floats, log_periods: Floats, logs: Floats, penalty: float, up: Floats, down: Floats
) -> None:
    """Fill in the score of the best path that ends at each sample, for upward and for downward beats."""
    # Each sample offers its score to those that may follow it. Unlike a search backward, this vectorises.
    for sample in range(len(lead)):
        up[sample] += lead[sample]
        down[sample] -= lead[sample]
        up_score, down_score, log_period = up[sample], down[sample], log_periods[sample]
        first, last = int(periods[sample] / 2), int(2 * periods[sample])
        later_up, later_down, log_intervals = up[sample + first :], down[sample + first :], logs[first:]
        for k in range(last - first):
            cost = penalty * (log_intervals[k] - log_period) * (log_intervals[k] - log_period)
            later_up[k] = up_score - cost if up_score - cost > later_up[k] else later_up[k]
            later_down[k] = down_score - cost if down_score - cost > later_down[k] else later_down[k]


@kernel
def _trace_back(
    scores: Floats, periods: Floats, log_periods: Floats, logs: Floats, penalty: float, beats: Indices
) -> int:
    """From the last beat in `beats[0]`, fill in those before it, latest first. Return how many there are."""
    for count in range(1, len(beats)):
        beat, previous = beats[count - 1], -1
        best = 0.0 if beat <= int(periods[0]) else -np.inf
        for sample in range(max(0, beat - len(logs) + 1), beat):
            period = periods[sample]
            if scores[sample] > best and int(period / 2) <= beat - sample < int(2 * period):
                log_ratio = logs[beat - sample] - log_periods[sample]
                offer = scores[sample] - penalty * log_ratio * log_ratio
                if offer > best:
                    best, previous = offer, sample
        if previous < 0:
            return count
        beats[count] = previous
    return len(beats)
