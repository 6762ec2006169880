"""Seconds of a recording that a built-in method has separated, drawn as strips."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Self

import numpy as np
from matplotlib.axes import Axes

from fecgbench.dsp.sampling import WORKING_FS, bridge_gaps, rate_ratio, resample
from fecgbench.errors import InputError
from fecgbench.methods.paper import proposed
from fecgbench.methods.paper.pipeline import preprocess
from fecgbench.methods.registry import build_params, load_method
from fecgbench.report.style import FETAL_COLOUR, INPUT_COLOUR, MATERNAL_COLOUR, legend_columns
from fecgbench.values import Case, Extraction, Floats, Indices

MethodOption = str | Mapping[str, Any]
"""A method's name, or a mapping with its `name` and some of its parameters."""


@dataclass(frozen=True)
class Variant:
    """A built-in method with its parameters, for a report that extracts for itself as a run would."""

    name: str
    params: Any
    label: str
    """As in a sweep: `proposed`, or `proposed(nonlocal_neighbours=40)`."""

    @classmethod
    def of(cls, option: MethodOption) -> Self:
        """Read a report's option. A misspelt name or parameter is refused here, before anything is run."""
        changes = dict(option) if isinstance(option, Mapping) else {"name": option}
        if "name" not in changes:
            raise InputError(f"The report's method {changes} needs a `name`.")
        name = str(changes.pop("name"))
        settings = ", ".join(f"{key}={value}".lower() for key, value in changes.items())
        return cls(name, build_params(name, changes), f"{name}({settings})" if changes else name)

    def extract(self, signals: Floats, fs: float) -> Extraction:
        """Return what the method itself says. Unlike `fecgbench.extract`, this lends it no verdict."""
        return load_method(self.name, asdict(self.params))(signals, fs)


def gives_verdict(found: Extraction) -> bool:
    """Whether the method judged its own beats."""
    return bool(np.isfinite([*found.confidence, found.fetal_probability]).any())


ROUGH_COLOUR, ROUGH_LABEL = "#B5B5B5", "Lead minus mother"
_EDGE_S = 2.0  # Filters settle within it.
Span = tuple[float, float]
"""From and to, in seconds."""


@dataclass(frozen=True, eq=False)
class Separated:
    """What a method made of some leads, at the working rate."""

    found: Extraction
    lead: Floats
    """The combined lead, filtered as in the paper."""
    rough: Floats
    """That lead less the mother."""


def resampled_leads(case: Case, channels: Sequence[int]) -> Floats:
    """Return the channels, counted from 1, at the working rate and without gaps."""
    leads = bridge_gaps(case.recording.signals[[channel - 1 for channel in channels]])
    return resample(leads, rate_ratio(case.recording.fs, WORKING_FS))


def separated_by(method: Variant, leads: Floats) -> Separated:
    """Run the method on leads × samples at the working rate."""
    found = method.extract(leads, WORKING_FS)
    combined = found.weights @ leads
    lead, rough = preprocess(np.stack([combined, combined - found.maternal_ecg]), proposed.Params()).for_waves
    return Separated(found, lead, rough)


def most_irregular(series: Sequence[Indices], length: int, seconds: float) -> Span:
    """Find the strip in which the RR intervals of some series of beats change most, clear of the ends."""

    def change(start: float) -> int:
        first, last = start * WORKING_FS, (start + seconds) * WORKING_FS
        inside = (beats[(beats > first) & (beats < last)] for beats in series)
        return sum(int(np.abs(np.diff(beats, 2)).sum()) for beats in inside)

    starts = np.arange(_EDGE_S, length / WORKING_FS - seconds - _EDGE_S).tolist()
    start = max(starts, key=change, default=0.0)
    return start, start + seconds


def trace(axes: Axes, samples: Floats, span: Span, colour: str, label: str = "", width: float = 0.7) -> None:
    """Draw a span of one signal that is at the working rate."""
    start, stop = (round(seconds * WORKING_FS) for seconds in span)
    shown = samples[start:stop]
    axes.plot((start + np.arange(len(shown))) / WORKING_FS, shown, color=colour, linewidth=width, label=label)
    axes.set_xlim(span)


def draw_beats(axes: Axes, beats: Indices, span: Span, colour: str, label: str, marker: str = "v") -> None:
    """Mark beats along the top edge, clear of the traces."""
    seconds = beats / WORKING_FS
    seconds = seconds[(seconds >= span[0]) & (seconds <= span[1])]
    axes.margins(y=0.16)
    axes.plot(
        seconds, np.full(len(seconds), 0.96), marker, color=colour, markersize=3, label=label,
        transform=axes.get_xaxis_transform(),
    )  # fmt: skip


def draw_mother(axes: Axes, separated: Separated, span: Span) -> None:
    """Draw the estimated mother over the lead."""
    trace(axes, separated.lead, span, INPUT_COLOUR, "Abdominal lead")
    trace(axes, separated.lead - separated.rough, span, MATERNAL_COLOUR, "Estimated maternal ECG")


def draw_fetus(axes: Axes, separated: Separated, span: Span) -> None:
    """Draw the estimated fetus over what is left of the lead without the mother."""
    trace(axes, separated.rough, span, ROUGH_COLOUR, ROUGH_LABEL)
    trace(axes, separated.found.fetal_ecg, span, FETAL_COLOUR, "Estimated fetal ECG", 0.9)


def label_stack(panels: Sequence[Axes], case: Case) -> None:
    """Add the axis labels and the legend to strips that lie one above the other."""
    for axes in panels:
        axes.set_ylabel(unit(case))
    panels[-1].set_xlabel("Time (s)")
    panels[-1].figure.align_ylabels()
    shared_legend(panels)


def shared_legend(panels: Sequence[Axes]) -> None:
    """Put one legend above the figure, with each label of the panels once."""
    handles = {str(line.get_label()): line for axes in panels for line in axes.get_legend_handles_labels()[0]}
    figure = panels[0].get_figure(root=True)
    assert figure is not None
    figure.legend(handles=list(handles.values()), loc="outside upper center", ncols=legend_columns(handles))


def unit(case: Case) -> str:
    return case.recording.units[0].replace("uV", "µV") if case.recording.units else ""
