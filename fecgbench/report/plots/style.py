"""One look for every figure, and one colour for each method."""

import textwrap
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib as mpl
from matplotlib.figure import Figure

from fecgbench.files import atomic_path

PAGE_WIDTH_IN = 7.2  # The full width of a two-column journal page.
FETAL_COLOUR, MATERNAL_COLOUR, INPUT_COLOUR = "#D55E00", "#0072B2", "#444444"

# Okabe and Ito's and Tol's colours, which colour-blind readers tell apart.
_COLOURS = {
    "matched": "#D55E00",
    "proposed": "#0072B2",
    "svd_top1": "#56B4E9",
    "ts_pca": "#009E73",
    "ts_c": "#999933",
    "ekf": "#E69F00",
    "saver": "#CC79A7",
    "su_wu": "#882255",
    "rls": "#332288",
    "lms": "#AA4499",
    "esn": "#44AA99",
    "jade": "#777777",
    "varanini": "#117733",
    "power_mf": "#8C510A",
    "deflation": "#6699CC",
    "eoptshrink": "#004488",
    "unet": "#CC6677",
    "stream": "#994F00",
}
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
    "svg.hashsalt": "fecgbench",
}
_NOTE_CHARACTERS = 135
_NO_TIMESTAMP = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}


def method_colour(method: str) -> str:
    if method in _COLOURS:
        return _COLOURS[method]
    return _SPARE_COLOURS[zlib.crc32(method.encode()) % len(_SPARE_COLOURS)]


def method_colours(methods: Iterable[str]) -> dict[str, str]:
    """A colour for each method of one figure, where those that are not built in take turns."""
    methods = list(methods)
    others = [method for method in methods if method not in _COLOURS]
    spare = {method: _SPARE_COLOURS[i % len(_SPARE_COLOURS)] for i, method in enumerate(others)}
    return {method: spare.get(method) or method_colour(method) for method in methods}


@contextmanager
def styled() -> Iterator[None]:
    """Draw and save inside this, on a `matplotlib.figure.Figure`. It also works as a decorator."""
    with mpl.rc_context(_SETTINGS):  # type: ignore[arg-type, unused-ignore]
        yield


def save_figure(figure: Figure, path: Path) -> Path:
    """Write the figure whole or not at all, in the format of the suffix, with the same bytes each time."""
    with styled(), atomic_path(path) as scratch:
        figure.savefig(scratch, dpi=200, metadata=_NO_TIMESTAMP.get(path.suffix))
    return path


def save_png_and_pdf(figure: Figure, stem: Path) -> None:
    """One to look at, and one for a paper."""
    for suffix in ("png", "pdf"):
        save_figure(figure, stem.with_name(f"{stem.name}.{suffix}"))


def add_note(figure: Figure, text: str) -> None:
    """Small print under a figure of the page's width."""
    figure.supxlabel(textwrap.fill(text, _NOTE_CHARACTERS), fontsize="small")
