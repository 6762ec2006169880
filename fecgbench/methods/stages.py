"""Any canceller of the mother with any detector of the fetus, each built in or a user's function.

Every canceller gets the paper's cleaned leads. With the paper's detector, it stands wherever the paper's
pipeline cancels. Any other detector gets each lead's residual. docs/stages.md shows how to use them.
"""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from fecgbench.dsp.cycles import align_beats, paste_median_cycle
from fecgbench.dsp.sampling import WORKING_FS, bridge_gaps, rate_ratio, resample
from fecgbench.errors import InputError
from fecgbench.methods.matched import hearts
from fecgbench.methods.own import checked_result
from fecgbench.methods.paper import proposed
from fecgbench.methods.paper.pipeline import (
    BeatParams,
    Pipeline,
    ShrinkageParams,
    optimal_shrinkage,
    preprocess,
)
from fecgbench.methods.peers import steps as peers
from fecgbench.methods.preparation import checked_rate, checked_signals, live_channels, working_leads
from fecgbench.methods.reduction import reducing_weights
from fecgbench.methods.registry import (
    CANCELLERS,
    DETECTORS,
    PAPER_DETECTOR,
    PAPER_METHOD,
    STAGE_INPUTS,
    build_params,
    default_params,
    method_object,
)
from fecgbench.methods.separation import MAX_LEADS, Separation
from fecgbench.methods.sharing import narrowed, shared
from fecgbench.values import Floats, Indices

Stage = str | Callable[..., Any]
"""The name of a built-in stage, or a user's function of the samples, their rate and the maternal beats."""
Settings = Mapping[str, Any]

_VARANINI = "varanini"
_ONLY_IN_PIPELINE = ("second_pass", "nonlocal_neighbours")  # Steps that follow the paper's detector.
# What the peers and `matched` set outside their detectors.
_OUTSIDE_DETECTORS = ("baseline_hz", "rank", "median_beat", "mother_varies", "refit_mother", "twins")
_TRACKER_SETTINGS = ("fetal_bpm", "curve_penalty", "rhythm_penalty")
_QRS_HALF_WIDTH_MS = 50


@dataclass(frozen=True, eq=False)
class Cancellation:
    """Leads without the mother, at the caller's rate and in the caller's unit."""

    residuals: Floats
    """Channels × samples. Gaps are bridged, and a channel that is flat or missing throughout is zero."""
    maternal_beats: Indices
    """The mother's beats as sample indices, counted from 0."""


def cancel_mother(
    signals: ArrayLike, fs: float, canceller: Stage = PAPER_METHOD, params: Settings | None = None
) -> Cancellation:
    """Clean abdominal leads, find the mother's beats, and cancel her ECG in each lead.

    The cleaning and the beats are those of the paper's method, whichever canceller is chosen.

    Args:
        signals: channels × samples, or one channel, in any unit. NaN is a missing sample.
        fs: the sampling rate in Hz.
        canceller: a method's name, such as "ts_c", or a function `cancel(lead, fs, maternal_beats)`
            that returns the lead's residual. The function gets one cleaned lead at a time, at 1 kHz and
            scaled to a typical size of one.
        params: values for some parameters of the cleaning or of the canceller.

    Returns:
        The `residuals`, channels × samples, and the `maternal_beats` as sample indices.

    Raises:
        InputError: the signals, the rate, the canceller or a parameter cannot be used.

    Examples:
        >>> import fecgbench
        >>> case = next(iter(fecgbench.cases("synthetic", seconds=10)))
        >>> signals, fs = case.recording.signals[:1], case.recording.fs
        >>> rest = fecgbench.cancel_mother(signals, fs, "ts_c")
        >>> rest.residuals.shape == signals.shape
        True
    """
    _check_stage("canceller", canceller)
    (canceller,), settings = _bound([canceller], params or {}, _canceller_defaults(canceller, alone=True))
    prepared = working_leads(signals, fs)
    _, residuals, maternal_beats = _cancelled(prepared.leads, canceller, settings)
    restored = np.array([prepared.callers_wave(residual) for residual in residuals])
    return Cancellation(prepared.mixing.T @ restored, prepared.callers_beats(maternal_beats)[0])


