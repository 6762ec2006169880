"""The manual's commands and examples run, its links lead somewhere, and its reference is current."""

import doctest
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

import fecgbench

ROOT = Path(__file__).parents[1]
PAGES = sorted(
    path.relative_to(ROOT).as_posix()
    for where in ("", "docs", "results")
    for path in (ROOT / where).glob("*.md")
)


def tokens(page):
    return MarkdownIt().enable("table").parse((ROOT / page).read_text(encoding="utf-8"))


def blocks(page):
    return [token for token in tokens(page) if token.type == "fence" and token.info in ("sh", "python")]


def links(page):
    inline = [child for token in tokens(page) for child in token.children or ()]
    return [target for token in inline if (target := token.attrGet("href") or token.attrGet("src"))]


def anchors(page):
    """As GitHub names them."""
    found = tokens(page)
    titles = [found[i + 1].content for i, token in enumerate(found) if token.type == "heading_open"]
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


def leads_somewhere(link, page):
    address = urlsplit(link)
    if address.scheme:
        return True
    target = (ROOT / page).parent / unquote(address.path) if address.path else ROOT / page
    if address.fragment and target.suffix == ".md" and target.exists():
        return unquote(address.fragment) in anchors(target)
    return target.exists()


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)])
def test_a_pages_commands_run_in_an_empty_folder(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FECGBENCH_DATA", str(tmp_path / "no data"))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names = {}
    for block in blocks(page):
        if block.info == "python":
            exec(compile("\n" * (block.map[0] + 1) + block.content, ROOT / page, "exec"), names)
        else:
            command = ["bash", "-euo", "pipefail", "-c", block.content]
            done = subprocess.run(command, capture_output=True, text=True, timeout=600)
            assert done.returncode == 0, f"{block.content}\n{done.stdout}\n{done.stderr}"


@pytest.mark.parametrize("page", PAGES)
def test_relative_links_lead_somewhere(page):
    assert [link for link in links(page) if not leads_somewhere(link, page)] == []


def test_the_index_of_results_leads_to_every_experiment():
    linked = {link.partition("/")[0] for link in links("results/README.md")}
    assert {path.stem for path in ROOT.glob("experiments/*.yaml")} - {"demo"} <= linked  # That is not kept.


def test_the_readme_leads_to_every_page():
    assert {page for page in PAGES if page.startswith("docs/")} <= set(links("README.md"))


@pytest.mark.parametrize("name", fecgbench.__all__)
def test_a_public_name_has_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FECGBENCH_DATA", str(tmp_path / "no data"))
    example = doctest.DocTestParser().get_doctest(getattr(fecgbench, name).__doc__, {}, name, None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("page", ["api.md", "commands.md", "measures.md"])
def test_a_reference_page_is_what_the_code_gives(page):
    if page == "commands.md" and sys.version_info >= (3, 13):
        pytest.skip("argparse lays its help out in another way")
    tool = runpy.run_path(ROOT / "tools/reference.py")
    assert (ROOT / "docs" / page).read_text(encoding="utf-8") == tool["NOTICE"] + tool["PAGES"][page]()
