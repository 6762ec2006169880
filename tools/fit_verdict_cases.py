"""The recordings that fit_verdict.py learns from: real and simulated fetuses, and what passes for one.

nifecgdb, nifeadb, ninfea and Silesia's recordings are left out, so that they can test the result.
The range of the young fetuses was chosen to cover nifecgdb's.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import signal

from fecgbench.datasets.cinc2013 import Cinc2013
from fecgbench.datasets.qtdb import record_paths
from fecgbench.datasets.simulation import donors
from fecgbench.datasets.simulation.known_fetus import fetal_ecg, stretched
from fecgbench.datasets.simulation.removal import Removal, remove_fetus
from fecgbench.datasets.simulation.rhythms import RHYTHMS, BeatTimes, make_rhythm
from fecgbench.datasets.store import database_dir, whole_records
from fecgbench.datasets.subjects import set_a_subject
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.datasets.transplant import Transplant
from fecgbench.dsp.filters import high_pass
from fecgbench.dsp.sampling import WORKING_FS, bridge_gaps, rate_ratio, resample
from fecgbench.io.reading import open_source
from fecgbench.values import Floats

LENGTH = donors.SAMPLES
_SECONDS = (5, 7, 10, 15, 20, 30, 30, 57, 57)
_LEADS = (1, 1, 2, 2, 2, 3, 4)
_RECORDER_FILTERS = ((25, "lowpass"), (40, "lowpass"), (20, "highpass"))
_FILTERED_SHARE = 0.25
_FURTHER_RHYTHMS = ("steady", "steady", "steady", "calm", "calm", "tachycardia", "tachycardia", "chaotic")
_FURTHER_P_WAVES = 6  # For each healthy adult. They are few, and their quiet leads show P waves best.
_NO_BEATS: Floats = np.zeros(0)


class Example(NamedTuple):
    group: str
    subject: str
    leads: Floats
    """At 1 kHz."""
    fetal_beats: Floats = _NO_BEATS
    seconds: tuple[int, ...] = _SECONDS
    """The lengths from which that of the recording is drawn."""


def examples(seed: int) -> Iterator[Example]:
    """Yield each recording as a recorder might give it: a few leads, of any length, and perhaps filtered."""
    for index, source in enumerate((_abdominal, _adults, _simulated)):
        rng = np.random.default_rng([seed, index])
        yield from (_as_recorded(example, rng) for example in source(rng))


def _abdominal(rng: Generator) -> Iterator[Example]:
    """Set A as it is, without its fetus, with a known fetus, and with an impostor."""
    for name in Transplant().names():
        case, subject, removal = Cinc2013().load(name), set_a_subject(name), _removal(name)
        assert case.fetal_beats is not None
        real = bridge_gaps(case.recording.signals)[:, :LENGTH]
        background = bridge_gaps(removal.background)[:, :LENGTH]
        heights = _heights(background)
        yield from [Example("set A", subject, real, case.fetal_beats.astype(float))] * 6
        yield from [Example("set A without its fetus", subject, background)] * 3
        # Noise passes for a heart most easily in a short clip.
        yield from [Example("set A without its fetus", subject, background, seconds=(5, 5, 7, 10))] * 6
        for _ in range(6):
            beats, ecg = _known_fetus(removal.fetal_qrs, rng)
            yield Example("known fetus", subject, background + ecg, beats)
        for _ in range(3):
            beats, ecg = _fetus_in_labour(removal.fetal_qrs, rng)
            yield Example("fetus in labour", subject, background + ecg, beats, seconds=(20, 30, 57, 57))
        for _ in range(2):
            beats, ecg = _young_fetus(removal.fetal_qrs, heights, rng)
            yield Example("young fetus", subject, background + ecg, beats)
        for _ in range(8):
            kind, impostor = _impostor(heights, rng)
            yield Example(kind, subject, background + impostor)
        impostor = _impostor(heights, rng)[1]
        yield Example("fetus and impostor", subject, real + impostor, case.fetal_beats.astype(float))


def _adults(rng: Generator) -> Iterator[Example]:
    """Adults alone, faster, with an impostor, and as mothers."""
    mitdb, ptbdb = database_dir("mitdb"), database_dir("ptbdb")
    patients = [mitdb / name for name in whole_records("mitdb", mitdb)]
    healthy = [ptbdb / name for name in donors.healthy_records(ptbdb)]
    set_a = Transplant().names()
    for path in (*record_paths().values(), *patients, *healthy):
        # The QT Database took some of its records from MIT-BIH, and kept their numbers.
        subject = path.parent.name if path in healthy else path.name.removeprefix("sel")
        for _ in range(3 if path.name.startswith("sel") else 2):
            yield Example("adult", subject, _with_noise(_stretch(path, rng), rng))
        yield Example("fast adult", subject, _with_noise(_stretch(path, rng, rng.uniform(1.2, 1.8)), rng))
        adult = _with_noise(_stretch(path, rng), rng)
        heights = _heights(adult)
        kind, impostor = _impostor(heights, rng)
        yield Example(kind, subject, adult + impostor)
        for _ in range(_FURTHER_P_WAVES if path in healthy else 0):
            clean = _with_noise(_stretch(path, rng), rng)
            kind, impostor = _impostor(_heights(clean), rng, "loose P waves")
            yield Example(kind, subject, clean + impostor)
        qrs = _removal(set_a[rng.integers(len(set_a))]).fetal_qrs[:2]
        if rng.random() < 0.5:
            beats, ecg = _known_fetus(qrs, rng)
            ecg *= _log_uniform(rng, 0.03, 0.6) * heights.mean() / _heights(ecg).mean()
            yield Example("known fetus", subject, adult + ecg, beats)
        else:
            beats, ecg = _young_fetus(qrs, heights, rng)
            yield Example("young fetus", subject, adult + ecg, beats)
        if rng.random() < 0.7:
            other = patients if rng.random() < 0.7 else healthy
            donor = other[rng.integers(len(other))]
            child = (donors.arrhythmic_fetus if other is patients else donors.healthy_fetus)(donor)
            ecg = child.leads * _log_uniform(rng, 0.1, 0.5) * heights / _heights(child.leads)
            yield Example("adult at double speed", subject, adult + ecg, child.beats.astype(float))


def _simulated(rng: Generator) -> Iterator[Example]:
    """Dipole hearts at any rate, and noise without a heart."""
    for index in range(120):
        case = Synthetic(
            seconds=donors.SECONDS,
            seed=int(rng.integers(2**31)),
            ratio=_log_uniform(rng, 0.05, 1.5) if index % 4 else 0,
            snr_db=rng.uniform(10, 40),
            fetal_bpm=rng.uniform(50, 270),
            maternal_bpm=rng.uniform(55, 110 if index % 4 else 160),
        ).load("s01")
        assert case.fetal_beats is not None
        group = "simulated fetus" if index % 4 else "simulated adult"
        yield Example(group, f"simulated {index}", case.recording.signals, case.fetal_beats.astype(float))
    for index in range(60):
        twitches = _train(rng.uniform(0, LENGTH, rng.integers(30, 300)), _wavelet(rng.uniform(3, 9)))
        noise = _noise(rng) + rng.normal(size=(2, 1)) * rng.choice([0, 4, 12]) * twitches
        mother = Synthetic(seconds=donors.SECONDS, seed=index, ratio=0).load("s01").recording.signals[:2]
        yield Example("noise and twitches", f"noise {index}", 3 * noise + (mother if index % 2 else 0))


def _known_fetus(qrs: Floats, rng: Generator) -> tuple[Floats, Floats]:
    """Return the beats and the ECG of a fetus from small and narrow to large and wide, in any rhythm."""
    name = str(rng.choice([*RHYTHMS, *_FURTHER_RHYTHMS]))
    rhythm = make_rhythm(name if name in RHYTHMS else "steady", 2 * LENGTH, rng)
    times = rhythm.beats
    if name == "calm":  # Asleep, or from a simulator that has no variability.
        times = times[0] + np.cumsum(rng.normal(np.diff(times).mean(), rng.uniform(0, 2), len(times)))
    elif name == "tachycardia":  # A re-entrant circuit is nearly as regular as a clock.
        times = np.cumsum(rng.normal(60_000 / rng.uniform(200, 280), rng.uniform(0, 1.5), 400))
    elif name == "chaotic":  # Flutter with changing block, or many ectopic beats.
        times = times[0] + np.cumsum(rng.uniform(270, 620, len(times)))
    pace = _log_uniform(rng, 0.55, 1.4) if name == "steady" else rng.uniform(0.9, 1.1)
    atrial = rhythm.atrial if name in RHYTHMS else times
    rhythm = replace(rhythm, beats=pace * times, atrial=pace * atrial)
    width = _log_uniform(rng, 0.55, 1.3)  # The complex lasts 30 ms in mid-pregnancy and 55 ms at term.
    size = width**1.5 * _log_uniform(rng, 0.6, 2.5)
    return rhythm.beats[1:], size * fetal_ecg(stretched(qrs, width), rhythm, LENGTH, 0.08, 0.12, rng)


def _fetus_in_labour(qrs: Floats, rng: Generator) -> tuple[Floats, Floats]:
    """Return the beats and the ECG of a fetus in a deep deceleration, during which its rate also wavers."""
    time = np.arange(2 * LENGTH)
    dip = np.exp(-0.5 * np.abs((time - rng.uniform(0, LENGTH)) / rng.uniform(6e3, 25e3)) ** rng.uniform(2, 4))
    knots = np.arange(0, 2 * LENGTH, rng.uniform(1000, 3000))
    wavering = np.interp(time, knots, rng.normal(0, rng.uniform(0.5, 2), len(knots))) * (1 + 2 * dip)
    cycles = np.cumsum((1 - dip) * rng.uniform(120, 165) + dip * rng.uniform(60, 100) + wavering) / 60_000
    times = np.searchsorted(cycles, np.arange(1, int(cycles[-1]))).astype(float)
    rhythm = BeatTimes(times, times, np.zeros(len(times), bool))
    return times, _log_uniform(rng, 0.5, 1.5) * fetal_ecg(qrs, rhythm, LENGTH, 0.08, 0.12, rng)


def _young_fetus(qrs: Floats, heights: Floats, rng: Generator) -> tuple[Floats, Floats]:
    """Return the beats and the ECG of a fetus in mid-pregnancy: tiny, narrow, fast and very regular."""
    intervals = 60_000 / rng.uniform(135, 180) + np.cumsum(rng.normal(0, rng.uniform(0.6, 2.5), 200))
    times = np.cumsum(intervals)
    rhythm = BeatTimes(times, times, np.zeros(len(times), bool))
    ecg = fetal_ecg(stretched(qrs, rng.uniform(0.4, 0.7)), rhythm, LENGTH, 0.08, 0.12, rng)
    return times[1:], ecg * _log_uniform(rng, 0.04, 0.25) * heights.mean() / _heights(ecg).mean()


def _impostor(heights: Floats, rng: Generator, name: str = "") -> tuple[str, Floats]:
    """Return the name and the leads of something that recurs, sized against the mother's QRS complex."""
    name = name or str(rng.choice([*_IMPOSTORS, *["loose P waves"] * 2]))  # They are the most like a fetus.
    draw, smallest, largest = _IMPOSTORS[name]
    wave = draw(rng)
    gains = rng.choice([-1, 1], heights.shape) * rng.uniform(0.3, 1, heights.shape)
    return name, _log_uniform(rng, smallest, largest) * heights * gains * wave / np.abs(wave).max()


