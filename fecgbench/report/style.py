"""One look for every figure, and one colour for each method."""

from __future__ import annotations

import hashlib
import io
import pickle
import re
import textwrap
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from importlib.metadata import version
from itertools import cycle
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fecgbench.files import atomic_path, write_text
from fecgbench.io.safe_text import latex_text
from fecgbench.methods.registry import METHODS
from fecgbench.report.entries import base_method, own_labels
from fecgbench.report.layout import PAGE_WIDTH_IN, current_layout

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.figure import Figure, SubFigure

FETAL_COLOUR, MATERNAL_COLOUR, INPUT_COLOUR = "#D55E00", "#0072B2", "#444444"

# Okabe and Ito's and Tol's colours, which colour-blind readers tell apart.
_PALETTE = (
    "#D55E00", "#0072B2", "#56B4E9", "#009E73", "#999933", "#AA4499", "#332288", "#44AA99", "#E69F00",
    "#777777", "#CC79A7", "#882255", "#004488", "#117733", "#8C510A", "#6699CC", "#661100", "#CC6677",
)  # fmt: skip
_COLOURS = dict(zip(METHODS, cycle(_PALETTE)))
_SPARE_COLOURS = ("#000000", "#EE3377", "#33BBEE", "#DDCC77", "#225555", "#EE8866")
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
    "text.hinting": "no_hinting",  # Text is then as wide in the PNG as in the PDF, which shares its layout.
    "pdf.fonttype": 42,  # Journals refuse Type 3 fonts.
}
_NOTE_CHARACTERS_PER_IN, _TITLE_CHARACTERS_PER_IN = 18.75, 12
_LABEL_CHARACTERS_PER_IN = 16
_NOTE_LINE_IN, _LEGEND_LINE_IN = 0.11, 0.17
_LEGEND_KEY_CHARACTERS = 7  # The room of an entry's line or patch, with the gaps beside it.
TALLEST_IN = 8
"""The height of a figure that still fits on a page with its caption."""
_NARROW_IN = 5  # Below this, panels are too small side by side.
_FORMATS = {"png": None, "pdf": {"CreationDate": None}}
_saves_figures = ContextVar("saves_figures", default=True)


def method_colour(method: str) -> str:
    """Return the colour of a built-in method or of its variant, and grey for any other."""
    return _COLOURS.get(base_method(method), INPUT_COLOUR)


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
    from matplotlib import style  # Slow to load, and a run whose figures are cached needs none.

    # From the defaults, because a user's method may have changed the style when it was imported.
    with style.context(["default", _SETTINGS]):
        yield


def is_narrow() -> bool:
    """Whether figures have a column's width, so that panels fit better one above the other."""
    return current_layout().width_in < _NARROW_IN


def characters_across() -> float:
    """Return about how many characters of a tick's or a legend's label fit across a figure."""
    return _LABEL_CHARACTERS_PER_IN * current_layout().width_in


def page_figure(height_in: float, note: str, title: str = "") -> Figure:
    """Make a figure of the width that the user chose, by default the page's.

    Args:
        height_in: its height at the page's width, with the title and the note.
        note: small print on how to read it.
        title: what it shows, or the question that it answers.
    """
    from matplotlib.figure import Figure  # Slow to load, and a run whose figures are cached needs none.

    figure = Figure(figsize=(current_layout().width_in, height_in))
    figure.supxlabel(note, fontsize="small")  # Saving wraps it to the figure's width.
    if title:
        figure.suptitle(title, fontweight="bold")
    return figure


