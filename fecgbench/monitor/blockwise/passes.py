"""Analysing every block: each by itself, and then those without a fetus from their neighbours' beats."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from fecgbench.analysis.rhythm.heart_rate import MIN_CONFIDENCE
from fecgbench.monitor.blockwise.analysis import BlockAnalysis, Refusal, analyse_block, read_block
from fecgbench.monitor.blockwise.plan import plan_blocks
from fecgbench.monitor.blockwise.shelf import Shelf
from fecgbench.monitor.cores import Cores
from fecgbench.monitor.method import Method
from fecgbench.monitor.opening import Leads
from fecgbench.values import Indices

_FEWEST_KNOWN = 6  # Fewer beats give no better a shape than the search starts with.

Outcome = BlockAnalysis | Refusal


def analyse_blocks(
    leads: Leads, method: Method, shelf: Shelf, cores: Cores, progress: Callable[[float], None]
) -> list[Outcome]:
    """Each pass depends only on the one before, so the result is the same on any number of cores."""
    blocks, outcomes = plan_blocks(leads.faults, leads.source.length), []
    analyse = partial(analyse_block, method, shelf)
    for outcome in cores.map(analyse, (read_block(leads, block) for block in blocks), len(blocks)):
        outcomes.append(outcome)
        progress(outcome.block.stop / leads.source.length)
    renewed = list(range(len(blocks))) if method.can_resume else []
    while starts := dict(_starts(outcomes, renewed)):
        signals = (replace(read_block(leads, blocks[place]), known=known) for place, known in starts.items())
        renewed = []
        for place, outcome in zip(starts, cores.map(analyse, signals, len(starts)), strict=True):
            if isinstance(outcome, BlockAnalysis) and outcome.fetuses:
                outcomes[place] = outcome
                renewed.append(place)
    return outcomes


def _starts(outcomes: list[Outcome], sources: Iterable[int]) -> Iterator[tuple[int, Indices]]:
    """Each block that has no fetus though a neighbour among `sources` has, with that one's beats in it."""
    for source in sources:
        found = outcomes[source]
        if isinstance(found, Refusal) or not found.fetuses:
            continue
        beats = found.fetuses[0].beats[found.fetuses[0].confidence >= MIN_CONFIDENCE]
        for place in range(max(source - 1, 0), min(source + 2, len(outcomes))):
            other, block = outcomes[place], outcomes[place].block
            known = beats[(beats >= block.read_start) & (beats < block.read_stop)] - block.read_start
            if isinstance(other, BlockAnalysis) and not other.fetuses and len(known) >= _FEWEST_KNOWN:
                yield place, known
