"""One name for each method, in plain text, as the papers give it."""

_LABELS = {
    "matched": "Matched",
    "proposed": "Proposed",
    "svd_top1": "SVD top-1",
    "ts_pca": "TS-PCA",
    "ts_c": "TS-c",
    "ekf": "EKF",
    "saver": "SAVER",
    "su_wu": "Su and Wu",
    "rls": "RLS",
    "lms": "LMS",
    "esn": "ESN",
    "jade": "JADE",
    "varanini": "Varanini",
    "power_mf": "Power-MF",
    "deflation": "Deflation",
    "eoptshrink": "eOptShrink",
    "unet": "U-Net",
    "stream": "Matched, live",
}


def method_label(method: str) -> str:
    """Return the name to show. A variant such as `proposed(voters=3)` keeps its settings."""
    name, bracket, settings = method.partition("(")
    return f"{_LABELS[name]} {bracket}{settings}".strip() if name in _LABELS else method
