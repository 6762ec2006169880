"""An opened recording, whose samples are read when they are asked for, and the units of its channels."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from numbers import Real

import numpy as np

from fecgbench.errors import InputError, warn
from fecgbench.io.safe_text import one_line
from fecgbench.values import Floats

# An opened recording, whose samples are read when they are asked for.

Fetch = Callable[[Sequence[int], int, int], Sequence[Floats]]

MAX_FILE_CHANNELS = 512
MIN_ECG_HZ = 100
USUAL_RATES_HZ = (125, 128, 200, 250, 256, 360, 400, 500, 512, 1000, 1024, 2000, 2048, 4000, 4096, 5000)
# Some reasons why a channel is not an abdominal lead.
MATERNAL_LEAD, FETAL_LEAD = "chest lead", "scalp or fetal lead"
NO_HEARTBEAT = "no heartbeat in it"  # It is noise, so it may be a lead that is not connected.

_PIECE_VALUES = 1 << 21
_FILTER_REACH = 12  # Samples that the resampling filter looks to either side.
RATE_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Channel:
    """One signal of a recording: an ECG lead, or any other sensor."""

    index: int
    """Its place among the file's signals, from 0."""
    name: str
    unit: str = ""
    samples_per_frame: int = 1
    not_a_lead: str = ""
    """What it is instead, if its format tells."""
    telling_name: str | None = None
    """The part of its name that says what kind of channel it is, if that is not the whole name."""