def _flutter(rng: Generator) -> Floats:
    """A sawtooth of 220 to 350 a minute, with a slow fall and a quick rise."""
    phase = _phase(rng.uniform(220, 350) / 60, rng.uniform(0, 0.025), rng)
    return np.convolve(signal.sawtooth(phase, rng.uniform(0.05, 0.4)), _bell(rng.uniform(1, 10)), "same")


def _loose_p_waves(rng: Generator) -> Floats:
    """Atria that beat apart from the ventricles, as in heart block or atrial tachycardia."""
    cycles = _phase(rng.uniform(60, 190) / 60, rng.uniform(0.003, 0.04), rng) / (2 * np.pi)
    # Each atrium gives a hump, and a lead may see the second with either sign. Both last 60 to 140 ms.
    width_ms = rng.uniform(9, 22)
    humps = np.r_[1, np.zeros(round(width_ms * rng.uniform(0.5, 2.5))), rng.uniform(-1, 1)]
    wave = np.convolve(humps, _bell(width_ms))
    return _train(np.flatnonzero(np.diff(np.floor(cycles))).astype(float), wave)


def _ripple(rng: Generator) -> Floats:
    """A tremor, a pump or a motor: a low tone with some harmonics."""
    phase = _phase(rng.uniform(3, 12), rng.choice([0, rng.uniform(0, 0.03)]), rng)
    fall = rng.uniform(0.5, 2)
    return np.asarray(
        sum(np.sin(k * phase + rng.uniform(0, 7)) / k**fall for k in range(1, rng.integers(3, 7)))
    )


