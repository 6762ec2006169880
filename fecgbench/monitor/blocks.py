"""Analyse a long recording in overlapping blocks."""

import pickle
import uuid
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Generic, TypeVar

import numpy as np

from fecgbench.analysis.rhythm import MAX_RR_MS, MIN_CONFIDENCE
from fecgbench.dsp.cycles import cut, median_cycle, rebuild
from fecgbench.dsp.filters import band_pass, high_pass
from fecgbench.dsp.sampling import bridge_gaps, true_runs
from fecgbench.errors import InputError, SignalWarning
from fecgbench.methods.extraction import RULE_OUT_S
from fecgbench.methods.faults import WINDOW_S, Faults
from fecgbench.methods.preparation import MIN_SECONDS
from fecgbench.methods.repairs import mend
from fecgbench.methods.separation import ArtefactWarning, WhichHeartWarning
from fecgbench.monitor.cores import Cores
from fecgbench.monitor.messages import Note
from fecgbench.monitor.method import Method, with_given_beats
from fecgbench.monitor.opening import UsableLeads
from fecgbench.monitor.waves import BlockWaves, measure_block
from fecgbench.processes import caught_warnings
from fecgbench.values import Extraction, Floats, Indices, Mask

# The plan of overlapping blocks. A new block starts each minute, and where a channel is lost or returns.

BLOCK_S = 60  # The methods are made for a minute, and a fetus seldom turns faster.
_OVERLAP_S = 4  # To either side, so that no beat is taken from near a block's end.
_MIN_CONTEXT_S = 30  # A short stretch borrows enough beats from its neighbours to learn their shapes.
_OUTAGE_S = 3  # A shorter fault is bridged within a block.
_MIN_RETURN_S = 10  # A channel that returns for less is not worth a block, if another holds on.


@dataclass(frozen=True)
class Block:
    rows: tuple[int, ...]
    """The channels that it uses."""
    start: int
    stop: int
    """Its own samples, which no other block has."""
    read_start: int
    read_stop: int
    """With the overlap."""

    def within(self, beats: Indices) -> Indices:
        """Return the beats in the samples that it reads, counted from the first of those."""
        return beats[(beats >= self.read_start) & (beats < self.read_stop)] - self.read_start


def plan_blocks(faults: Faults, length: int) -> list[Block]:
    present = _present(faults.good)
    changes = np.flatnonzero((present[:, 1:] != present[:, :-1]).any(axis=0)) + 1
    blocks = []
    for first, last in pairwise([0, *changes.tolist(), present.shape[1]]):
        rows = tuple(np.flatnonzero(present[:, first]).tolist())
        if not rows:
            continue
        room = _room(np.logical_and.reduce(present[list(rows)]), first, length / faults.window)
        count = max(round((last - first) / _window_count(BLOCK_S)), 1)
        for own in pairwise(np.linspace(first, last, count + 1).round().astype(int).tolist()):
            bounds = (min(edge * faults.window, length) for edge in (*own, *_context(own, room)))
            blocks.append(Block(rows, *bounds))
    return blocks


def _window_count(seconds: float) -> int:
    return round(seconds / WINDOW_S)


def _present(good: Mask) -> Mask:
    """Return channels × windows: where each channel is in use, which a short fault does not end."""
    bridged = np.array([~_long_runs(~row, _OUTAGE_S) for row in good])
    for row, usable in zip(bridged, good, strict=True):
        for start, stop in true_runs(row):
            row[start:stop] = usable[start:stop].sum() >= max(_window_count(MIN_SECONDS), (stop - start) / 2)
    steady = np.array([_long_runs(row, _MIN_RETURN_S) for row in bridged])
    return np.where(steady.any(axis=0), steady, bridged)


def _long_runs(mask: Mask, seconds: float) -> Mask:
    kept = np.zeros_like(mask)
    for start, stop in true_runs(mask):
        kept[start:stop] = stop - start >= _window_count(seconds)
    return kept


def _room(available: Mask, window: int, end: float) -> tuple[int, int]:
    """Return how far a block at this window can reach: while all its channels last, if that is long enough.

    The recording's `end` may lie within its last window.
    """
    start, stop = next(run for run in true_runs(available) if run[0] <= window < run[1])
    return (start, stop) if min(stop, end) - start >= _window_count(MIN_SECONDS) else (0, len(available))


