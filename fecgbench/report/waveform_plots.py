"""What the waveform experiments' figures share."""

import textwrap
from fractions import Fraction
from pathlib import Path

from matplotlib.figure import Figure

from fecgbench.report.style import PAGE_WIDTH_IN, save_figure

_NOTE_CHARACTERS = 140


def page_figure(height_in: float, note: str) -> Figure:
    """A figure of the page's width, with a note under it that makes it readable on its own."""
    figure = Figure(figsize=(PAGE_WIDTH_IN, height_in))
    figure.supxlabel(textwrap.fill(note, _NOTE_CHARACTERS), fontsize="small")
    return figure


def save_both(figure: Figure, folder: Path, name: str) -> None:
    for suffix in ("png", "pdf"):
        save_figure(figure, folder / f"{name}.{suffix}")


def ratio_label(ratio: float) -> str:
    """1/6 for 0.16667, as the paper writes it."""
    fraction = Fraction(ratio).limit_denominator(100)
    return str(fraction) if abs(fraction - ratio) < 1e-3 * ratio else f"{ratio:g}"
