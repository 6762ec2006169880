"""What a verification has found so far."""

from dataclasses import dataclass, field


@dataclass
class Verification:
    differences: list[str] = field(default_factory=list)
    """Each of these fails the verification."""
    skipped: dict[str, list[str]] = field(default_factory=dict)
    """The experiments that were not checked in full, by reason."""
    tables: int = 0
    rerun_rows: int = 0
    changed_rows: list[str] = field(default_factory=list)
    """Rows that came out otherwise when they were run again. A few are rounding."""
    figures: int = 0

    def skip(self, experiment: str, reason: str) -> None:
        names = self.skipped.setdefault(reason, [])
        if experiment not in names:
            names.append(experiment)
