"""What the user chooses of an analysis."""

from collections.abc import Sequence
from dataclasses import dataclass

from fecgbench.io.source import check_rate
from fecgbench.monitor.method import Method


@dataclass(frozen=True)
class Settings:
    method: Method
    channels: Sequence[str] | None = None
    """Numbers from 1, or names. None takes the abdominal ones."""
    fs: float | None = None

    def __post_init__(self) -> None:
        check_rate(self.fs)