@dataclass(frozen=True, eq=False)
class Source:
    """An opened recording, from which `read` returns any span of samples. Every format's reader makes one.

    Time is counted in frames. A frame is a table's row, a WFDB frame or an EDF data record, and holds
    `samples_per_frame` samples of each channel. `fs` and `length` are those of the fastest channel.

    Reading changes nothing in a source, so threads can share one. It can be pickled: that of a WFDB or
    EDF file holds just the header, and any other its samples.
    """

    name: str
    channels: tuple[Channel, ...]
    frames: int
    frame_rate: float | None
    """Frames a second, or None if the file does not say."""
    fetch: Fetch
    """`fetch(indices, first, last)` returns those channels in those frames, each at its own rate."""
    no_rate_reason: str = "does not state its sampling rate"
    """Why `frame_rate` is None, worded to follow the name."""
    is_uneven: bool = False
    """Whether its times fit no grid, so that at a given rate its rows are taken as they come."""
    shortfall: str = ""
    """How the file is cut short, if it is."""
    start_s: float | None = None
    """The time of its first sample, if it has a column of times."""

    @property
    def samples_per_frame(self) -> int:
        return max(channel.samples_per_frame for channel in self.channels)

    @property
    def length(self) -> int:
        return self.frames * self.samples_per_frame

    @property
    def fs(self) -> float:
        if self.frame_rate is None:
            raise InputError(
                f"{self.name} {self.no_rate_reason}. Give the sampling rate in Hz with --fs (fs= in Python)."
            )
        return float(f"{self.frame_rate * self.samples_per_frame:.12g}")  # Undoes the division's rounding.

    def select(self, channels: Sequence[Channel]) -> "Source":
        return replace(self, channels=tuple(channels))

    def with_safe_labels(self) -> "Source":
        """Give every channel a name, and make names and units one printable line."""
        return self.select(
            [
                replace(c, name=one_line(c.name) or f"ch{c.index + 1}", unit=one_line(c.unit))
                for c in self.channels
            ]
        )

    def with_rate(self, fs: float | None) -> "Source":
        """Return the same samples at the user's rate, if one is given."""
        if fs is None:
            return self
        check_rate(fs)
        if self.frame_rate is not None and not math.isclose(fs, self.fs, rel_tol=RATE_TOLERANCE):
            warn(f"{self.name} says {self.fs:g} Hz; the given rate of {fs:g} Hz is used instead.")
        if self.frame_rate is None and self.is_uneven:
            warn(
                f"{self.name} {self.no_rate_reason}. Its rows are taken as evenly spaced at {fs:g} Hz. "
                "If any are missing, beat intervals are wrong there, and so is their variability."
            )
        return replace(self, frame_rate=float(fs) / self.samples_per_frame)

    def read(self, start: int, stop: int) -> Floats:
        """Return channels × samples from `start` up to `stop`, at `fs`. A missing sample is NaN."""
        step = self.samples_per_frame
        slowest = min(channel.samples_per_frame for channel in self.channels)
        margin = 0 if slowest == step else math.ceil(_FILTER_REACH / slowest)
        first, last = max(start // step - margin, 0), min(math.ceil(stop / step) + margin, self.frames)
        fetched = self.fetch([channel.index for channel in self.channels], first, last)
        signals = np.empty((len(self.channels), stop - start))
        for row, channel, samples in zip(signals, self.channels, fetched, strict=True):
            finite = np.where(np.isfinite(samples), samples, np.nan)
            raised = _upsampled(finite, Fraction(step, channel.samples_per_frame))
            row[:] = raised[start - first * step : stop - first * step]
        return signals

    def pieces(self) -> Iterator[Floats]:
        """Yield all samples in order, a few megabytes at a time."""
        size = _PIECE_VALUES // len(self.channels)
        for start in range(0, self.length, size):
            yield self.read(start, min(start + size, self.length))


def check_rate(fs: float | None) -> None:
    if fs is not None and not (isinstance(fs, Real) and 0 < fs < math.inf):
        raise InputError(f"The sampling rate is {fs!r}; it must be a positive number of Hz.")


def array_source(
    name: str,
    signals: Floats,
    fs: float | None,
    channel_names: Sequence[str] = (),
    units: Sequence[str] = (),
) -> Source:
    """Make a source of channels × samples that are in memory, or mapped into it. `fs` is in Hz."""
    count = len(signals)
    labels = zip(channel_names or [""] * count, units or [""] * count, strict=True)
    return Source(
        name=name,
        channels=tuple(Channel(index, *label) for index, label in enumerate(labels)),
        frames=signals.shape[1],
        frame_rate=fs,
        fetch=partial(_rows, signals),
    )


def shortfall(name: str, promised: int, held: int, noun: str) -> str:
    """Return the message for a file that holds less than its header states."""
    return f"{name} is truncated: its header promises {promised} {noun}; it holds {held}."


def _rows(signals: Floats, indices: Sequence[int], first: int, last: int) -> list[Floats]:
    return [np.asarray(signals[index, first:last], float) for index in indices]


def _upsampled(samples: Floats, ratio: Fraction) -> Floats:
    if ratio == 1:
        return samples
    from fecgbench.dsp.sampling import resample_with_gaps  # Loads scipy.signal, which takes a second.

    return resample_with_gaps(samples, ratio)


# Labels and units as people write them.

# Narrower than the factor of 1000 between units of time, so a step is plausible in one unit at most.
PLAUSIBLE_HZ = (50, 25_000)

_SECONDS = {
    1.0: r"s|secs?|seconds?",
    1e-3: r"ms|msecs?|millis|millisecs?|milliseconds?",
    1e-6: r"[uµμ]s|[uµμ]secs?|micros|microsecs?|microseconds?",
    1e-9: r"ns|nanoseconds?",
    60.0: r"min|minutes?",
    3600.0: r"hrs|hours?",
}
_MICROVOLTS = {1e6: r"v|volts?", 1e3: r"mv|millivolts?", 1.0: r"[uµμ]v|microvolts?", 1e-3: r"nv"}
_OTHERS = r"%|bpm|mmhg|°c|degc|hh?:mm:ss.*|mm?:ss.*|samples?|counts?|ad[cu]|lsb|a\.?u\.?|nu"
_BRACKETED = re.compile(r"(?P<name>.+?)\s*[(\[](?P<unit>[^()\[\]]+)[)\]]")


def seconds_in(unit: str) -> float | None:
    """Return how many seconds the unit is, or None if it is no unit of time."""
    return _factor(_SECONDS, unit)


def microvolts_in(unit: str) -> float | None:
    """Return how many microvolts the unit is, or None if it is no voltage."""
    return _factor(_MICROVOLTS, unit)


def is_unit(text: str) -> bool:
    return bool(seconds_in(text) or microvolts_in(text) or re.fullmatch(_OTHERS, text, re.IGNORECASE))


def split_label(label: str) -> tuple[str, str]:
    """Return the name and unit in a label such as `AECG1 (uV)` or `time_ms`."""
    if seconds_in(label):
        return label, label
    bracketed = _BRACKETED.fullmatch(label)
    if bracketed and is_unit(bracketed["unit"]):
        return bracketed["name"], bracketed["unit"]
    *stem, ending = re.split(r"[\s_/]+|(?<=[a-z]{2})(?=[A-Z][a-z])", label)
    is_voltage = stem and len(ending) > 1 and microvolts_in(ending)  # `lead V` is not in volts.
    is_minimum = stem and ending.lower() == "min"
    return label, ending if is_voltage or (seconds_in(ending) and not is_minimum) else ""


def plain_words(label: str) -> str:
    """Return a label as lower-case words: `beatTime_ms` gives `beat time ms`."""
    return re.sub(r"[\W\d_]+|(?<=[a-z]{2})(?=[A-Z])", " ", label).lower()


def _factor(spellings: dict[float, str], unit: str) -> float | None:
    return next((size for size, text in spellings.items() if re.fullmatch(text, unit, re.IGNORECASE)), None)
