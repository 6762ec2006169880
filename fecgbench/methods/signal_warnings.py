"""Kinds of `SignalWarning` that a caller may want to collect instead of printing."""

from fecgbench.errors import SignalWarning

_MOST_TIMES = 5


class ArtefactWarning(SignalWarning):
    """A fault of some channels was mended before the method saw them."""

    def __init__(self, what: str, channels: tuple[int, ...], times_s: tuple[float, ...] = ()) -> None:
        """`channels` count from zero. A fault that lasts throughout has no `times_s`."""
        super().__init__(what, channels, times_s)
        self.what, self.channels, self.times_s = what, channels, times_s

    def __str__(self) -> str:
        numbers = ", ".join(str(channel + 1) for channel in self.channels)
        times = ", ".join(f"{time_s:.1f}" for time_s in self.times_s[:_MOST_TIMES])
        more = len(self.times_s) - _MOST_TIMES
        when = (f" at {times} s" if times else "") + (f" and {more} more times" if more > 0 else "")
        noun = "channels" if len(self.channels) > 1 else "channel"
        return f"Mended {self.what} in {noun} {numbers}{when}."


class WhichHeartWarning(SignalWarning):
    """The leads do not show which heart is the mother's, so the fetal beats may be hers."""
