"""How `make docs` builds the site. The root of the repository is its source, so links work in both.

The README is the front page, and its section "Manual" is the site's table of contents.
"""

import re
import shutil
from collections.abc import Iterator
from importlib.metadata import version as installed_version
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

ROOT = Path(__file__).resolve().parents[1]

project = "fecgbench"
release = installed_version(project)
extensions = ["myst_parser"]
root_doc = "README"
include_patterns = ["*.md", "docs/*.md", "results/**.md"]

myst_enable_extensions = ["dollarmath", "html_image"]
# As on GitHub, so that prices and prompts stay text.
myst_dmath_allow_space = myst_dmath_allow_digits = False
myst_heading_anchors = 4
smartquotes = False
highlight_language = "none"

html_theme = "furo"
html_title = f"{project} {release}"
html_math_renderer = "mathml"  # Browsers draw it themselves, so the site needs no network.
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_show_copyright = html_copy_source = html_use_index = False


def adapt(app: Sphinx, page: str, source: list[str]) -> None:
    """Give Sphinx what it needs and a reader of the repository does not."""
    text = _without_folder_links(source[0], (ROOT / page).parent)
    if page == root_doc:
        text += "".join(_contents())
    elif page == "docs/configs":  # Shown whole, so that the search finds every setting.
        text += "\n## Every setting\n\n```{literalinclude} ../conf/config.yaml\n:language: yaml\n```\n"
    elif page.startswith("results/") and page != "results/README":
        text = _result_page(ROOT / f"{page}.md", text)
    source[0] = text


def _result_page(path: Path, text: str) -> str:
    """Give a run's table a title, and lead on to the other tables and figures of its experiment."""
    experiment = path.relative_to(ROOT / "results").parts[0]
    if not text.startswith("# "):
        text = f"# {_title(path)}\n\n{text}"
    settings = "hide-toc: true"  # The tables need its room.
    if path.relative_to(ROOT).as_posix() not in _manual():
        settings += "\norphan: true"  # results/README.md is the index of these.
    text = f"---\n{settings}\n---\n{text}"
    others = [one for one in sorted((ROOT / "results" / experiment).rglob("*")) if one != path]
    links = [
        f"[{one.relative_to(ROOT / 'results' / experiment)}](/{one.relative_to(ROOT).as_posix()})"
        for one in others
        if one.suffix in (".md", ".png")
    ]
    text += f"\n\n---\n\n`fecgbench run experiment={experiment}` writes this page"
    text += f", and also {', '.join(links)}" if links else ""
    return f"{text}. [Results](/results/README.md) lists all experiments.\n"


def _title(path: Path) -> str:
    """Such as "Overview, 2 leads (`adfecgdb`)" for adfecgdb/n_channels=2/overview.md."""
    experiment, *parts = path.relative_to(ROOT / "results").with_suffix("").parts
    words = ", ".join(reversed(parts)).replace("n_channels=1", "1 lead")
    words = re.sub(r"n_channels=(\d+)", r"\1 leads", words).replace("_", " ").capitalize()
    return words if parts == [experiment] else f"{words} (`{experiment}`)"


def _without_folder_links(text: str, folder: Path) -> str:
    """A site has no page for a folder, so such a link becomes its words and the folder's path."""

    def plain(link: re.Match[str]) -> str:
        target = (folder / link[2]).resolve()
        if not target.is_dir():
            return link[0]
        path = f"{target.relative_to(ROOT).as_posix()}/"
        return f"`{path}`" if path.rstrip("/").endswith(link[1].strip("`/")) else f"{link[1]} (`{path}`)"

    return re.sub(r"\[([^\[\]]+)\]\(([\w./=-]+)\)", plain, text)


def _contents() -> Iterator[str]:
    for caption, links in re.findall(r"^- \*\*(.+?):\*\*(.+?)(?=^- |^$)", _manual(), re.M | re.S):
        pages = "\n".join(re.findall(r"\]\(([^)#]+)\.md\)", links))
        yield f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{pages}\n```\n"


def _manual() -> str:
    return (ROOT / "README.md").read_text(encoding="utf-8").partition("## Manual")[2]


def copy_front_page(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copyfile(app.outdir / f"{root_doc}.html", app.outdir / "index.html")


def write_mathml(translator: HTML5Translator, node: nodes.math | nodes.math_block) -> None:
    is_block = isinstance(node, nodes.math_block)
    mathml = convert(node.astext(), display="block" if is_block else "inline")
    # The converter prints a command that it does not know as text, and says nothing.
    for command in re.findall(r"\\[a-zA-Z]+", mathml):
        logging.getLogger(__name__).warning("The site cannot draw %s.", command, location=node)
    translator.body.append(f'<div class="equation">{mathml}</div>' if is_block else mathml)
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))
    app.connect("source-read", adapt)
    app.connect("build-finished", copy_front_page)
