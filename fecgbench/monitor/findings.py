"""From a recording's usable leads to its findings: all that its files and its page are made from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from fecgbench.analysis.ctg import Cardiotocogram, cardiotocogram
from fecgbench.analysis.rhythm import BeatSeries, RhythmReading, doubtful_stretches, find_rhythm, rate_summary
from fecgbench.dsp.sampling import true_runs
from fecgbench.errors import InputError, warn
from fecgbench.io.beats.series import Stretches
from fecgbench.io.source import Channel, Source
from fecgbench.methods.faults import Fault, Faults, commonest_fault
from fecgbench.methods.preparation import MIN_SECONDS
from fecgbench.monitor.blocks import BlockAnalysis, Refusal, ScratchFolder, analyse_blocks
from fecgbench.monitor.cores import Cores
from fecgbench.monitor.joining import (
    FollowedHeart,
    WaveChain,
    fetal_probability,
    is_too_short,
    join_blocks,
    may_hold_fetus,
)
from fecgbench.monitor.messages import merged
from fecgbench.monitor.method import Method
from fecgbench.monitor.opening import UsableLeads
from fecgbench.monitor.waves import Morphology
from fecgbench.values import Floats, Mask

_MATERNAL_BPM = (45, 150)  # From an athlete at rest to pushing in labour.
NOTICE = "For research use only. This is not a medical device; do not use it to diagnose or to guide care."


@dataclass(frozen=True)
class LostTime:
    """Time without a result, and why."""

    start_s: float
    stop_s: float
    cause: str


@dataclass(frozen=True, eq=False)
class Fetus:
    """What was found of one fetus."""

    beats: BeatSeries
    rhythm: RhythmReading
    ctg: Cardiotocogram
    morphology: Morphology | None
    not_found: list[LostTime]
    """Usable time in which it was not found."""
    doubtful_s: Stretches
    unreadable_s: Stretches
    """As the user marked them."""


@dataclass(frozen=True, eq=False)
class Findings:
    """What was found in one recording."""

    leads: Source
    chest: Channel | None
    """The lead that told which heart is the mother's."""
    separated: Source
    """The fetal and the maternal wave, and a twin's."""
    without_mother: Source
    """The sum of leads that those waves belong to, with only the mother taken out."""
    left_out: dict[Channel, str]
    channel_faults: list[list[LostTime]]
    beats_given: bool
    """Whether the fetal beats are the user's own."""
    fetal_probability: float
    """That the recording holds a fetus's beats. NaN if the method gives none."""
    cannot_tell: bool
    """Whether there may be a fetus, although none was detected."""
    too_short_to_rule_out: bool
    """Whether that is so because there is too little signal in a row."""
    fetus: Fetus
    """It has no beats if none was detected."""
    twin: Fetus | None
    maternal: BeatSeries
    hearts_unsure: bool
    """Whether the heart that is given as the fetus's may be the mother's."""
    unusable: list[LostTime]
    """Time in which no channel could be used."""
    weights: list[tuple[float, Floats]]
    """Each block's start in seconds, and its combination of the leads."""
    block_probabilities: list[float]
    """`fetal_probability` in each block."""

    @property
    def duration_s(self) -> float:
        return self.leads.length / self.leads.fs

    @property
    def fetal_detected(self) -> bool:
        return len(self.fetus.beats.samples) > 0

    @property
    def fetuses(self) -> list[Fetus]:
        return [fetus for fetus in (self.fetus, self.twin) if fetus and self.fetal_detected]


def examine(
    leads: UsableLeads,
    method: Method,
    scratch: ScratchFolder,
    cores: Cores,
    progress: Callable[[float], None],
) -> Findings:
    """Analyse the leads block by block, join the blocks, and read each fetus's rhythm and trace.

    Args:
        leads: what `usable_leads` chose of the recording.
        method: finds the hearts in each block.
        scratch: holds the waves. The findings' waves can be read for as long as it lasts.
        cores: shares out the blocks.
        progress: is called with the share of the recording that is done, from 0 to 1.

    Raises:
        InputError: no block could be analysed.
    """
    source, faults = leads.source, leads.faults
    blocks = _analysed(analyse_blocks(leads, method, scratch, cores, progress), leads)
    followed = join_blocks(blocks, leads)
    _check_mother(followed.mother.beats)
    fetus, *twin = (_fetus(track, followed.usable, leads) for track in followed.fetuses)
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
        beats_given=leads.given is not None,
        fetal_probability=fetal_probability(blocks),
        cannot_tell=not len(fetus.beats.samples) and may_hold_fetus(blocks),
        too_short_to_rule_out=not len(fetus.beats.samples) and is_too_short(blocks),
        fetus=fetus,
        twin=twin[0] if twin else None,
        maternal=followed.mother.beats,
        hearts_unsure=2 * sum(block.hearts_unsure for block in blocks) > len(blocks),
        unusable=_lost(~followed.usable, faults.kinds, faults, source),
        weights=followed.weights,
        block_probabilities=[block.fetal_probability for block in blocks],
    )


def _fetus(track: FollowedHeart, usable: Mask, leads: UsableLeads) -> Fetus:
    source, faults, given = leads.source, leads.faults, leads.given
    rhythm, missing = find_rhythm(track.beats), usable & ~track.covered
    if given:  # Time that the user has marked is not lost a second time.
        edges = np.arange(len(missing) + 1) * faults.window
        missing &= ~given.touches_a_stretch(edges[:-1], edges[1:], source.fs)
    return Fetus(
        beats=track.beats,
        rhythm=rhythm,
        ctg=cardiotocogram(rhythm, source.length / source.fs),
        morphology=track.morphology,
        not_found=[LostTime(*span_s, "no fetus found") for _, span_s in _spans(missing, faults, source)],
        doubtful_s=given.doubtful_s if given else tuple(doubtful_stretches(track.beats)),
        unreadable_s=given.unreadable_s if given else (),
    )


def _analysed(results: Sequence[BlockAnalysis | Refusal], leads: UsableLeads) -> list[BlockAnalysis]:
    """Return the blocks that were not refused, and pass on the warnings of all."""
    blocks = [result for result in results if isinstance(result, BlockAnalysis)]
    notes = merged((note for result in results for note in result.notes), leads.source)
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
    """Warn of an unlikely maternal rate, which shows a wrong channel or sampling rate."""
    rate = rate_summary(maternal)
    if rate and _MATERNAL_BPM[0] <= rate["median"] <= _MATERNAL_BPM[1]:
        return
    finding = f"A maternal rate of {rate['median']:.0f} bpm is unusual" if rate else "No maternal ECG is seen"
    warn(f"{finding}. Check the channels, and that they were sampled at {maternal.fs:g} Hz.")


def _lost(mask: Mask, kinds: NDArray[np.int8], faults: Faults, leads: Source) -> list[LostTime]:
    return [
        LostTime(*span_s, commonest_fault(kinds[..., windows]))
        for windows, span_s in _spans(mask, faults, leads)
    ]


def _spans(mask: Mask, faults: Faults, leads: Source) -> list[tuple[slice, tuple[float, float]]]:
    """Return each run's windows, and its times in seconds."""

    def seconds(window: int) -> float:
        return min(window * faults.window, leads.length) / leads.fs

    return [(slice(start, stop), (seconds(start), seconds(stop))) for start, stop in true_runs(mask)]