def detect_fetus(
    residuals: ArrayLike,
    fs: float,
    maternal_beats: ArrayLike,
    detector: Stage = PAPER_DETECTOR,
    params: Settings | None = None,
) -> Indices:
    """Find the fetal beats in leads from which the mother has been cancelled. Nothing is cancelled again.

    The result is the detector's best guess. It does not say whether there is a fetus at all.

    Args:
        residuals: channels × samples, or one channel, in any unit. NaN is a missing sample.
        fs: the sampling rate in Hz.
        maternal_beats: the mother's beats as sample indices. It may be empty.
        detector: "paper", "varanini", "power_mf", "matched", or a function
            `find(residuals, fs, maternal_beats)` that returns the beats. The function is called at 1 kHz.
        params: values for some of the detector's parameters.

    Returns:
        The fetal beats as sample indices, in order.

    Raises:
        InputError: the residuals, the rate, the beats, the detector or a parameter cannot be used.

    Examples:
        >>> import fecgbench
        >>> case = next(iter(fecgbench.cases("synthetic", seconds=10)))
        >>> signals, fs = case.recording.signals[:1], case.recording.fs
        >>> rest = fecgbench.cancel_mother(signals, fs, "ts_c")
        >>> beats = fecgbench.detect_fetus(rest.residuals, fs, rest.maternal_beats, "matched")
        >>> abs(len(beats) - len(case.fetal_beats)) <= 1
        True
    """
    _check_stage("detector", detector)
    (detector,), settings = _bound([detector], params or {}, _detector_defaults(detector))
    fs = checked_rate(fs)
    given, ratio = checked_signals(residuals, fs), rate_ratio(fs, WORKING_FS)
    leads = _few(resample(bridge_gaps(given[live_channels(given, fs)]), ratio))
    maternal = _rescaled(_checked_maternal(maternal_beats, given.shape[1]), float(ratio), leads.shape[1])
    return _rescaled(_detected(leads, maternal, detector, settings), 1 / float(ratio), given.shape[1])


@dataclass(frozen=True)
class Stages:
    """A canceller and a detector, with the parameters of what is built in. It runs as a method does."""

    canceller: Stage
    detector: Stage
    settings: Settings

    @classmethod
    def of(cls, params: Settings) -> "Stages":
        """Choose the stages by the keys `canceller` and `detector`. All other keys are parameters.

        Raises:
            InputError: a stage or a parameter is unknown, or a value is not allowed.
        """
        params = dict(params)
        stages = [params.pop("canceller", PAPER_METHOD), params.pop("detector", PAPER_DETECTOR)]
        (canceller, detector), settings = _bound(stages, params, built_in_defaults(*stages))
        for name in (PAPER_METHOD, canceller, DETECTORS.get(detector) if isinstance(detector, str) else None):
            if isinstance(name, str):
                _params_of(name, settings)  # A value that is not allowed is refused before anything runs.
        return cls(canceller, detector, settings)

    def separate(self, signals: Floats) -> Separation:
        """Separate the hearts in prepared leads at the working rate."""
        if self.detector == PAPER_DETECTOR:
            if has_pipeline(self.canceller):
                params = _params_of(self.canceller, self.settings)
                return method_object(self.canceller).separate(signals, params)  # type: ignore[no-any-return]
            return _in_pipeline(self.canceller, self.settings).separate(signals)
        leads, residuals, maternal_beats = _cancelled(signals, self.canceller, self.settings)
        fetal_beats = _detected(residuals, maternal_beats, self.detector, self.settings)
        # A detector gives no waveform, so the residual in which its beats are clearest stands for one.
        best = int(np.argmax([_explained_share(residual, fetal_beats) for residual in residuals]))
        rest, weights = residuals[best], np.eye(len(leads))[best]
        return Separation(fetal_beats, maternal_beats, rest, leads[best] - rest, weights, residual=rest)


def built_in_defaults(canceller: Stage, detector: Stage) -> dict[str, Any]:
    """Return the parameters of all that is built in when these stages run, with their defaults.

    Raises:
        InputError: a stage is neither a known name nor a function.
    """
    _check_stage("canceller", canceller)
    _check_stage("detector", detector)
    return _detector_defaults(detector) | _canceller_defaults(canceller, alone=detector != PAPER_DETECTOR)


def has_pipeline(canceller: object) -> TypeGuard[str]:
    """Whether this is a built-in canceller whose own method is the paper's pipeline around it."""
    return isinstance(canceller, str) and canceller != _VARANINI


def _check_stage(role: str, stage: object) -> None:
    names = CANCELLERS if role == "canceller" else tuple(DETECTORS)
    if not (stage in names if isinstance(stage, str) else callable(stage)):
        raise InputError(f"Unknown {role} {stage!r}. Give a function, or choose from: {', '.join(names)}.")


def _canceller_defaults(canceller: Stage, alone: bool) -> dict[str, Any]:
    """They include those of the cleaning, and of the whole pipeline unless the canceller runs `alone`."""
    if has_pipeline(canceller):
        defaults = default_params(canceller)
    else:
        defaults = asdict(BeatParams() if alone else ShrinkageParams())
        if canceller == _VARANINI:
            defaults |= {key: default_params(_VARANINI)[key] for key in ("upsampling", "rank")}
    return {key: value for key, value in defaults.items() if not (alone and key in _ONLY_IN_PIPELINE)}


