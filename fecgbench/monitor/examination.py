"""From an opened recording to its findings."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from fecgbench.analysis.rhythm.events import find_rhythm
from fecgbench.analysis.rhythm.heart_rate import BeatSeries, rate_summary
from fecgbench.analysis.rhythm.trace import cardiotocogram
from fecgbench.errors import InputError
from fecgbench.io.source import Channel, Source
from fecgbench.methods.artefacts.faults import Fault, Faults, commonest_fault, runs
from fecgbench.methods.validation import MIN_SECONDS
from fecgbench.monitor.blockwise.analysis import BlockAnalysis, Refusal
from fecgbench.monitor.blockwise.fetuses import fetal_probability, may_hold_fetus
from fecgbench.monitor.blockwise.following import Track, join_blocks
from fecgbench.monitor.blockwise.passes import analyse_blocks
from fecgbench.monitor.blockwise.plan import BLOCK_S
from fecgbench.monitor.blockwise.seams import WaveChain
from fecgbench.monitor.blockwise.shelf import Shelf
from fecgbench.monitor.cores import Cores
from fecgbench.monitor.findings import Fetus, Findings, Stretch
from fecgbench.monitor.notes import merged, warn
from fecgbench.monitor.opening import Leads, choose_leads
from fecgbench.monitor.settings import Settings
from fecgbench.values import Floats, Mask

_MATERNAL_BPM = (45, 150)  # From an athlete at rest to pushing in labour.


def examine(
    whole: Source, settings: Settings, shelf: Shelf, cores: Cores, progress: Callable[[float], None]
) -> Findings:
    """The findings' waves can be read for as long as the shelf's folder lasts."""
    with suppress(InputError):  # If the file states its rate, helpers start while the faults are sought.
        cores.expect(int(whole.length / whole.fs / BLOCK_S))
    leads = choose_leads(whole, settings)
    source, faults = leads.source, leads.faults
    blocks = _analysed(analyse_blocks(leads, settings.method, shelf, cores, progress), leads)
    followed = join_blocks(blocks, source, faults)
    _check_mother(followed.mother.beats)
    fetus, *twin = (_fetus(track, followed.usable, faults, source) for track in followed.fetuses)
    detected = len(fetus.beats.samples) > 0
    fetal_wave, *twin_wave = (track.wave for track in followed.fetuses)
    waves = dict(
        zip(("fetal", "maternal", "twin"), (fetal_wave, followed.mother.wave, *twin_wave), strict=False)
    )
    return Findings(
        leads=source,
        chest=leads.chest.channels[0] if leads.chest else None,
        separated=_as_source(waves, source),
        without_mother=_as_source({"without mother": followed.without_mother}, source),
        left_out=leads.left_out,
        channel_faults=[_lost(kinds != Fault.NONE, kinds, faults, source) for kinds in faults.kinds],
        fetal_detected=detected,
        fetal_probability=fetal_probability(blocks),
        cannot_tell=not detected and may_hold_fetus(blocks),
        fetus=fetus,
        twin=twin[0] if twin else None,
        maternal=followed.mother.beats,
        hearts_unsure=2 * sum(block.hearts_unsure for block in blocks) > len(blocks),
        unusable=_lost(~followed.usable, faults.kinds, faults, source),
        weights=followed.weights,
        block_probabilities=[block.fetal_probability for block in blocks],
    )


def _fetus(track: Track, usable: Mask, faults: Faults, leads: Source) -> Fetus:
    rhythm = find_rhythm(track.beats)
    missing = _spans(usable & ~track.covered, faults, leads)
    return Fetus(
        beats=track.beats,
        rhythm=rhythm,
        ctg=cardiotocogram(rhythm, leads.length / leads.fs),
        morphology=track.morphology,
        not_found=[Stretch(*span_s, "no fetus found") for _, span_s in missing],
    )


def _analysed(outcomes: Sequence[BlockAnalysis | Refusal], leads: Leads) -> list[BlockAnalysis]:
    """Passes on what the method said of the blocks."""
    blocks = [outcome for outcome in outcomes if isinstance(outcome, BlockAnalysis)]
    notes = merged((note for outcome in outcomes for note in outcome.notes), leads.source)
    if not blocks:
        cause = commonest_fault(leads.faults.kinds)
        too_little = (
            f"{leads.source.name} has no {MIN_SECONDS} s of usable signal in a row, because of {cause}."
        )
        raise InputError(notes[0] if notes else too_little)
    for note in notes:
        warn(note)
    return blocks


def _as_source(waves: Mapping[str, WaveChain], leads: Source) -> Source:
    fetch = partial(_read_waves, list(waves.values()))
    channels = tuple(Channel(index, name, leads.channels[0].unit) for index, name in enumerate(waves))
    return replace(leads, channels=channels, frames=leads.length, frame_rate=leads.fs, fetch=fetch)


def _read_waves(chains: Sequence[WaveChain], indices: Sequence[int], first: int, last: int) -> list[Floats]:
    return [chains[index].read(first, last) for index in indices]


def _check_mother(maternal: BeatSeries) -> None:
    """Her heart is the one thing that is known of the recording, so it shows a wrong channel or rate."""
    rate = rate_summary(maternal)
    if rate and _MATERNAL_BPM[0] <= rate["median"] <= _MATERNAL_BPM[1]:
        return
    finding = f"A maternal rate of {rate['median']:.0f} bpm is unusual" if rate else "No maternal ECG is seen"
    warn(f"{finding}. Check the channels, and that they were sampled at {maternal.fs:g} Hz.")


def _lost(mask: Mask, kinds: NDArray[np.int8], faults: Faults, leads: Source) -> list[Stretch]:
    return [
        Stretch(*span_s, commonest_fault(kinds[..., windows]))
        for windows, span_s in _spans(mask, faults, leads)
    ]


def _spans(mask: Mask, faults: Faults, leads: Source) -> list[tuple[slice, tuple[float, float]]]:
    """Each run's windows, and its times in seconds."""

    def seconds(window: int) -> float:
        return min(window * faults.window, leads.length) / leads.fs

    return [(slice(start, stop), (seconds(start), seconds(stop))) for start, stop in runs(mask)]
