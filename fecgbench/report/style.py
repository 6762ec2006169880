"""One look for every figure, and one colour for each method."""

import textwrap
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from itertools import cycle
from pathlib import Path

import matplotlib as mpl
from matplotlib.figure import Figure

from fecgbench.files import atomic_path
from fecgbench.methods.registry import METHODS
from fecgbench.report.entries import base_method

PAGE_WIDTH_IN = 7.2  # The full width of a two-column journal page.
FETAL_COLOUR, MATERNAL_COLOUR, INPUT_COLOUR = "#D55E00", "#0072B2", "#444444"

# Okabe and Ito's and Tol's colours, which colour-blind readers tell apart.
_PALETTE = (
    "#D55E00", "#0072B2", "#56B4E9", "#009E73", "#999933", "#AA4499", "#332288", "#44AA99", "#E69F00",
    "#777777", "#CC79A7", "#882255", "#004488", "#117733", "#8C510A", "#6699CC", "#994F00", "#CC6677",
)  # fmt: skip
_COLOURS = dict(zip(METHODS, cycle(_PALETTE)))
_SPARE_COLOURS = ("#000000", "#EE3377", "#33BBEE", "#DDCC77", "#661100", "#BBBBBB")
_SETTINGS = {
    "font.size": 8,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#E4E4E4",
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.2,
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
    "text.parse_math": False,  # A user's label may hold dollar signs.
    "pdf.fonttype": 42,  # Journals refuse Type 3 fonts.
}
_NOTE_CHARACTERS = 135
_FORMATS = {"png": None, "pdf": {"CreationDate": None}}
_saves_figures = ContextVar("saves_figures", default=True)


def method_colour(method: str) -> str:
    spare = _SPARE_COLOURS[zlib.crc32(method.encode()) % len(_SPARE_COLOURS)]
    return _COLOURS.get(base_method(method), spare)


def method_colours(methods: Iterable[str]) -> dict[str, str]:
    """Return a colour for each method of one figure. A variant has its method's, unless that is taken."""
    methods, spare = list(methods), cycle(_SPARE_COLOURS)
    colours = {method: _COLOURS[method] for method in methods if method in _COLOURS}
    for method in methods:
        if method not in colours:
            own = _COLOURS.get(base_method(method))
            colours[method] = own if own and own not in colours.values() else next(spare)
    return {method: colours[method] for method in methods}


@contextmanager
def without_figures() -> Iterator[None]:
    """Inside this, reports write their tables and no figure. Rendering is most of a report's time."""
    token = _saves_figures.set(False)
    try:
        yield
    finally:
        _saves_figures.reset(token)


@contextmanager
def styled() -> Iterator[None]:
    """Draw and save inside this, on a `matplotlib.figure.Figure`. It also works as a decorator."""
    with mpl.rc_context(_SETTINGS):  # type: ignore[arg-type, unused-ignore]
        yield


def save_png_and_pdf(figure: Figure, stem: Path) -> None:
    """Write one file to look at and one for a paper, each whole or not at all, and the same each time."""
    for suffix, metadata in _FORMATS.items() if _saves_figures.get() else ():
        with styled(), atomic_path(stem.with_name(f"{stem.name}.{suffix}")) as scratch:
            figure.savefig(scratch, dpi=200, metadata=metadata)


def add_note(figure: Figure, text: str) -> None:
    """Small print under a figure of the page's width."""
    figure.supxlabel(textwrap.fill(text, _NOTE_CHARACTERS), fontsize="small")


# What the waveform experiments' figures share.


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