def _tick(rng: Generator) -> Floats:
    """A recorder's clock, which shows as a spike."""
    return _train(np.arange(0, LENGTH, rng.uniform(180, 700)), _wavelet(rng.uniform(1, 3.5)))


# Each with its smallest and largest height, over that of the mother's QRS complex.
_IMPOSTORS: dict[str, tuple[Callable[[Generator], Floats], float, float]] = {
    "flutter": (_flutter, 0.04, 0.4),
    "loose P waves": (_loose_p_waves, 0.04, 0.3),
    "ripple": (_ripple, 0.02, 0.25),
    "tick": (_tick, 0.02, 0.5),
}


def _phase(hertz: float, variability: float, rng: Generator) -> Floats:
    """Return the phase of a cycle whose rate wanders by the share `variability`."""
    knots = np.linspace(0, LENGTH, rng.integers(15, 150))
    rate = 1 + np.interp(np.arange(LENGTH), knots, rng.normal(0, variability, len(knots)))
    return np.asarray(2 * np.pi * (rng.random() + np.cumsum(hertz * rate) / WORKING_FS))


def _bell(width_ms: float) -> Floats:
    return np.asarray(signal.windows.gaussian(2 * round(4 * width_ms) + 3, width_ms))


def _wavelet(width_ms: float) -> Floats:
    curvature = -np.diff(_bell(width_ms), 2)
    return np.asarray(curvature / curvature.max())


