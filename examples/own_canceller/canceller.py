"""A canceller of the mother in ten lines. docs/stages.md puts it into the paper's Table 1."""

import numpy as np


def cancel(lead, fs, maternal_beats, before_s=0.25, after_s=0.35, neighbours=10):
    """Subtract from each of her beats the median of the beats around it, scaled to fit."""
    offsets = np.arange(-round(before_s * fs), round(after_s * fs))
    windows = (maternal_beats[:, None] + offsets).clip(0, len(lead) - 1)
    cycles, residual = lead[windows], lead.copy()
    for index, cycle in enumerate(cycles):
        template = np.median(cycles[max(0, index - neighbours) : index + neighbours + 1], axis=0)
        gain = cycle @ template / (template @ template or 1)
        residual[windows[index]] = cycle - gain * template
    return residual
