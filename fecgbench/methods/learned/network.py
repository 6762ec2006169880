"""A one-dimensional U-Net (Ronneberger et al. 2015) for any number of leads.

Every lead goes through the same encoder. The decoder reads the largest of each feature over the leads, so
their number and order do not matter.
"""

from collections.abc import Sequence
from itertools import pairwise

import torch
from torch import Tensor, nn

_WIDTHS = (16, 24, 32, 48)  # Features at 125, 62, 31 and 16 Hz.
_DILATIONS = (1, 2, 4, 8)  # At 16 Hz these see two seconds each way, and so the rhythm.
LENGTH_MULTIPLE = 2 ** len(_WIDTHS)


def _layer(inputs: int, outputs: int, taps: int, stride: int = 1, dilation: int = 1) -> nn.Module:
    # Two-dimensional with a height of one: on a CPU, only those have the fast channels-last kernels.
    reach = (0, dilation * (taps // 2))
    convolution = nn.Conv2d(inputs, outputs, (1, taps), (1, stride), reach, (1, dilation), bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        first, last = _WIDTHS[0], _WIDTHS[-1]
        self.down = nn.ModuleList([_layer(1, first, 15, stride=2)])
        self.down.extend(
            nn.Sequential(_layer(fine, coarse, 5, stride=2), _layer(coarse, coarse, 3))
            for fine, coarse in pairwise(_WIDTHS)
        )
        self.context = nn.ModuleList(_layer(last, last, 5, dilation=dilation) for dilation in _DILATIONS)
        self.up = nn.ModuleList(_layer(coarse + fine, fine, 3) for coarse, fine in pairwise(_WIDTHS[::-1]))
        self.head = nn.Conv2d(first, 1, (1, 5), padding=(0, 2))
        nn.init.constant_(self.head.bias, -2.3)  # A beat's target covers a tenth of the time.
        self.to(memory_format=torch.channels_last)

    def forward(self, groups: Sequence[Tensor]) -> Tensor:
        """From groups of examples × leads × samples to each example's log-odds of a beat, at half the rate.

        Groups differ in their number of leads. They pass together, to share their batch statistics.
        """
        features = torch.cat([group.flatten(0, 1) for group in groups])[:, None, None]
        skips = []
        for layer in self.down:
            features = layer(features).contiguous(memory_format=torch.channels_last)
            skips.append(_largest_over_leads(features, groups))
        features = skips.pop()
        for layer in self.context:
            features = features + layer(features)
        for layer in self.up:
            finer = nn.functional.interpolate(features, scale_factor=(1, 2))
            features = layer(torch.cat([finer, skips.pop()], dim=1))
        return self.head(features)[:, 0, 0]


def _largest_over_leads(features: Tensor, groups: Sequence[Tensor]) -> Tensor:
    parts = features.permute(0, 2, 3, 1).split([group.shape[0] * group.shape[1] for group in groups])
    largest = [
        part if group.shape[1] == 1 else part.unflatten(0, group.shape[:2]).max(dim=1).values
        for part, group in zip(parts, groups, strict=True)
    ]
    return torch.cat(largest).permute(0, 3, 1, 2)
