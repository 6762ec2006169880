"""report.html and a batch's index.html: each is one file, with its scripts and data inside."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from jinja2 import Environment

from fecgbench.io.safe_text import one_line
from fecgbench.monitor import messages
from fecgbench.monitor.findings import NOTICE, Findings
from fecgbench.monitor.folder import PAGE
from fecgbench.monitor.page import wording
from fecgbench.monitor.page.data import FETAL_MEDIAN_S, MAX_WHOLE_S, MIN_EXCERPT_S, QRS_BAND_HZ, chart_data
from fecgbench.report.entries import counted
from fecgbench.report.html import templates

# The name in the summary, its label, unit and decimal places, and its published means at 18 to 22 weeks
# and from 37 weeks on (Chia et al. 2005).
_MEASURES = (
    ("pr_ms", "PR", "ms", 0, (102, 110)),
    ("qrs_ms", "QRS", "ms", 0, (47, 53)),
    ("qt_ms", "QT", "ms", 0, (224, 243)),
    ("qtc_ms", "QTc (Bazett)", "ms", 0, (344, 368)),
    ("st_ms", "QRS end to T end", "ms", 0, None),
    ("st_level", "ST level / QRS", "", 2, None),
    ("t_qrs", "T / QRS", "", 2, None),
)
_FILTERS = (
    messages.percent, messages.duration, messages.clock, counted, one_line, wording.verdict,
    wording.fetuses, wording.rhythm, wording.lost_time, wording.untrusted_time, wording.channel_name,
    wording.ctg_line, wording.headline_figures, wording.probability, wording.ctg_rows, wording.baseline_range,
)  # fmt: skip


def render_page(findings: Findings, summary: Mapping[str, Any]) -> bytes:
    """Return report.html, in UTF-8."""
    data = chart_data(findings, wording.verdict(summary).grade)
    limits = {
        "median_s": FETAL_MEDIAN_S,
        "excerpt_s": MIN_EXCERPT_S,
        "max_whole_s": MAX_WHOLE_S,
        "band_hz": QRS_BAND_HZ,
    }
    page = _templates().get_template("page.html")
    return page.render(summary=summary, measures=_MEASURES, data=data, **limits).encode()


def render_index(outcomes: Sequence[Mapping[str, Any]]) -> str:
    """Return index.html. Each outcome has a `name` and a `folder`, and a `summary` or an `error`."""
    index = _templates().get_template("index.html")
    ordered = sorted(
        outcomes, key=lambda one: not one["summary"] or wording.verdict(one["summary"]).grade != "rate"
    )
    return index.render(outcomes=ordered, measures=_MEASURES, notice=NOTICE, page=PAGE)


@cache
def _templates() -> Environment:
    pages = templates("fecgbench.monitor.page")
    pages.filters |= {function.__name__: function for function in _FILTERS}
    return pages
