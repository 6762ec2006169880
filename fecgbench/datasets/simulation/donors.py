"""Adult recordings turned into the parts of an abdominal one: a mother, a fetus and noise."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import ndimage, signal

from fecgbench.datasets.store import whole_records
from fecgbench.dsp.cycles import cut
from fecgbench.dsp.filters import band_pass, high_pass
from fecgbench.dsp.sampling import WORKING_FS, bridge_gaps, rate_ratio, resample
from fecgbench.errors import InputError
from fecgbench.io.beats.annotations import read_annotated_beats
from fecgbench.io.reading import open_source
from fecgbench.io.wfdb_header import read_header
from fecgbench.values import Floats, Indices

SECONDS = 57
SAMPLES = SECONDS * WORKING_FS
SPEED_UP = 2
"""An adult's heart at double speed has a fetal rate and fetal intervals."""
DRIFT_HZ = 1.0
"""Below this is baseline drift, not heart."""

# The paper's two directions, as (angle in the x-y plane, angle towards z).
_PROJECTIONS = np.pi * np.array([[1 / 4, 1 / 4], [1 / 5, 3 / 10]])
_MATERNAL_LEADS, _FETAL_LEADS = ("vx", "vy", "vz"), ("v2", "v4")
_QRS_BAND_HZ = (8.0, 30.0)
_ADULT_QRS_MS = 100
_ADULT_REFRACTORY_MS = 300


class Donor(NamedTuple):
    leads: Floats
    """2 × samples at the working rate, in mV."""
    beats: Indices


def healthy_records(folder: Path) -> list[str]:
    """The PTB records of healthy controls that are long enough to play either part."""
    return [record for record in whole_records("ptbdb", folder) if _is_usable(folder / f"{record}.hea")]


def mother(path: Path) -> Donor:
    """The Frank leads of a PTB record, seen from the paper's two directions. Their drift stays in."""
    frank, _ = _read_leads(path, SECONDS, _MATERNAL_LEADS)
    around, up = _PROJECTIONS.T
    directions = np.stack([np.cos(around) * np.cos(up), np.sin(around) * np.cos(up), np.sin(up)], axis=1)
    return Donor(directions @ frank, clean_beats(frank))


def healthy_fetus(path: Path) -> Donor:
    """V2 and V4 of a PTB record at double speed. PTB has no beat labels, so these are model-labelled."""
    leads, fs = _read_leads(path, SPEED_UP * SECONDS, _FETAL_LEADS)
    return _sped_up(leads, clean_beats(leads), fs)


def arrhythmic_fetus(path: Path) -> Donor:
    """Both leads of a MIT-BIH record at double speed, with its cardiologists' beat labels."""
    leads, fs = _read_leads(path, SPEED_UP * SECONDS)
    return _sped_up(leads, read_annotated_beats(path.with_suffix(".atr"))[0], fs)


def maternal_source(path: Path) -> Floats:
    """Return the samples that `mother` reads."""
    return _read_leads(path, SECONDS, _MATERNAL_LEADS)[0]


def fetal_source(path: Path, is_healthy: bool) -> list[Floats | Indices]:
    """Return the samples that `healthy_fetus` reads, or the samples and labels of `arrhythmic_fetus`."""
    leads, _ = _read_leads(path, SPEED_UP * SECONDS, _FETAL_LEADS if is_healthy else ())
    if is_healthy:
        return [leads]
    beats = read_annotated_beats(path.with_suffix(".atr"))[0]
    return [leads, beats[beats < leads.shape[1]]]


def recorded_noise(path: Path, rng: np.random.Generator) -> Floats:
    """A random stretch of a two-channel noise record, at its own speed."""
    leads, fs = _read_leads(path, SECONDS, position=rng.random())
    noise = resample(leads, rate_ratio(fs, WORKING_FS))
    return np.asarray(noise - noise.mean(axis=1, keepdims=True))


def _read_leads(
    record: Path, seconds: int, names: Sequence[str] = (), position: float = 0
) -> tuple[Floats, float]:
    """A stretch of the named leads, or of all, and their rate. `position` runs from 0 (start) to 1 (end)."""
    source = open_source(record.with_suffix(".hea"))
    channels = {channel.name: channel for channel in source.channels}
    length = round(seconds * source.fs)
    if source.length < length or not set(names) <= set(channels):
        raise InputError(
            f"{record} must hold {seconds} s of {', '.join(names) or 'its leads'}, and does not."
        )
    if names:
        source = source.select([channels[name] for name in names])
    start = round(position * (source.length - length))
    return bridge_gaps(source.read(start, start + length)), source.fs


def _sped_up(leads: Floats, beats: Indices, fs: float) -> Donor:
    ratio = rate_ratio(SPEED_UP * fs, WORKING_FS)
    fast = np.rint(beats * float(ratio)).astype(np.int64)
    # The donor's own drift would otherwise count as part of the fetal waveform.
    return Donor(high_pass(resample(leads, ratio), DRIFT_HZ), fast[fast < SAMPLES])


def _is_usable(path: Path) -> bool:
    header = read_header(path)
    is_healthy = any("Healthy control" in comment for comment in header.comments)
    return is_healthy and (header.frames or 0) >= SPEED_UP * SAMPLES


def clean_beats(leads: Floats) -> Indices:
    """The beats of a clean adult recording at 1 kHz, each on the same peak of its QRS complex."""
    qrs = band_pass(leads, *_QRS_BAND_HZ)
    energy = ndimage.uniform_filter1d((qrs**2).sum(axis=0), _ADULT_QRS_MS)
    # Every two seconds hold a beat, so their median maximum is a QRS complex and not an artefact.
    typical = np.median(np.maximum.reduceat(energy, np.arange(0, len(energy), 2 * WORKING_FS)))
    rough = signal.find_peaks(energy, height=typical / 5, distance=_ADULT_REFRACTORY_MS)[0]
    reach = _ADULT_QRS_MS // 2
    cycles = cut(high_pass(leads, DRIFT_HZ), rough, reach, reach)
    mean = cycles.mean(axis=1)
    axis = mean[:, np.linalg.norm(mean, axis=0).argmax()]
    return np.asarray(rough - reach + np.tensordot(axis, cycles, 1).argmax(axis=1))
