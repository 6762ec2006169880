import itertools

import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def tidy():
    """Builds a tidy table from each method's mean F1, with seeded scatter."""

    def build(levels, records=8, n_channels=2, windows=(50,), dataset="cinc2013", protocol="paper", **grid):
        rng = np.random.default_rng(0)
        sets = ["+".join(c) for c in itertools.combinations("1234", n_channels)]
        names = [f"a{i:02d}" for i in range(1, records + 1)]
        rows = []
        for record, channels, (method, level), window in itertools.product(
            names, sets, levels.items(), windows
        ):
            f1 = float(np.clip(level + rng.normal(0, 3), 0, 100))
            rows.append({
                "format_version": 1, "dataset": dataset, "protocol": protocol, **grid, "record": record,
                "subject": record, "channels": channels, "n_channels": n_channels,
                "method": method.removesuffix(" oracle"), "oracle": method.endswith(" oracle"),
                "window_ms": window, "tp": f1, "fp": 100 - f1, "fn": 100 - f1, "f1": f1, "sensitivity": f1,
                "ppv": f1, "mae_ms": 25 - f1 / 5, "bias_ms": -1.0, "fetal_detected": f1 > 50, "error": "",
            })  # fmt: skip
        return pd.DataFrame(rows)

    return build
