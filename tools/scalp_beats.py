"""Write the average scalp beat of each fetus of adfecgdb, from which the scalp correlation's null is made.

The recordings are those of Jezewski et al. 2012, from PhysioNet. Run it as `python tools/scalp_beats.py`.
"""

from collections import defaultdict

import numpy as np
from scipy.signal.windows import tukey

from fecgbench.analysis.waveform_scores import SCALP_BANDS_HZ, SCALP_BEATS_FILE
from fecgbench.datasets.adfecgdb import Adfecgdb
from fecgbench.dsp.filters import band_pass
from fecgbench.values import Floats, Indices

TIME_MS = np.arange(-180, 301, 2)  # From the R peak: the P wave to the T end, at these fetuses' rates.
_PEAK_WITHIN_MS = 50  # The R peak lies this near the beats' mark.
_TAPERED_SHARE = 0.1  # The ends fade out, so that pasted beats join without a step.


def average_beat(scalp: Floats, beats: Indices) -> Floats:
    """Return the median beat of a scalp lead at 1 kHz, over `TIME_MS`, with an R peak of 1 at 0 ms."""
    lead = band_pass(scalp, *SCALP_BANDS_HZ["wide"])
    reach = TIME_MS[-1] + _PEAK_WITHIN_MS
    beats = beats[(beats >= reach) & (beats < len(lead) - reach)]
    near = np.arange(-_PEAK_WITHIN_MS, _PEAK_WITHIN_MS + 1)
    peak = near[np.abs(np.median(lead[beats[:, None] + near], axis=0)).argmax()]
    beat = np.median(lead[beats[:, None] + peak + TIME_MS], axis=0)
    return np.asarray(beat / beat[TIME_MS == 0] * tukey(len(beat), _TAPERED_SHARE))


def main() -> None:
    dataset, by_subject = Adfecgdb(), defaultdict(list)
    for case in map(dataset.load, dataset.names()):
        assert case.fetal_beats is not None
        by_subject[case.subject].append(average_beat(dataset.scalp_lead(case.name), case.fetal_beats))
    columns = {"time_ms": TIME_MS} | {name: np.mean(beats, axis=0) for name, beats in by_subject.items()}
    table = np.column_stack(list(columns.values())).round(3) + 0.0  # Adding 0 takes the sign off a zero.
    np.savetxt(SCALP_BEATS_FILE, table, "%g", ",", header=",".join(columns), comments="")


if __name__ == "__main__":
    main()
