"""Check the figures that the manual quotes against the tables that it links to.

A paragraph or table row that links to a Markdown table in results/ quotes it. A table also quotes what
its header and the paragraph before it link to. Where a cell's row and column are named as in the source,
it must equal that very cell. Elsewhere each figure must occur in the source, perhaps with more digits.
"""

import functools
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from fecgbench.bench.verification.result import Verification

_NUMBER = re.compile(r"(?<![\w.])[-−]?\d+(?:\.\d+)?(?!\w|\.\d)")
_FIGURE = re.compile(r"(?<![\w.])[-−]?(?:\d+\.\d+(?!\w|\.\d)|\d+(?=\s?%))")
"""Outside a table's cells, a whole number without % is more often a count or a name than a result."""


def check_quotes(root: Path, result: Verification) -> None:
    """Check README.md, results/README.md and docs/*.md under the folder of a clone."""
    root = root.resolve()
    for page in filter(
        Path.exists, [root / "README.md", root / "results/README.md", *sorted(root.glob("docs/*.md"))]
    ):
        for line, node, sources, place in _passages(page, root / "results"):
            known = [cells for path in sources if place in (cells := _cells(path))]
            texts = [cells[place] for cells in known] or [_text(_parse(path)) for path in sources]
            names = " or ".join(path.relative_to(root).as_posix() for path in sources)
            for figure in (
                (_NUMBER if known else _FIGURE).findall(_text(node, with_code=False)) if sources else ()
            ):
                result.figures += 1
                if not any(_rounds_to(one, figure) for text in texts for one in _NUMBER.findall(text)):
                    found = f"has {' or '.join(texts)}" if known else "does not have it"
                    where = f"{page.relative_to(root).as_posix()}:{line}"
                    result.differences.append(f"{where} quotes {figure}, but {names} {found}.")


def _passages(page: Path, results: Path) -> Iterator[tuple[int, SyntaxTreeNode, list[Path], tuple[str, str]]]:
    """Yield each paragraph and table cell with its line, its sources, and its row and column names."""

    def linked(*nodes: SyntaxTreeNode) -> list[Path]:
        links = (str(one.attrs["href"]) for node in nodes for one in node.walk() if one.type == "link")
        paths = ((page.parent / unquote(urlsplit(link).path)).resolve() for link in links)
        tables = (one for one in paths if one.suffix == ".md" and results in one.parents[1:] and one.exists())
        return list(dict.fromkeys(tables))

    for node in _parse(page).walk():
        if node.type == "paragraph":
            yield _line(node), node, linked(node), ("", "")
        elif node.type == "table":
            header, *rows = _rows(node)
            before = [one for one in [node.previous_sibling] if one and one.type == "paragraph"]
            for row in rows:
                for title, cell in list(zip(header.children, row.children, strict=True))[1:]:
                    # The nearest link wins, so that two columns may quote two tables of the same layout.
                    sources = linked(cell) or linked(title) or linked(row) or linked(*before)
                    yield _line(row), cell, sources, (_name(row.children[0]), _name(title))


def _cells(path: Path) -> dict[tuple[str, str], str]:
    """Return the text of a file's table cells by row and column name. Names that repeat are joined."""
    cells: dict[tuple[str, str], str] = {}
    for table in (node for node in _parse(path).walk() if node.type == "table"):
        header, *rows = _rows(table)
        names_column = 1 if _name(header.children[0]) == "rank" else 0
        for row in rows:
            for title, cell in zip(header.children, row.children, strict=True):
                place = _name(row.children[names_column]), _name(title)
                cells[place] = f"{cells.get(place, '')} {_text(cell)}".strip()
    return {place: text for place, text in cells.items() if all(place)}


def _parse(path: Path) -> SyntaxTreeNode:
    return _parse_text(path.read_text(encoding="utf-8"))


@functools.lru_cache(maxsize=64)
def _parse_text(text: str) -> SyntaxTreeNode:
    return SyntaxTreeNode(MarkdownIt().enable("table").parse(text))


def _rows(table: SyntaxTreeNode) -> Sequence[SyntaxTreeNode]:
    return [node for node in table.walk() if node.type == "tr"]


def _line(node: SyntaxTreeNode) -> int:
    return node.map[0] + 1 if node.map else 0


def _text(node: SyntaxTreeNode, with_code: bool = True) -> str:
    kinds = ("text", "code_inline") if with_code else ("text",)
    return " ".join(one.content for one in node.walk() if one.type in kinds)


def _name(cell: SyntaxTreeNode) -> str:
    """Without case, punctuation and marks, so that `ts_pca` names the row TS-PCA‡."""
    return re.sub(r"[^a-z0-9†]", "", _text(cell).lower())


def _rounds_to(number: str, figure: str) -> bool:
    half_unit = 10.0 ** -len(figure.partition(".")[2]) / 2
    return abs(float(number.replace("−", "-")) - float(figure.replace("−", "-"))) <= half_unit * (1 + 1e-9)
