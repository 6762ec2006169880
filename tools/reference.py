"""Write the reference pages of the manual from the code: python tools/reference.py

docs/api.md comes from the docstrings of the public names, docs/commands.md from each command's --help,
and docs/measures.md from the declarations of the measures.
"""

import io
import os
import re
from collections.abc import Iterator
from contextlib import redirect_stdout, suppress
from importlib import import_module
from pathlib import Path
from unittest import mock

import griffe

import fecgbench
from fecgbench.analysis.measures import reference_page
from fecgbench.cli.main import COMMANDS, main

ROOT = Path(__file__).resolve().parents[1]
NOTICE = "<!-- Written by tools/reference.py. Change the code, and run `make docs`. -->\n\n"
_LONGEST_SIGNATURE = 88
_Section = griffe.DocstringSectionKind
_HEADINGS = {
    _Section.parameters: "Arguments",
    _Section.attributes: "Attributes",
    _Section.returns: "Returns",
    _Section.yields: "Yields",
    _Section.raises: "Raises",
    _Section.warns: "Warns",
}


def api_page() -> str:
    """Return the public functions, then the public classes, then the classes that those return."""
    package = griffe.load("fecgbench", search_paths=[ROOT], allow_inspection=False)
    public = [package[name].final_target for name in fecgbench.__all__]
    public.sort(key=lambda one: (one.is_class, one.name))
    returned = {one.path: one for owner in public for one in _returned_classes(owner) if one not in public}
    index = [f"- [`{one.name}`](#{one.name.lower()}): {_linked(one.docstring.lines[0])}" for one in public]
    blocks = ["# Python API", package.docstring.value, "\n".join(index)]
    for one in public:
        blocks += _entry(one, f"## `{one.name}`", f"fecgbench.{one.name}")
    blocks += ["## What they return", "You read these objects, and do not make them yourself."]
    for one in returned.values():
        blocks += _entry(one, f"### `{one.name}`", call=None)
    return "\n\n".join(blocks) + "\n"


def _returned_classes(owner: griffe.Object) -> Iterator[griffe.Object]:
    for function in _methods(owner) if owner.is_class else [owner]:
        path = getattr(function.returns, "canonical_path", "")
        if path.startswith("fecgbench.") and owner.modules_collection[path].is_class:
            yield owner.modules_collection[path]


def _methods(owner: griffe.Object) -> list[griffe.Function]:
    return [one for one in owner.functions.values() if _is_documented(one)]


def _is_documented(member: griffe.Object) -> bool:
    return not member.name.startswith("_") and member.has_docstring


def _entry(one: griffe.Object, heading: str, call: str | None) -> Iterator[str]:
    """Yield the blocks for a function or a class. `call` is how a user calls it, if they do."""
    yield heading
    if call and (one.is_function or one.parameters):
        yield _signature(call, one.parameters)
    sections = one.docstring.parse("google", warnings=False, returns_multiple_items=False)
    yield from (block for part in sections if part.kind != _Section.examples for block in _section(part))
    if one.is_class:
        if attributes := [member for member in one.attributes.values() if _is_documented(member)]:
            yield "**Attributes**"
            yield "\n".join(_item(member.name, member.docstring.value) for member in attributes)
        for method in _methods(one):
            name = f"{one.name}.{method.name}"
            yield from _entry(method, f"{heading.split()[0]}# `{name}`", name)
    yield from (block for part in sections if part.kind == _Section.examples for block in _section(part))


def _signature(name: str, parameters: griffe.Parameters) -> str:
    """The types are left out, since the words under it say more than an alias of ours does."""
    kinds, words = griffe.ParameterKind, []
    for one in parameters:
        if one.kind == kinds.keyword_only and not any(word.startswith("*") for word in words):
            words.append("*")
        stars = {kinds.var_positional: "*", kinds.var_keyword: "**"}.get(one.kind, "")
        default = "" if stars or one.default is None else f"={_default(one)}".replace("'", '"')
        words += [] if one.name == "self" else [f"{stars}{one.name}{default}"]
    line = f"{name}({', '.join(words)})"
    if len(line) > _LONGEST_SIGNATURE:
        line = "\n".join([f"{name}(", *(f"    {word}," for word in words), ")"])
    return f"```py\n{line}\n```"


def _default(parameter: griffe.Parameter) -> str:
    """A constant is shown by its value, and what a function makes as an ellipsis."""
    default = parameter.default
    if isinstance(default, griffe.ExprCall):
        return "..."
    if isinstance(default, griffe.ExprName) and default.canonical_path.startswith("fecgbench."):
        module, _, name = default.canonical_path.rpartition(".")
        return repr(getattr(import_module(module), name))
    return str(default)


def _section(section: griffe.DocstringSection) -> Iterator[str]:
    if section.kind == _Section.text:
        yield _linked(section.value)
    elif section.kind == _Section.examples:
        yield "**Example**"
        yield from (
            text if kind == _Section.text else f"```pycon\n{text}\n```" for kind, text in section.value
        )
    elif section.kind in (_Section.returns, _Section.yields):
        yield f"**{_HEADINGS[section.kind]}**"
        yield from (_linked(item.description) for item in section.value)
    else:
        yield f"**{_HEADINGS[section.kind]}**"
        yield "\n".join(_item(getattr(one, "name", one.annotation), one.description) for one in section.value)


def _item(name: object, description: str) -> str:
    return f"- `{name}`: {_linked(' '.join(description.split()))}"


def _linked(text: str) -> str:
    return re.sub(r"docs/([\w-]+\.md)", r"[docs/\1](\1)", text)


def commands_page() -> str:
    blocks = ["# Commands", "This is what `fecgbench COMMAND --help` prints for each command."]
    for name, purpose in COMMANDS.items():
        blocks += [f"## `{name}`", f"Use it to {purpose}.", text := _help(name)]
        if actions := re.search(r"\{([\w,]+)\} \.\.\.", text):  # How argparse shows commands of its own.
            blocks += [_help(name, action) for action in actions[1].split(",")]
    return "\n\n".join(blocks) + "\n"


def _help(*command: str) -> str:
    printed = io.StringIO()
    with mock.patch.dict(os.environ, COLUMNS="100"), redirect_stdout(printed), suppress(SystemExit):
        main([*command, "--help"])
    return f"```text\n{printed.getvalue().rstrip()}\n```"


PAGES = {"api.md": api_page, "commands.md": commands_page, "measures.md": reference_page}

if __name__ == "__main__":
    for page, write in PAGES.items():
        (ROOT / "docs" / page).write_text(NOTICE + write(), encoding="utf-8")
