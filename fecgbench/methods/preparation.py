"""The leads that a built-in method is given."""

from dataclasses import replace

from numpy.typing import ArrayLike

from fecgbench.methods.leads import Prepared, working_leads
from fecgbench.methods.reduction import reducing_weights
from fecgbench.methods.separation import MAX_LEADS


def prepare(signals: ArrayLike, fs: float) -> Prepared:
    prepared = working_leads(signals, fs)
    if len(prepared.leads) <= MAX_LEADS:
        return prepared
    weights = reducing_weights(prepared.leads)
    return replace(prepared, leads=weights @ prepared.leads, mixing=weights @ prepared.mixing)
