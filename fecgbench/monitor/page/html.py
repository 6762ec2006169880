"""report.html and a batch's index.html: each is one file, with its scripts and data inside."""

from collections.abc import Mapping, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from fecgbench.io.safe_text import one_line
from fecgbench.monitor import messages
from fecgbench.monitor.findings import NOTICE, Findings
from fecgbench.monitor.folder import PAGE
from fecgbench.monitor.page import wording
from fecgbench.monitor.page.data import chart_data, rate_step_s
from fecgbench.monitor.page.excerpts import EXCERPT_S, QRS_BAND_HZ

_ASSETS = "assets"
_SCRIPTS = ("charts.js", "average.js", "traces.js", "events.js", "main.js")
# The name in the summary, its label, unit and decimal places.
_MEASURES = (
    ("pr_ms", "PR", "ms", 0),
    ("qrs_ms", "QRS", "ms", 0),
    ("qt_ms", "QT", "ms", 0),
    ("qtc_ms", "QTc (Bazett)", "ms", 0),
    ("st_ms", "ST (QRS end to T end)", "ms", 0),
    ("st_level", "ST level / QRS", "", 2),
    ("t_qrs", "T / QRS", "", 2),
)
_FILTERS = (
    messages.percent, messages.duration, messages.clock, messages.counted, one_line, wording.verdict,
    wording.fetuses, wording.rhythm, wording.lost_time, wording.untrusted_time, wording.channel_name,
)  # fmt: skip


def render_page(findings: Findings, summary: Mapping[str, Any]) -> bytes:
    body = (
        _templates()
        .get_template("page.html")
        .render(
            summary=summary,
            measures=_MEASURES,
            data=chart_data(findings, wording.verdict(summary).grade == "rhythm"),
            excerpt_s=EXCERPT_S,
            band_hz=QRS_BAND_HZ,
            rate_step_s=rate_step_s(findings.duration_s),
        )
    )
    return body.encode() + _scripts()


def render_index(outcomes: Sequence[Mapping[str, Any]]) -> str:
    """Each outcome has a `file` and a `folder`, and a `summary` or an `error`."""
    return _templates().get_template("index.html").render(outcomes=outcomes, notice=NOTICE, page=PAGE)


@cache
def _templates() -> Environment:
    pages = Environment(
        loader=PackageLoader(__package__, _ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        auto_reload=False,
    )
    pages.filters |= {function.__name__: function for function in _FILTERS}
    pages.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return pages


@cache
def _scripts() -> bytes:
    """The page's end: megabytes that are the same for every recording."""
    scripts = (
        get_plotlyjs().encode(),
        *((files(__package__) / _ASSETS / name).read_bytes() for name in _SCRIPTS),
    )
    return b"".join(b"\n<script>" + script + b"</script>" for script in scripts) + b"\n</body>\n</html>\n"
