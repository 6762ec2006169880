"""What the network reads, and the examples on which it is trained."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy import ndimage, signal

from fecgbench.dsp.filters import high_pass, remove_interference
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.errors import InputError
from fecgbench.methods.preparation import working_leads
from fecgbench.values import Case, Floats, Indices, Mask

# What the network reads: filtered leads at a low rate, on a scale that follows their local size.

INPUT_STEP_MS = 4
OUTPUT_STEP_MS = 8
_BASELINE_HZ = 5
_SCALE_MS = 2000  # Holds a few beats of both hearts.


def filtered(signals: Floats, fs: float) -> tuple[Floats, Fraction]:
    """The leads at the working rate, each of a typical size of one, and the ratio of that rate to `fs`."""
    prepared = working_leads(signals, fs)
    leads = high_pass(remove_interference(prepared.leads), _BASELINE_HZ)
    return (leads / (np.abs(leads).mean(axis=1, keepdims=True) + 1e-12)).astype(np.float32), prepared.ratio


def compressed(leads: Floats) -> Floats:
    """Linear for small waves and logarithmic for tall ones, so that a faint fetus shows beside its mother."""
    sizes = ndimage.uniform_filter1d(np.abs(leads), _SCALE_MS // INPUT_STEP_MS)
    return np.asarray(np.arcsinh(leads / (np.abs(sizes) + 1e-3)), dtype=np.float32)


# Training examples: short stretches of labelled cases, varied at random.

EXAMPLE_MS = 4096
_MOST_STRETCH = 1.2  # Time is stretched or squeezed up to this much, which varies rates and wave widths.
_TARGET_SD_MS = 16
_MIXED_SHARE, _MIXING_SD = 0.5, 0.5  # A sum of leads is a lead that other electrodes would have given.
_NOISY_SHARE, _MOST_NOISE = 0.25, 0.5
_WITHOUT_FETUS_EVERY = 4


@dataclass(frozen=True, eq=False)
class TrainingCase:
    """A case at the working rate."""

    leads: Floats
    target: Floats
    """Rises to 1 at each fetal beat."""
    labelled: Mask
    simulated: bool


def training_cases(cases: Sequence[Case]) -> list[TrainingCase]:
    """One for each labelled case. Some simulated cases give a second, without their fetus."""
    sources = []
    for index, case in enumerate(cases):
        if case.fetal_beats is None:
            continue
        sources.append(_training_case(case, case.recording.signals, case.fetal_beats))
        if case.fetal_ecg is not None and index % _WITHOUT_FETUS_EVERY == 0:
            sources.append(
                _training_case(case, case.recording.signals - case.fetal_ecg, case.fetal_beats[:0])
            )
    if not sources:
        raise InputError(
            f"unet needs cases with labelled fetal beats; none of the {len(cases)} given has any."
        )
    return sources


def draw(source: TrainingCase, count: int, rng: np.random.Generator) -> tuple[Floats, Floats, Mask]:
    """`count` leads of one stretch as the network reads them, its target, and where that is known."""
    channels, length = source.leads.shape
    offsets = np.arange(0, EXAMPLE_MS, INPUT_STEP_MS) * _MOST_STRETCH ** rng.uniform(-1, 1)
    samples = (rng.integers(max(1, length - int(offsets[-1]))) + offsets).astype(int).clip(max=length - 1)

    mixing = np.eye(channels)[np.resize(rng.permutation(channels), count)]
    if rng.random() < _MIXED_SHARE:
        mixing += rng.normal(0, _MIXING_SD, mixing.shape)
    mixing *= rng.choice([-1, 1], (count, 1)) / np.linalg.norm(mixing, axis=1, keepdims=True)
    leads = mixing @ source.leads[:, samples]
    if rng.random() < _NOISY_SHARE:
        noise = signal.lfilter([1], [1, -rng.uniform(0, 0.8)], rng.normal(size=leads.shape))
        leads += rng.uniform(0, _MOST_NOISE) * noise / noise.std()
    outputs = samples[:: OUTPUT_STEP_MS // INPUT_STEP_MS]
    return compressed(leads), source.target[outputs], source.labelled[outputs]


def _training_case(case: Case, signals: Floats, beats: Indices) -> TrainingCase:
    leads, ratio = filtered(signals, case.recording.fs)
    samples = np.arange(leads.shape[1])
    marks = np.concatenate([[-np.inf], np.sort(beats) * float(ratio), [np.inf]])
    after = np.searchsorted(marks, samples)
    distances = np.minimum(marks[after] - samples, samples - marks[after - 1])
    labelled = np.ones(len(samples), bool)
    for start_s, stop_s in case.unlabelled_s:
        labelled[(samples >= start_s * WORKING_FS) & (samples <= stop_s * WORKING_FS)] = False
    target = np.exp(-0.5 * np.minimum(distances / _TARGET_SD_MS, 6) ** 2).astype(np.float32)
    return TrainingCase(leads, target, labelled, simulated=case.fetal_ecg is not None)
