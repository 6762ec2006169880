"""What the waveform experiments' figures share."""

from fractions import Fraction

from matplotlib.figure import Figure

from fecgbench.report.plots.style import PAGE_WIDTH_IN, add_note


def page_figure(height_in: float, note: str, title: str = "") -> Figure:
    """Make a figure of the page's width. The title asks what it answers, and the note says how to read it."""
    figure = Figure(figsize=(PAGE_WIDTH_IN, height_in))
    add_note(figure, note)
    if title:
        figure.suptitle(title, fontweight="bold")
    return figure


def ratio_label(ratio: float) -> str:
    """Return 1/6 for 0.16667, as the paper writes it."""
    fraction = Fraction(ratio).limit_denominator(100)
    return str(fraction) if abs(fraction - ratio) < 1e-3 * ratio else f"{ratio:g}"
