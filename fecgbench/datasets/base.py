"""What the runner needs of a dataset."""

from typing import Protocol

from fecgbench.values import Case


class Dataset(Protocol):
    """A small frozen dataclass, built from a file in conf/dataset/ and sent to workers."""

    def names(self) -> list[str]:
        """The cases that are present. Raises InputError, saying how to get them, if there is none."""
        ...

    def load(self, name: str) -> Case: ...
