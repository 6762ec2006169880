"""Which channels are abdominal leads, going by their names."""

import re
from collections.abc import Sequence

MATERNAL_LEAD, FETAL_LEAD = "chest lead", "scalp or fetal lead"
NO_HEARTBEAT = "no heartbeat in it"
"""Said of noise, which may be a lead that is not connected. Other reasons show another kind of signal."""
MIN_ECG_HZ = 100

_ABDOMINAL = re.compile(r"\b(abd|aecg|belly|bauch)")
_STANDARD_LEAD = re.compile(r"(e[ck]g ?\d*|(e[ck]g|lead)? ?(i{1,3}|mlii|av[rlf]|v[1-6]))", re.IGNORECASE)
_OTHERS = {
    MATERNAL_LEAD: r"\b(thor|tho\b|chest|mecg|maternal|mother)",
    FETAL_LEAD: r"\b(direct|scalp|fse|d?fecg|f(o?etal|etus))",
    "annotation": r"\b(annot|digital ?(in|out|$)|marker|event|trig|status|label"
    r"|comment|notes?\b|remark|[fm]?qrs\b|beats?\b)",
    "not an ECG": r"\b(resp|breath|toco|pleth|ppg|acc|gyro|magnet|temp|battery|eeg|eog|pcg|audio|pressure"
    r"|(uc|[fm]?hr|spo|id|eda|gsr)\b)",
}


def reasons_to_leave_out(names: Sequence[str]) -> list[str]:
    """For each channel, why it is not taken for an abdominal lead, or "" if it is."""
    words = [re.sub(r"[\W\d_]+|(?<=[a-z]{2})(?=[A-Z])", " ", name).lower() for name in names]
    found = [[why for why, text in _OTHERS.items() if re.search(text, name)] for name in words]
    reasons = [whys[-1] if whys else "" for whys in found]
    # `Maternal abdomen` is an abdominal lead, but `Abdominal resp` is a belt.
    abdominal = [
        bool(_ABDOMINAL.search(name)) and why in ("", MATERNAL_LEAD, FETAL_LEAD)
        for name, why in zip(words, reasons, strict=True)
    ]
    if not any(abdominal):
        return reasons
    # Beside leads that are named abdominal, a plain `ECG` or `II` is the mother's.
    others = [
        MATERNAL_LEAD if _STANDARD_LEAD.fullmatch(name.replace("_", " ")) else "not named abdominal"
        for name in names
    ]
    return [
        "" if named else why or other for named, why, other in zip(abdominal, reasons, others, strict=True)
    ]