def _context(own: tuple[int, int], room: tuple[int, int]) -> tuple[int, int]:
    wanted = _window_count(_MIN_CONTEXT_S)
    margin = max(_window_count(_OVERLAP_S), (wanted - (own[1] - own[0])) // 2)
    start = max(min(own[0] - margin, room[1] - wanted), room[0])
    return start, min(max(own[1] + margin, start + wanted), room[1])


# Temporary files for the blocks' waves and averages, because a day of them does not fit in memory.

Value = TypeVar("Value")
_SAMPLE = np.dtype(np.float32)


@dataclass(frozen=True)
class StoredWave:
    path: Path
    start: int
    """The sample of the recording at which it starts."""

    def read(self, start: int, stop: int) -> Floats:
        return np.fromfile(self.path, _SAMPLE, stop - start, offset=(start - self.start) * _SAMPLE.itemsize)


@dataclass(frozen=True)
class Stored(Generic[Value]):
    path: Path

    def load(self) -> Value:
        value: Value = pickle.loads(self.path.read_bytes())
        return value


@dataclass(frozen=True)
class ScratchFolder:
    folder: Path
    """Private to one analysis, and removed after it."""

    def put(self, value: Value) -> Stored[Value]:
        return Stored(self._write(pickle.dumps(value)))

    def put_wave(self, wave: Floats, start: int) -> StoredWave:
        return StoredWave(self._write(wave.astype(_SAMPLE).tobytes()), start)

    def _write(self, content: bytes) -> Path:
        path = self.folder / uuid.uuid4().hex
        path.write_bytes(content)
        return path


# One block: a method's result, kept only where the signal is usable.

_QRS_REACH_S = 0.15
_QRS_BAND_HZ = (8, 30)  # Either heart's QRS, without wander or mains.
_MIN_MATERNAL_LIKENESS = 0.7  # Real complexes are nearly alike; peaks picked from noise share only the peak.
_SHAPE_REACH_S, _SHAPE_FS = 0.08, 200
_WANDER_HZ = 1
_MAX_MARKED_SHARE = 0.25  # With more of them left out, the right beats may seem to be no fetus's.
_FEWEST_IN_A_ROW = 4  # Fewer between two silences are stray peaks, not a heart.


@dataclass(frozen=True, eq=False)
class BlockSignals:
    block: Block
    signals: Floats
    """With the overlap, and NaN where a channel is unusable."""
    chest: Floats | None
    fs: float
    window: int
    """The samples in each of the windows in which faults are judged."""
    fetal_beats: Indices | None
    """The user's own, if any are given, counted from the first of these samples."""
    known: Indices | None = None
    """Fetal beats in the overlap that a neighbour found, counted from the first of these samples."""
    confidence: Floats | None = None
    """In each of `fetal_beats`."""
    marked_share: float = 0
    """The share of its time that the user has marked as unreadable or doubtful."""


@dataclass(frozen=True, eq=False)
class HeartInBlock:
    beats: Indices
    """They count from the recording's start, and reach into the overlap."""
    confidence: Floats
    covered: Mask
    """For each of the block's own windows, whether the heart was found in it."""
    wave: StoredWave


@dataclass(frozen=True, eq=False)
class FetusInBlock(HeartInBlock):
    shape: Floats
    """Its QRS complex in each of the block's channels, by which a twin is known again."""
    measured: Stored[BlockWaves] | None


@dataclass(frozen=True, eq=False)
class BlockAnalysis:
    block: Block
    usable: Mask
    """For each of the block's own windows."""
    weights: Floats
    """For the block's channels, with unit length. All waves belong to this sum."""
    mother: HeartInBlock
    fetuses: tuple[FetusInBlock, ...]
    """None, one or two; the clearer first."""
    without_mother: StoredWave
    fetal_probability: float
    cannot_tell: bool
    is_short: bool
    """Whether it has too little signal to show that there is no fetus."""
    hearts_unsure: bool
    notes: list[Note]


@dataclass(frozen=True)
class Refusal:
    block: Block
    notes: list[Note]
    """The method's reason, or none if too little of the block was left to ask it."""


def read_block(leads: UsableLeads, block: Block) -> BlockSignals:
    """Read a block's samples, and drop the channels that turn out to hold too little in it."""
    source, faults = leads.source, leads.faults
    signals = source.select([source.channels[row] for row in block.rows]).read(
        block.read_start, block.read_stop
    )
    first, last = block.read_start // faults.window, -(-block.read_stop // faults.window)
    for lead, kinds in zip(signals, faults.kinds[list(block.rows), first:last], strict=True):
        for start, stop in true_runs(kinds > 0):
            lead[start * faults.window : stop * faults.window] = np.nan
    live = (np.isfinite(signals).sum(axis=1) >= MIN_SECONDS * source.fs) & (
        np.fmax.reduce(signals, axis=1) > np.fmin.reduce(signals, axis=1)
    )
    rows = tuple(np.array(block.rows)[live].tolist())
    chest = None if leads.chest is None else leads.chest.read(block.read_start, block.read_stop)[0]
    read = BlockSignals(replace(block, rows=rows), signals[live], chest, source.fs, faults.window, None)
    if leads.given is None:
        return read
    own = slice(*np.searchsorted(leads.given.samples, [block.read_start, block.read_stop]))
    beats = leads.given.samples[own] - block.read_start
    edges = np.arange(first, last + 1) * faults.window
    marked_share = float(leads.given.touches_a_stretch(edges[:-1], edges[1:], source.fs).mean())
    return replace(read, fetal_beats=beats, confidence=leads.given.confidence[own], marked_share=marked_share)


def analyse_block(method: Method, scratch: ScratchFolder, given: BlockSignals) -> BlockAnalysis | Refusal:
    """Give one block to the method. Its warnings and its refusal come back as notes."""
    if not given.block.rows:
        return Refusal(given.block, [])
    try:
        with caught_warnings(SignalWarning) as caught:
            found = method.extract(given.signals, given.fs, given.chest, given.known)
            if given.fetal_beats is not None and given.confidence is not None:
                whole = given.marked_share <= _MAX_MARKED_SHARE
                found = with_given_beats(found, given.fetal_beats, given.signals, given.fs, whole)
                found = replace(found, confidence=given.confidence)
    except InputError as error:
        return Refusal(given.block, [_note(error, given)])
    return _kept_where_usable(_unit_weights(found), given, scratch, caught)


def _note(raised: Exception, given: BlockSignals) -> Note:
    block, fs = given.block, given.fs
    span_s = block.start / fs, block.stop / fs
    if not isinstance(raised, ArtefactWarning):
        return Note(str(raised), span_s)
    times_s = tuple(block.read_start / fs + time_s for time_s in raised.times_s)
    return Note(raised.what, span_s, tuple(block.rows[channel] for channel in raised.channels), times_s)


def _as_analysed(given: BlockSignals, caught: Sequence[SignalWarning]) -> Floats:
    """Return the leads as the method saw them, with gaps bridged and artefacts repaired."""
    leads = bridge_gaps(given.signals)
    if any(isinstance(warning, ArtefactWarning) for warning in caught):
        with caught_warnings(SignalWarning):
            mend(leads, given.fs, np.arange(len(leads)))
    return leads


def _unit_weights(found: Extraction) -> Extraction:
    norm = float(np.linalg.norm(found.weights) or 1)
    return replace(
        found,
        weights=found.weights / norm,
        fetal_ecg=found.fetal_ecg / norm,
        maternal_ecg=found.maternal_ecg / norm,
    )


def _kept_where_usable(
    found: Extraction, given: BlockSignals, scratch: ScratchFolder, caught: Sequence[SignalWarning]
) -> BlockAnalysis:
    block, fs = given.block, given.fs
    leads = _as_analysed(given, caught)
    qrs_band = band_pass(leads, *_QRS_BAND_HZ, fs=fs, order=4)
    own = slice(block.start - block.read_start, block.stop - block.read_start)
    usable = np.repeat(_windows(np.logical_or.reduce(np.isfinite(given.signals)), given.window), given.window)
    usable = usable[: leads.shape[1]]
    has_mother = _look_alike(qrs_band, fs, found.maternal_beats[usable[found.maternal_beats]])
    if has_mother:  # Her heart does not stop: where it seems to, the electrodes have lost her.
        usable = _without_silences(usable, found.maternal_beats, fs)
    recorded = np.where(np.isnan(given.signals), np.nan, leads)
    rest = found.weights @ leads - (found.maternal_ecg if has_mother else 0)

    def stored(wave: Floats, present: Mask) -> StoredWave:
        return scratch.put_wave(np.where(present, wave, np.nan), block.read_start)

    def heart(beats: Indices, confidence: Floats, wave: Floats, present: Mask) -> HeartInBlock:
        kept, covered = present[beats], _windows(present[own], given.window)
        return HeartInBlock(block.read_start + beats[kept], confidence[kept], covered, stored(wave, present))

    def fetus(seen: Extraction) -> FetusInBlock:
        present = _without_silences(usable, seen.fetal_beats, fs)
        measured = measure_block(recorded, fs, seen, block.read_start / fs, own, rows=block.rows)
        return FetusInBlock(
            **vars(heart(seen.fetal_beats, seen.confidence, seen.fetal_ecg, present)),
            shape=_shape(qrs_band, fs, seen.fetal_beats),
            measured=scratch.put(measured) if measured else None,
        )

    fetuses = [fetus(seen) for seen in _each_fetus(found, rest, fs)]
    sure = np.ones(len(found.maternal_beats))
    return BlockAnalysis(
        block=block,
        usable=_windows(usable[own], given.window),
        weights=found.weights,
        mother=heart(found.maternal_beats, sure, found.maternal_ecg, usable & has_mother),
        fetuses=tuple(fetus for fetus in fetuses if len(fetus.beats)),
        without_mother=stored(rest - rest.mean(), usable),
        fetal_probability=found.fetal_probability,
        cannot_tell=found.cannot_tell,
        is_short=bool(np.isfinite(given.signals).any(axis=0).sum() < RULE_OUT_S * fs),
        hearts_unsure=any(isinstance(warning, WhichHeartWarning) for warning in caught),
        notes=[_note(warning, given) for warning in caught],
    )


def _each_fetus(found: Extraction, rest: Floats, fs: float) -> list[Extraction]:
    """Return a result for each fetus. A method gives no wave for a twin, so it gets its average beat."""
    if not (found.fetal_detected and len(found.fetal_beats)):
        return []
    if not len(found.twin_beats):
        return [found]
    left = high_pass(rest - found.fetal_ecg, _WANDER_HZ, fs)
    twin = replace(
        found,
        fetal_beats=found.twin_beats,
        confidence=found.twin_confidence,
        fetal_ecg=rebuild(left, found.twin_beats, lambda c: np.broadcast_to(median_cycle(c), c.shape).copy()),
        twin_beats=found.fetal_beats,
        twin_confidence=found.confidence,
    )
    return [found, twin]


def _windows(samples: Mask, window: int) -> Mask:
    """Return whether any sample of each window is set."""
    return np.asarray(np.logical_or.reduceat(samples, np.arange(0, len(samples), window)))


def _without_silences(usable: Mask, beats: Indices, fs: float) -> Mask:
    """Return `usable` without the spans in which a heart gives no beats for longer than any interval."""
    between, kept, reach = usable.copy(), usable.copy(), round(_QRS_REACH_S * fs)
    series = np.cumsum(np.diff(beats, prepend=0) > MAX_RR_MS * fs / 1000)
    beats = beats[np.bincount(series)[series] >= _FEWEST_IN_A_ROW]
    between[beats] = False
    for start, stop in true_runs(between):
        if stop - start > MAX_RR_MS * fs / 1000:
            first = start + reach if start - 1 in beats else start
            kept[first : stop - reach if stop in beats else stop] = False
    return kept


def _shape(qrs_band: Floats, fs: float, beats: Indices) -> Floats:
    reach, stride = round(_SHAPE_REACH_S * fs), max(round(fs / _SHAPE_FS), 1)
    shape = median_cycle(cut(qrs_band, beats, reach, reach)[..., ::stride])
    return np.asarray(shape / np.abs(qrs_band[:, ::stride]).mean(axis=1, keepdims=True), np.float32)


def _look_alike(qrs_band: Floats, fs: float, beats: Indices) -> bool:
    """A tracker finds a mother in noise too. Her beats are real if, in some lead, they look alike."""
    if len(beats) < 3:
        return False
    reach = round(_QRS_REACH_S * fs)
    shapes = _unit_length(cut(qrs_band, beats, reach, reach))  # Or one artefact would outweigh all the beats.
    likeness = (shapes * _unit_length(shapes.sum(axis=1, keepdims=True) - shapes)).sum(axis=2)
    return bool(np.median(likeness, axis=1).max() > _MIN_MATERNAL_LIKENESS)


def _unit_length(cycles: Floats) -> Floats:
    norms = np.linalg.norm(cycles, axis=-1, keepdims=True)
    return np.asarray(cycles / np.where(norms > 0, norms, 1))


# Analysing every block: each by itself, and then those without a fetus from their neighbours' beats.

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
    renewed = list(range(len(blocks))) if method.can_resume and leads.given is None else []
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