def legend_columns(labels: Collection[str]) -> int:
    """Return the number of columns with which a legend fits across the figure, in rows of equal length."""
    most = max(1, int(characters_across() // (max(map(len, labels)) + _LEGEND_KEY_CHARACTERS)))
    return -(-len(labels) // -(-len(labels) // most))


def below_legend(figure: Figure, entries: Mapping[str, Artist]) -> SubFigure:
    """Put a legend under the figure's title, to be read row by row, and return the rest of the figure.

    The legend has a part of the figure to itself, or it would lie on the title. The figure grows by it.
    """
    labels, columns = list(entries), legend_columns(entries)
    body_in, legend_in = figure.get_figheight(), _LEGEND_LINE_IN * (0.5 + -(-len(labels) // columns))
    figure.set_figheight(body_in + legend_in)
    # The title and the note take about an inch.
    rows = figure.add_gridspec(2, 1, height_ratios=[legend_in, body_in - 1])
    by_column = [label for column in range(columns) for label in labels[column::columns]]
    figure.add_subfigure(rows[0]).legend(
        [entries[label] for label in by_column], by_column, loc="center", ncols=columns, columnspacing=1.2
    )
    return figure.add_subfigure(rows[1])


def save_png_and_pdf(figure: Figure, stem: Path) -> None:
    """Write one file to look at and one for a paper, each whole or not at all, and the same each time.

    The figure gets the width of `manuscript.width`. With `manuscript.titles=false` its title and note are
    not drawn, but written to NAME_caption.tex with the label fig:NAME.
    """
    _save(figure, stem, current_layout().label("fig", stem))


def save_figure(stem: Path, draw: Callable[..., Figure], *data: Any) -> None:
    """Save the figure that `draw(*data)` returns. In a run, an unchanged figure comes from the cache.

    Args:
        stem: the path of the files, without a suffix.
        draw: a function of a module. Its figure must depend on nothing but its code and `data`.
        data: anything that can be pickled.
    """
    if not _saves_figures.get():
        return None
    layout = current_layout()
    label = layout.label("fig", stem)

    def write(folder: Path) -> None:
        with styled():
            _save(draw(*data), folder / stem.name, label)

    if layout.cache is None:
        return write(stem.parent)
    write.__module__ = draw.__module__  # The cache follows the code of this module.
    settings = (version("matplotlib"), draw.__qualname__, stem.name, label, layout.width_in, layout.titles)
    return layout.cache(f"{settings!r} {_digest([dict(own_labels()), *data])}", write, stem.parent)


def _digest(data: object) -> str:
    stream = io.BytesIO()
    pickler = pickle.Pickler(stream)
    pickler.fast = True  # Equal values then give equal bytes, whether or not they are the same object.
    pickler.dump(data)
    return hashlib.sha256(stream.getvalue()).hexdigest()


@styled()
def _save(figure: Figure, stem: Path, label: str) -> None:
    if not _saves_figures.get():
        return
    layout = current_layout()
    title, note = figure.get_suptitle(), figure.get_supxlabel()
    page_lines = len(_lines(note, _NOTE_CHARACTERS_PER_IN * PAGE_WIDTH_IN))
    lines = _lines(note, _NOTE_CHARACTERS_PER_IN * layout.width_in) if layout.titles else []
    drawn = {
        title: "\n".join(_lines(title, _TITLE_CHARACTERS_PER_IN * layout.width_in)),
        note: "\n".join(lines),
    }
    for text in figure.texts:
        if text.get_text() in drawn:
            text.set(text=drawn[text.get_text()], visible=layout.titles, in_layout=layout.titles)
    figure.set_size_inches(
        layout.width_in, figure.get_figheight() + _NOTE_LINE_IN * (len(lines) - page_lines)
    )
    if not layout.titles:
        texts = [note] if note.startswith(title) else [title, note]
        sentences = [text if text.endswith((".", "?")) else f"{text}." for text in texts if text]
        caption = rf"\caption{{{latex_text(' '.join(sentences))}}}\label{{{label}}}"
        write_text(stem.with_name(f"{stem.name}_caption.tex"), caption + "\n")
    for suffix, metadata in _FORMATS.items():
        with atomic_path(stem.with_name(f"{stem.name}.{suffix}")) as scratch:
            figure.savefig(scratch, dpi=200, metadata=metadata)
        figure.set_layout_engine("none")  # Laying out is slow, and the next format can keep this layout.


def _lines(text: str, characters: float) -> list[str]:
    """Wrap the text into lines of about equal length. A number or a mark stays with the word after it."""
    tied = re.sub(r"(?<=[\d†‡]) ", "\N{NO-BREAK SPACE}", text)

    def wrapped(width: int) -> list[str]:
        return textwrap.wrap(tied, width, break_on_hyphens=False, break_long_words=False)

    width = round(characters)
    count = len(wrapped(width))
    while count > 1 and width > characters / 2 and len(wrapped(width - 1)) == count:
        width -= 1
    return wrapped(width)


def ratio_label(ratio: float) -> str:
    """Return 1/6 for 0.16667, as the paper writes it."""
    fraction = Fraction(ratio).limit_denominator(100)
    return str(fraction) if abs(fraction - ratio) < 1e-3 * ratio else f"{ratio:g}"
