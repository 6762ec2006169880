"""Analysing every block: each by itself, and then those without a fetus from their neighbours' beats."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from fecgbench.analysis.rhythm.heart_rate import MIN_CONFIDENCE
from fecgbench.monitor.blockwise.analysis import BlockAnalysis, Refusal, analyse_block, read_block
from fecgbench.monitor.blockwise.plan import plan_blocks
from fecgbench.monitor.blockwise.scratch import ScratchFolder
from fecgbench.monitor.cores import Cores
from fecgbench.monitor.method import Method
from fecgbench.monitor.opening import UsableLeads
from fecgbench.values import Indices

_FEWEST_KNOWN = 6  # Fewer beats give no better a shape than the search starts with.

BlockResult = BlockAnalysis | Refusal


def analyse_blocks(
    leads: UsableLeads,
    method: Method,
    scratch: ScratchFolder,
    cores: Cores,
    progress: Callable[[float], None],
) -> list[BlockResult]:
    """Analyse each block. A pass depends only on the one before, so any number of cores gives the same."""
    blocks, results = plan_blocks(leads.faults, leads.source.length), []
    progress(0)
    analyse = partial(analyse_block, method, scratch)
    for result in cores.map(analyse, (read_block(leads, block) for block in blocks), len(blocks)):
        results.append(result)
        progress(result.block.stop / leads.source.length)
    renewed = list(range(len(blocks))) if method.can_resume and leads.fetal_beats is None else []
    while starts := dict(_starts(results, renewed)):
        signals = (replace(read_block(leads, blocks[place]), known=known) for place, known in starts.items())
        renewed = []
        for place, result in zip(starts, cores.map(analyse, signals, len(starts)), strict=True):
            if isinstance(result, BlockAnalysis) and result.fetuses:
                results[place] = result
                renewed.append(place)
    return results


def _starts(results: list[BlockResult], sources: Iterable[int]) -> Iterator[tuple[int, Indices]]:
    """Yield each block that lacks the fetus of a neighbour among `sources`, with that one's beats in it."""
    for source in sources:
        found = results[source]
        if isinstance(found, Refusal) or not found.fetuses:
            continue
        beats = found.fetuses[0].beats[found.fetuses[0].confidence >= MIN_CONFIDENCE]
        for place in range(max(source - 1, 0), min(source + 2, len(results))):
            other = results[place]
            known = other.block.within(beats)
            if isinstance(other, BlockAnalysis) and not other.fetuses and len(known) >= _FEWEST_KNOWN:
                yield place, known
