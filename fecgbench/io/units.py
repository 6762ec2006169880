"""Labels and units as people write them."""

import re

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
