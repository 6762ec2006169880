"""A notebook's function or object is cached by what it does."""

import os
import subprocess
import sys

import pytest

from fecgbench.bench import code_hash
from fecgbench.bench.code_hash import fingerprint

CELL = """
import dataclasses, functools
import numpy as np

KINDS = {"p", "qrs", "t"}
weights = np.arange(3.0)
unused = 1

def smooth(x, width=5):
    return np.convolve(x, weights, mode="same") if width else smooth(x, 1)

@dataclasses.dataclass
class Net:
    depth: int = 2

    @property
    def kinds(self):
        return [kind for kind in KINDS if kind in {"p", "t", "u"}]

    def predict(self, signals, fs):
        import toy_helper
        return smooth(signals[0]) > 0.5

net = Net(3)
net.scale = functools.partial(lambda x, by: x * by, by=4)
"""


def marks(cell, file="cell 1"):
    names = {"__name__": "__main__"}
    exec(compile(cell, file, "exec"), names)
    return fingerprint(names["net"])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("> 0.5", "> 0.6"), ("arange(3.0)", "arange(4.0)"), ("width=5", "width=6"), ("Net(3)", "Net(4)"),
        ('"qrs"', '"st"'), ("x * by", "x / by"), ("by=4", "by=5"), ("mode=", "method="), ('"u"', '"v"'),
    ],
)  # fmt: skip
def test_what_changes_the_result_changes_it(old, new):
    assert marks(CELL.replace(old, new)).digest != marks(CELL).digest


def test_comments_lines_and_other_variables_do_not():
    tidied = CELL.replace("width=5):", 'width=5):\n    """Why."""\n    # How.').replace(
        "unused = 1", "unused = 2"
    )
    assert marks(f"\n\n{tidied}", "cell 2") == marks(CELL)


def test_it_names_the_users_modules_and_is_the_same_in_another_process():
    script = f"{CELL}\nfrom {fingerprint.__module__} import fingerprint\nprint(fingerprint(net).digest)"
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, env=environment)
    assert (printed.stdout.strip(), marks(CELL).modules) == (marks(CELL).digest, ("toy_helper",))


def test_a_kept_digest_of_our_own_module_serves_only_the_same_source(tmp_path, monkeypatch):
    def parsed(source):
        code_hash._parsed.cache_clear()  # As in a new process.
        return code_hash._parsed("fecgbench.toy", tmp_path / "toy.py", source)

    first, edited = parsed(b"import numpy"), parsed(b"import scipy")
    assert first[0] != edited[0] and edited[1] == ["scipy"]
    with monkeypatch.context() as patch:
        patch.delattr(code_hash, "_meaning")
        assert parsed(b"import scipy") == edited
    (kept,) = tmp_path.rglob("*.json")
    kept.write_text("[", encoding="utf-8")
    assert parsed(b"import numpy") == first
