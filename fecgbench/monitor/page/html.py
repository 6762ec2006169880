"""report.html: one file, with its scripts and data inside."""

from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from fecgbench.monitor.findings import Findings
from fecgbench.monitor.page import wording
from fecgbench.monitor.page.data import EXCERPT_S, chart_data, rate_step_s

_ASSETS = "assets"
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


def render_page(findings: Findings, summary: Mapping[str, Any]) -> str:
    pages = Environment(
        loader=PackageLoader(__package__, _ASSETS), autoescape=True, undefined=StrictUndefined
    )
    pages.filters |= {
        f.__name__: f for f in (wording.percent, wording.duration, wording.clock, wording.lost_time)
    }
    pages.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    assets = files(__package__) / _ASSETS
    return pages.get_template("page.html").render(
        summary=summary,
        verdict=wording.verdict(summary),
        measures=_MEASURES,
        data=chart_data(findings),
        excerpt_s=EXCERPT_S,
        rate_step_s=rate_step_s(findings.duration_s),
        style=(assets / "page.css").read_text(encoding="utf-8"),
        scripts=[
            get_plotlyjs(),
            *((assets / name).read_text(encoding="utf-8") for name in ("charts.js", "traces.js")),
        ],
    )
