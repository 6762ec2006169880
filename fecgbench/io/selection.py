"""Which of a recording's channels are abdominal leads, by all that is known of them."""

from collections.abc import Sequence

from fecgbench.io.channels import MIN_ECG_HZ, reasons_to_leave_out
from fecgbench.io.source import Channel, Source

_OTHER_UNITS = ("bpm", "mmhg", "%", "g", "m/s2", "m/s^2", "deg/s", "degc", "°c", "boolean", "ohm", "kohm")
_MAX_JUDGED_HZ = 100_000


def left_out_by_label(source: Source, channels: Sequence[Channel] | None = None) -> dict[Channel, str]:
    """Going by what the file says: names, units, rates, and what its format is known to hold."""
    channels = source.channels if channels is None else channels
    reasons = {channel: channel.not_a_lead for channel in channels}
    open_ones = [channel for channel in channels if not channel.not_a_lead]
    for channel, why in zip(open_ones, reasons_to_leave_out([c.name for c in open_ones]), strict=True):
        reasons[channel] = _other_sensor(source, channel) or why
    return {channel: why for channel, why in reasons.items() if why}


def left_out(source: Source, fs: float | None = None) -> dict[Channel, str]:
    """Going by the labels and then by the samples, which never rule out every channel.

    `fs` is the rate that the user gives, if any.
    """
    reasons = left_out_by_label(source)
    chosen = [channel for channel in source.channels if channel not in reasons]
    # These would be taken if none were named abdominal, and the one so named may be a breathing belt.
    never = left_out_by_label(source, list(reasons))
    spare = [channel for channel in reasons if channel not in never]
    if not chosen or len(chosen + spare) == 1:
        return reasons
    judged = source.select(chosen + spare)
    fs = fs or (judged.frame_rate and judged.fs)
    if not fs or not MIN_ECG_HZ <= fs <= _MAX_JUDGED_HZ:
        return reasons
    from fecgbench.io.contents import without_ecg  # Loads scipy.signal, which labels alone do not need.

    empty = without_ecg(judged, fs)
    kept = [c for c in chosen if c not in empty] or [c for c in spare if c not in empty] or chosen
    return {c: empty.get(c) or reasons[c] for c in source.channels if c not in kept}


def _other_sensor(source: Source, channel: Channel) -> str:
    if channel.unit.lower() in _OTHER_UNITS:
        return f"measured in {channel.unit}"
    is_slower = channel.samples_per_frame < source.samples_per_frame
    if is_slower and source.frame_rate and source.frame_rate * channel.samples_per_frame < MIN_ECG_HZ:
        return f"sampled below {MIN_ECG_HZ} Hz"
    return ""