def _train(times_ms: Floats, wave: Floats) -> Floats:
    return np.convolve(np.bincount(times_ms.astype(int), minlength=LENGTH), wave, "same")


def _log_uniform(rng: Generator, low: float, high: float) -> float:
    return float(low * (high / low) ** rng.random())


def _heights(leads: Floats) -> Floats:
    """Return the height of the QRS complex in each lead, as a column: the median peak of three seconds."""
    peaks = np.abs(high_pass(leads, 3)).reshape(len(leads), -1, 3 * WORKING_FS).max(axis=2)
    return np.asarray(np.median(peaks, axis=1, keepdims=True))


@cache
def _removal(name: str) -> Removal:
    case = Cinc2013().load(name)
    assert case.fetal_beats is not None
    return remove_fetus(case.recording.signals, case.fetal_beats)


def _stretch(path: Path, rng: Generator, speed: float = 1) -> Floats:
    """Return two leads from a random place in an adult's record, played at `speed`."""
    source = open_source(path.with_suffix(".hea"))
    fs = round(source.fs * speed, -1)
    length = int(fs * donors.SECONDS)
    start = rng.integers(source.length - length)
    leads = source.read(start, start + length)[rng.permutation(len(source.channels))[:2]]
    return resample(bridge_gaps(leads), rate_ratio(fs, WORKING_FS))


def _noise(rng: Generator) -> Floats:
    """Return white or muscle noise with a deviation of one. nstdb's `em` has the trace of a heart."""
    if rng.random() < 0.5:
        return rng.normal(size=(2, LENGTH))
    muscle = donors.recorded_noise(database_dir("nstdb") / "ma", rng)
    return np.asarray(muscle / high_pass(muscle, 3).std())


def _with_noise(leads: Floats, rng: Generator) -> Floats:
    return (
        leads
        if rng.random() < 0.65
        else leads + _log_uniform(rng, 0.003, 0.05) * _heights(leads) * _noise(rng)
    )


def _as_recorded(example: Example, rng: Generator) -> Example:
    length = int(rng.choice(example.seconds)) * WORKING_FS
    start = rng.integers(LENGTH - length + 1)
    leads = example.leads[rng.permutation(len(example.leads))[: rng.choice(_LEADS)], start : start + length]
    if rng.random() < _FILTERED_SHARE:
        cutoff_hz, kind = _RECORDER_FILTERS[rng.integers(len(_RECORDER_FILTERS))]
        leads = signal.sosfiltfilt(
            signal.butter(rng.choice([2, 4]), cutoff_hz, kind, fs=WORKING_FS, output="sos"), leads
        )
    beats = example.fetal_beats - start
    return example._replace(leads=leads, fetal_beats=beats[(beats >= 0) & (beats < length)])
