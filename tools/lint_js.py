"""Lint all JavaScript with `deno lint`.

The scripts of a folder go into one page and share its names. They are therefore linted as one text, which
shows names that are undefined, unused or declared twice.
"""

import json
import os
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[1]
FOLDERS = ("benchmarks", "docs", "examples", "fecgbench", "tests", "tools")
# Deno knows the web's common names, but not those that only a browser has.
BROWSER_NAMES = "CSS Option devicePixelRatio document getComputedStyle innerHeight innerWidth scrollBy"
RULES = ("--rules-include=no-undef,no-redeclare,eqeqeq", "--rules-exclude=no-window,no-window-prefix")


def problems(scripts: list[Path]) -> list[str]:
    """Return what is wrong with scripts that share a page, each with its file and line."""
    lines: list[str] = []
    places = []
    for script in scripts:
        own = script.read_text(encoding="utf-8").splitlines()
        lines += own
        places += [f"{script}:{number}" for number in range(1, len(own) + 1)]
    done = subprocess.run(
        [sys.executable, "-m", "deno", "lint", "--no-config", "--json", "--ext=js", *RULES, "-"],
        input="\n".join(lines),
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"DENO_NO_UPDATE_CHECK": "1", "NO_COLOR": "1"},
    )
    if not done.stdout:
        return [done.stderr]
    report = json.loads(done.stdout)
    return [f"{scripts[0].parent}: {error['message']}" for error in report["errors"]] + [
        f"{places[found['range']['start']['line'] - 1]}: {found['message']} ({found['code']})"
        for found in report["diagnostics"]
        if found["message"].removesuffix(" is not defined") not in BROWSER_NAMES.split()
    ]


def main() -> int:
    pages = defaultdict(list)
    for script in sorted(path for folder in FOLDERS for path in (ROOT / folder).rglob("*.js")):
        pages[script.parent].append(script)
    found = [problem for scripts in pages.values() for problem in problems(scripts)]
    print("\n".join(found) or f"No problem in {sum(map(len, pages.values()))} scripts.")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
