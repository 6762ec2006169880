"""What a verification has found so far."""

from collections import defaultdict
from dataclasses import dataclass, field


@dataclass
class Verification:
    experiments: list[str] = field(default_factory=list)
    """Those that were to be checked."""
    differences: list[str] = field(default_factory=list)
    """Each of these fails the verification."""
    rounded: list[str] = field(default_factory=list)
    """Rows that came out otherwise, in a way that another processor's rounding explains."""
    changed_methods: set[str] = field(default_factory=set)
    """Those with a row that rounding does not explain."""
    f1_changes: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    """By method, how far F1 moved on each case that was run again."""
    not_rerun: dict[str, str] = field(default_factory=dict)
    """The experiments of which nothing was run again, each with the reason."""
    skipped: dict[str, list[str]] = field(default_factory=dict)
    """By what was left out, the experiments that were checked only in part."""
    methods_not_rerun: set[str] = field(default_factory=set)
    """Those that learn. Each fit would take minutes."""
    committed_rows: int = 0
    rerun_rows: int = 0
    tables: int = 0
    figures: int = 0

    def skip(self, experiment: str, what: str) -> None:
        names = self.skipped.setdefault(what, [])
        if experiment not in names:
            names.append(experiment)
