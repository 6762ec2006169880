"""What the waveform experiments' figures share."""

from fractions import Fraction

from matplotlib.figure import Figure

from fecgbench.report.plots.style import PAGE_WIDTH_IN, add_note


def page_figure(height_in: float, note: str) -> Figure:
    """A figure of the page's width, with a note under it that makes it readable on its own."""
    figure = Figure(figsize=(PAGE_WIDTH_IN, height_in))
    add_note(figure, note)
    return figure


def ratio_label(ratio: float) -> str:
    """1/6 for 0.16667, as the paper writes it."""
    fraction = Fraction(ratio).limit_denominator(100)
    return str(fraction) if abs(fraction - ratio) < 1e-3 * ratio else f"{ratio:g}"
