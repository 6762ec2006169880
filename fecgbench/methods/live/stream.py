"""`Stream`: each beat once, soon, and never taken back."""

import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.errors import InputError, SignalWarning
from fecgbench.methods.live.recent import MEMORY_S, Recent, Stretch
from fecgbench.methods.matched.fetus.heart import REFRACTORY_S
from fecgbench.methods.matched.hearts import Found, find_hearts, follow_on
from fecgbench.methods.matched.params import Params
from fecgbench.methods.matched.signal.conditioning import SEARCH_FS, condition
from fecgbench.methods.matched.signal.primitives import middle
from fecgbench.methods.preparation import prepare
from fecgbench.methods.separation import MAX_LEADS
from fecgbench.methods.validation import checked_rate
from fecgbench.values import Floats, Indices

_WAIT_S = 0.4  # A beat is final once the next is due. A longer wait keeps a few more odd beats.
_DRIFT_S = 0.1  # How far a beat may move from one look to the next, and still not be lost between them.
_THOROUGH_EVERY = 4  # Looks. Searching for a heart or a new shape costs several times as much as following.
_SILENCE_S = 3.0  # With no trusted beat for this long, the fetus is not being followed.
_PLAIN, _SHORT_MEMORY_S = 20.0, 16  # Beats that show by this many nats need less of the past.
_STEADY_BELOW = 0.04  # Of the moves. Rare beats of another shape are only learnt from a long memory.
_TRUSTED, _GUESSED = 0.5, 0.45  # A beat is never taken back, so a best guess must not pass for more.
_PARAMS = Params(twins=False)


@dataclass(frozen=True, eq=False)
class Update:
    """The beats that have become final, counted from the stream's first sample."""

    fetal_beats: Indices
    confidence: Floats
    """From 0 to 1, for each fetal beat."""
    maternal_beats: Indices
    fetal_detected: bool
    """Whether a fetus is being followed now. If not, `fetal_beats` is only a best guess."""


class Stream:
    """Finds the beats in samples as they arrive. Research software, not a medical device.

    Once for each second of signal it looks at the latest samples, starting from what it found the
    last time. The beats therefore do not depend on how the samples were cut into pushes.
    """

    def __init__(self, fs: float, channels: int = 2) -> None:
        if channels not in range(1, MAX_LEADS + 1) or np.asarray(channels).dtype.kind not in "iu":
            raise InputError(f"channels is {channels!r}; it must be a whole number from 1 to {MAX_LEADS}.")
        self._fs: float = checked_rate(fs)
        self._channels: int = int(channels)
        self._recent = Recent(self._fs, self._channels)
        self._last: tuple[Found, int] | None = None
        self._fetal, self._maternal = _Ledger(self._fs), _Ledger(self._fs)
        self._looks = 0
        self._plain_until = 0.0
        self._is_following = self._is_closed = False

    def push(self, samples: ArrayLike) -> Update:
        """Take channels × any number of samples, in any one unit. NaN is a missing sample."""
        if self._is_closed:
            raise InputError("The stream is closed. Make a new Stream for more samples.")
        for stretch in self._recent.extend(self._checked(samples)):
            self._look(stretch, _WAIT_S)
        return self._update()

    def close(self) -> Update:
        """The beats that were still waiting for the samples after them."""
        if not self._is_closed:
            self._is_closed = True
            self._look(self._recent.flush(), 0.0)
        return self._update()

    def _checked(self, samples: ArrayLike) -> Floats:
        wanted = f"give {self._channels} channels × any number of samples"
        try:
            array: np.ma.MaskedArray[Any, Any] = np.ma.asanyarray(samples)
        except ValueError as error:
            raise InputError(f"The channels are not of equal length; {wanted}.") from error
        if array.dtype.kind not in "iuf":
            raise InputError(f"The samples hold {array.dtype.name} values; they must be real numbers.")
        if array.ndim < 2 and (self._channels == 1 or array.size in (0, self._channels)):
            array = array.reshape(self._channels, -1)
        if array.ndim != 2 or len(array) != self._channels:
            raise InputError(f"The samples have shape {array.shape}; {wanted}.")
        floats: Floats = np.ma.filled(array.astype(float), np.nan)
        if np.isinf(floats).any():
            raise InputError("The samples hold infinite values; mark a missing sample with NaN.")
        return floats

    def _look(self, stretch: Stretch | None, wait_s: float) -> None:
        if stretch and stretch.stop < self._plain_until:
            stretch = stretch.latest(_SHORT_MEMORY_S)
        found = self._hearts(stretch) if stretch else None
        if stretch is None or found is None:
            self._last, self._is_following = None, False
            return
        self._last = found, stretch.start
        fetal, maternal = (
            stretch.samples_at(at / SEARCH_FS) for at in (found.fetus.positions, found.maternal)
        )
        confidence = found.verdict.confidence * stretch.is_usable(fetal)
        confidence *= 1 if found.verdict.fetal_detected else _GUESSED
        final = stretch.stop - wait_s * self._fs
        self._fetal.enter(fetal, confidence, stretch, final)
        self._maternal.enter(maternal, np.ones(len(maternal)), stretch, final)
        latest = confidence[fetal > stretch.stop - _SILENCE_S * self._fs]
        self._is_following = found.verdict.fetal_detected and bool((latest >= _TRUSTED).any())
        if self._is_following:
            is_plain = middle(found.fetus.log_ratios) > _PLAIN and found.fetus.odd_share < _STEADY_BELOW
            self._plain_until = is_plain * (stretch.stop + MEMORY_S * self._fs)

    def _hearts(self, stretch: Stretch) -> Found | None:
        with warnings.catch_warnings(
            action="ignore", category=SignalWarning
        ):  # Each would come every second.
            try:
                leads = condition(prepare(stretch.signals, self._fs).leads)
            except InputError:  # Too few of its samples are left.
                return None
            self._looks += 1
            is_thorough, options = self._looks % _THOROUGH_EVERY == 0, []
            params = replace(_PARAMS, other_shapes=is_thorough)
            if self._last:
                before, start = self._last
                shift = (start - stretch.start) * SEARCH_FS / self._fs
                options.append(follow_on(leads, params, before.maternal + shift, before.fetus.moved(shift)))
            if not options or (is_thorough and not self._is_following):
                options.append(find_hearts(leads, _PARAMS))
        return max(options, key=lambda found: (found.verdict.fetal_detected, found.fetus.margin))

    def _update(self) -> Update:
        beats, confidence = self._fetal.hand_over()
        return Update(beats, confidence, self._maternal.hand_over()[0], self._is_following)


class _Ledger:
    """One heart's final beats, until they are handed over."""

    def __init__(self, fs: float) -> None:
        self._fs = fs
        self._open_from = -np.inf
        self._beats: list[int] = []
        self._confidence: list[float] = []

    def enter(self, beats: Indices, confidence: Floats, stretch: Stretch, final: float) -> None:
        is_new = (beats > self._open_from) & (beats <= final) & stretch.is_usable(beats)
        self._beats += beats[is_new].tolist()
        self._confidence += confidence[is_new].tolist()
        after_last = beats[is_new].max(initial=-1) + is_new.any() * REFRACTORY_S * self._fs
        self._open_from = max(self._open_from, final - _DRIFT_S * self._fs, after_last)

    def hand_over(self) -> tuple[Indices, Floats]:
        given = np.array(self._beats, np.int64), np.array(self._confidence, float)
        self._beats, self._confidence = [], []
        return given
