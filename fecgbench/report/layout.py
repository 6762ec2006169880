"""How a run's tables and figures are laid out for a manuscript: the `manuscript` settings.

The functions that write a table or save a figure read the settings from here, so a report obeys them
without knowing of them.
"""

import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Protocol, Self

from fecgbench.errors import InputError

PAGE_WIDTH_IN = 7.2  # The full width of a two-column journal page.
_MM_PER_INCH = 25.4
_NAMED_WIDTHS_IN = {"page": PAGE_WIDTH_IN, "column": 3.5}
_WIDTHS_MM = (60, 600)  # Below this the labels leave no room to draw in.


class FigureCache(Protocol):
    """Fills a folder by calling `draw`, or with the files that it wrote before for the same content."""

    def __call__(self, content: str, draw: Callable[[Path], None], folder: Path) -> None: ...


@dataclass(frozen=True)
class Layout:
    """The user's choices, and what a run adds to them."""

    width_in: float = PAGE_WIDTH_IN
    titles: bool = True
    """Whether a figure's title and note are drawn in it. Otherwise they are written as a LaTeX caption."""
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """By the name of a table, the columns that its LaTeX shows."""
    prefix: str = ""
    """Begins every LaTeX label, so that the tables of two runs fit into one manuscript."""
    folder: Path | None = None
    """The run's folder. Labels are made from paths inside it."""
    cache: FigureCache | None = None
    tables: set[str] = field(default_factory=set)
    """The names of the tables written so far."""

    @classmethod
    def from_settings(cls, settings: Mapping[str, Any]) -> Self:
        """Check and convert the `manuscript` settings of a run.

        Raises:
            InputError: a setting cannot be used.
        """
        titles, prefix = settings.get("titles", True), str(settings.get("prefix") or "")
        if not isinstance(titles, bool):
            raise InputError(f"manuscript.titles={titles} is not allowed. Give true or false.")
        if not re.fullmatch(r"[A-Za-z0-9:._-]*", prefix):
            raise InputError(f"manuscript.prefix={prefix} may hold only letters, digits and : . _ -")
        columns = settings.get("columns") or {}
        if not isinstance(columns, Mapping):
            raise InputError("manuscript.columns needs a table's name: manuscript.columns.overview=[F1,Se]")
        chosen = {
            str(table): tuple(map(str, names if isinstance(names, list | tuple) else [names]))
            for table, names in columns.items()
        }
        return cls(_inches(settings.get("width", "page")), titles, chosen, prefix)

    def label(self, kind: str, stem: Path) -> str:
        """Return the LaTeX label of a table (`kind` is tab) or a figure (fig), as in tab:overview."""
        is_inside = self.folder is not None and stem.is_relative_to(self.folder)
        name = stem.relative_to(self.folder or "").as_posix() if is_inside else stem.name
        # A comma would split the label in \cref.
        plain = re.sub(
            r"[^A-Za-z0-9/=+._-]", lambda sign: "-" if sign[0] == "," else f"{ord(sign[0]):x}", name
        )
        return f"{kind}:{self.prefix}{plain}"


def _inches(width: object) -> float:
    if isinstance(width, str) and width in _NAMED_WIDTHS_IN:
        return _NAMED_WIDTHS_IN[width]
    if isinstance(width, int | float) and _WIDTHS_MM[0] <= width <= _WIDTHS_MM[1]:
        return width / _MM_PER_INCH
    raise InputError(
        f"manuscript.width={width} is not allowed. Give page, column, "
        f"or a number of millimetres from {_WIDTHS_MM[0]} to {_WIDTHS_MM[1]}."
    )


_current: ContextVar[Layout | None] = ContextVar("layout", default=None)


def current_layout() -> Layout:
    """Return the layout of the run that is writing its reports, or the default outside a run."""
    return _current.get() or Layout()


@contextmanager
def laid_out(layout: Layout, folder: Path, cache: FigureCache | None = None) -> Iterator[None]:
    """Apply the layout to every table and figure that is written inside this."""
    active = replace(layout, folder=folder, cache=cache, tables=set())
    token = _current.set(active)
    try:
        yield
    finally:
        _current.reset(token)
    if unknown := [name for name in layout.columns if name not in active.tables]:
        written = ", ".join(sorted(active.tables)) or "none"
        warnings.warn(
            f"manuscript.columns names {', '.join(unknown)}, but this run's tables are {written}.",
            stacklevel=1,
        )
