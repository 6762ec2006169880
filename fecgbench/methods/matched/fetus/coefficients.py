"""The fitted terms of `probability.judge`. tools/fit_verdict.py writes this file.

The log odds of a fetus are the intercept plus a term for each trait. A curve gives that term at
some values of the trait. It is straight between them and level beyond them.
"""

INTERCEPT = 4.05
CURVES: dict[str, dict[float, float]] = {
    "margin": {-2: -1.19, -1: -1.03, 0: -1.03, 1: -0.41, 2: 0.10, 4: 0.10},
    "total_margin": {-40: -2.69, -10: -1.74, 0: -0.77, 10: -0.46, 30: -0.46, 100: 0.36},
    "clarity": {1: -2.55, 3: -2.55, 6: -2.55, 12: -1.45, 30: 0.59},
    "total_clarity": {10: -4.77, 35: -2.58, 100: 0.13, 400: 0.13},
    "sharpness_hz": {8: -4.54, 12: -2.75, 16: -0.20, 20: -0.20, 26: 0.23, 40: 0.23, 50: -0.35, 65: -4.01},
    "sharpness_ratio": {0.6: -1.71, 1: 0.01, 1.4: 0.01, 2: 0.01},
    "tilt": {-3: -5.79, -1: -3.29, 0.5: -0.25, 2: 0.06, 4: 0.06},
    "size_ratio": {0.01: -0.85, 0.03: -0.43, 0.1: 0.00, 0.4: 0.92, 1: -1.14, 2: -1.14},
    "spill": {0.05: 0.08, 0.15: -0.76, 0.3: -1.34, 0.5: -2.63, 0.8: -2.63},
    "bpm": {50: -1.43, 90: -1.43, 125: 0.41, 150: 0.61, 190: -1.11, 240: -1.19, 330: -3.77},
    "variability_ms": {0: -2.41, 2: 0.74, 5: 0.74, 15: -1.41, 50: -1.62},
    "locking": {0: 0.05, 0.15: -1.40, 0.3: -3.35, 0.6: -6.47},
    "mother_locking": {0: 0.00, 0.15: 0.00, 0.3: -0.04, 0.6: -1.29},
    "clock": {0.1: 0.05, 0.3: 0.05, 0.5: -1.01, 0.8: -1.01},
}  # fmt: skip