def _detector_defaults(detector: Stage) -> dict[str, Any]:
    """Those of the detector's method, less the ones of its own cleaning and canceller."""
    if not isinstance(detector, str):
        return {}
    defaults = default_params(DETECTORS[detector])
    if detector == PAPER_DETECTOR:
        return {key: defaults[key] for key in _TRACKER_SETTINGS}
    return {key: value for key, value in defaults.items() if key not in _OUTSIDE_DETECTORS}


def _bound(stages: list[Stage], params: Settings, defaults: Settings) -> tuple[list[Stage], dict[str, Any]]:
    """Give each user's function the parameters that it takes, and return the others for the built-in code."""
    unknown = [key for key in params if key not in defaults]
    named = [[] if isinstance(stage, str) else _parameter_names(stage, unknown) for stage in stages]
    own = [name for names in named for name in names]
    for key in unknown:
        if key not in own:
            known = ", ".join(dict.fromkeys([*own, *defaults])) or "none"
            raise InputError(f"There is no parameter {key!r}. There are: {known}.")
    bound: list[Stage] = [
        stage if isinstance(stage, str) else partial(stage, **{k: params[k] for k in names if k in params})
        for stage, names in zip(stages, named, strict=True)
    ]
    return bound, {key: value for key, value in params.items() if key not in own}


def _parameter_names(function: Callable[..., Any], unknown: list[str]) -> list[str]:
    """Return a stage's further arguments. If it has `**kwargs`, it also takes the `unknown` ones."""
    signature = inspect.signature(function)
    try:
        inputs = signature.bind_partial(*[None] * STAGE_INPUTS).arguments
    except TypeError as error:
        raise InputError(
            f"A stage must take (samples, fs, maternal_beats), but the one given takes {signature}."
        ) from error
    further = [one for name, one in signature.parameters.items() if name not in inputs]
    names = [one.name for one in further if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)]
    return names + unknown if any(one.kind is one.VAR_KEYWORD for one in further) else names


def _params_of(method: str, settings: Settings) -> Any:
    """Return a built-in method's `Params`, with those of the settings that it has."""
    known = default_params(method)
    return build_params(method, {key: value for key, value in settings.items() if key in known})


def _cancelled(signals: Floats, canceller: Stage, settings: Settings) -> tuple[Floats, Floats, Indices]:
    """Return the cleaned leads, their residuals, and the mother's beats."""
    params = narrowed(_params_of(PAPER_METHOD, settings), BeatParams)
    leads, maternal_beats = preprocess(signals, params).for_beats, _maternal_beats(signals, params)
    if isinstance(canceller, str):
        own = {key: settings[key] for key in _canceller_defaults(canceller, alone=True) if key in settings}
        return leads, _built_in_residuals(leads, maternal_beats, canceller, own), maternal_beats
    return leads, np.array([_own_residual(canceller, lead, maternal_beats) for lead in leads]), maternal_beats


@shared
def _maternal_beats(signals: Floats, params: BeatParams) -> Indices:
    """Return the beats on which the paper's method settles, after it has checked which heart is hers."""
    pipeline = proposed.pipeline(proposed.Params(**asdict(params)))
    return pipeline.first_pass(preprocess(_few(signals), params).for_beats)[0]


def _few(leads: Floats) -> Floats:
    """Combine more leads than a method is ever given into that many."""
    return reducing_weights(leads) @ leads if len(leads) > MAX_LEADS else leads


@shared
def _built_in_residuals(leads: Floats, maternal_beats: Indices, canceller: str, settings: Settings) -> Floats:
    estimate_mother = _in_pipeline(canceller, settings).estimate_mother
    return np.array([lead - estimate_mother(lead, maternal_beats) for lead in leads])


def _in_pipeline(canceller: Stage, settings: Settings) -> Pipeline:
    """Return the paper's pipeline around a canceller. As for TS-c, shrinkage gives the fetal waveform."""
    if has_pipeline(canceller):
        return method_object(canceller).pipeline(_params_of(canceller, settings))  # type: ignore[no-any-return]
    params = _params_of(PAPER_METHOD, settings)
    if isinstance(canceller, str):
        cancel = partial(_varanini_residual, params=_params_of(_VARANINI, settings))
    else:
        cancel = partial(_own_residual, canceller)

    def estimate_mother(lead: Floats, beats: Indices) -> Floats:
        return lead - cancel(lead, beats).astype(lead.dtype)

    return Pipeline(params, estimate_mother, estimate_fetus=optimal_shrinkage(params.noise_factor))


