"""Which records each model may learn from."""

import hashlib
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from fecgbench.bench.work.plan import Condition, Learner
from fecgbench.bench.work.tasks import CaseFacts

BY_SUBJECT, BY_RECORD = "subject", "record"


@dataclass(frozen=True)
class KnownRecord:
    """A record that has been read once."""

    condition: Condition
    record: str
    facts: CaseFacts


class Folds:
    """The training records, dealt into folds. Subjects of the same name are one woman, in any dataset.

    The deal depends on the training data alone, so the same models serve every dataset that they score.
    """

    def __init__(self, learner: Learner, datasets: Sequence[Sequence[KnownRecord]]) -> None:
        self._by = learner.fold_by
        self._records = [known for dataset in datasets for known in dataset]
        self._fold_of: dict[Hashable, int] = {}
        for index, dataset in enumerate(datasets):
            units = [unit for unit in map(self._unit, dataset) if unit not in self._fold_of]
            dealt = deal(units, learner.folds, learner.fold_seed)
            self._fold_of |= {unit: index * learner.folds + fold for unit, fold in dealt.items()}

    def fold_of(self, scored: KnownRecord) -> int | None:
        """None for a stranger to the training data, whom the model of all of it may score."""
        return self._fold_of.get(self._unit(scored))

    def without(self, fold: int | None) -> list[KnownRecord]:
        return [known for known in self._records if self.fold_of(known) != fold]

    def within(self, fold: int | None) -> list[KnownRecord]:
        return [known for known in self._records if self.fold_of(known) == fold]

    def _unit(self, known: KnownRecord) -> Hashable:
        return known.facts.subject if self._by == BY_SUBJECT else (known.facts.subject, known.record)


def deal(units: Sequence[Hashable], folds: int, seed: int) -> dict[Hashable, int]:
    """A fold for each unit, listed once for each of its records. The largest go first, to the emptiest."""
    sizes = Counter(units)
    filled, fold_of = [0] * min(folds, len(sizes)), {}
    for unit in sorted(
        sizes, key=lambda one: (-sizes[one], hashlib.sha256(f"{seed} {one}".encode()).digest())
    ):
        fold_of[unit] = filled.index(min(filled))
        filled[fold_of[unit]] += sizes[unit]
    return fold_of