def _varanini_residual(lead: Floats, maternal_beats: Indices, params: peers.CancellationParams) -> Floats:
    """Varanini et al. cancel at a higher rate, so the mother's beats are first aligned at that rate."""
    step = params.upsampling
    fine = peers.upsampled(lead.astype(float), step)
    beats = step * maternal_beats
    if len(beats):
        beats = align_beats(fine[None], beats, half_width=step * _QRS_HALF_WIDTH_MS, reach=step)
    return peers.cancel_mother(fine, beats, step * WORKING_FS, params.rank)[::step]


def _own_residual(cancel: Callable[..., Any], lead: Floats, maternal_beats: Indices) -> Floats:
    """Call a user's canceller on copies, and check what it returns."""
    returned = cancel(lead.copy(), float(WORKING_FS), maternal_beats.copy())
    wanted = f"Return the lead less the mother: one array of {len(lead)} numbers."
    if returned is None:
        raise InputError(f"The canceller gave None; is a `return` missing? {wanted}")
    try:
        residual = np.squeeze(np.asarray(returned))
    except (ValueError, TypeError, RuntimeError) as error:  # Ragged lists, or a tensor that is on a GPU.
        raise InputError(f"The canceller gave a {type(returned).__name__} ({error}). {wanted}") from error
    if residual.shape != lead.shape or residual.dtype.kind not in "iuf":
        raise InputError(f"The canceller gave {residual.dtype} values, shaped {residual.shape}. {wanted}")
    if not (np.abs(residual) < np.finfo(lead.dtype).max ** 0.25).all():  # Sums of its squares must be finite.
        raise InputError(f"The canceller gave NaN, infinite or huge values; did a filter diverge? {wanted}")
    return residual.astype(lead.dtype)


def _detected(residuals: Floats, maternal_beats: Indices, detector: Stage, settings: Settings) -> Indices:
    """Return the fetal beats. Detectors get residuals of a typical size of one, whatever the unit was."""
    residuals = residuals.astype(float)
    residuals /= np.abs(residuals).mean() or 1.0
    if not isinstance(detector, str):
        length = residuals.shape[1]
        returned = detector(residuals, float(WORKING_FS), maternal_beats.copy())
        return _rescaled(checked_result(returned, length, WORKING_FS).fetal_beats, 1, length)
    if not residuals.any():
        return maternal_beats[:0]
    own = {key: settings[key] for key in _detector_defaults(detector) if key in settings}
    if detector == PAPER_DETECTOR:
        nothing_more = Pipeline(_params_of(PAPER_METHOD, own), _nothing, _nothing)
        return nothing_more.select(residuals.astype(np.float32), maternal_beats).fetal_beats
    if detector == "matched":  # A detector gives one series of beats, so no twin is sought.
        return hearts.detect(residuals, maternal_beats, _params_of(detector, own | {"twins": False}))
    params = _params_of(detector, own)
    components = _unmixed(residuals, maternal_beats, narrowed(params, peers.CancellationParams))
    return np.unique(method_object(detector).detect(components, params).fetal_beats)


_unmixed = shared(peers.given_residuals)  # Varanini's detector and Power-MF's both start from this.


def _nothing(lead: Floats, beats: Indices) -> Floats:
    return np.zeros_like(lead)


def _explained_share(residual: Floats, beats: Indices) -> float:
    """Return the share of a residual's energy that its median beat explains."""
    repeating = paste_median_cycle(residual, beats)
    return float(repeating @ repeating) / (float(residual @ residual) or 1.0)


def _checked_maternal(given: ArrayLike, length: int) -> Indices:
    wanted = f"give sample indices from 0 to {length - 1}, or an empty list"
    try:
        beats = np.atleast_1d(np.squeeze(np.asarray(given, dtype=float)))
    except (ValueError, TypeError) as error:
        raise InputError(f"maternal_beats is no list of numbers; {wanted}.") from error
    if beats.size and (beats.ndim != 1 or not np.array_equal(beats, np.rint(beats))):
        raise InputError(f"maternal_beats is no list of whole numbers; {wanted}.")
    if beats.size and (beats.min() < 0 or beats.max() > length):
        raise InputError(f"maternal_beats runs from {beats.min():.0f} to {beats.max():.0f}; {wanted}.")
    return beats.ravel().astype(np.int64)


def _rescaled(beats: Indices, factor: float, length: int) -> Indices:
    """Return the distinct beats, in order, at another rate."""
    return np.unique(np.rint(beats * factor).astype(np.int64).clip(0, length - 1))
