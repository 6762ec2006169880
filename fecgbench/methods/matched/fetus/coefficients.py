"""The fitted terms of `probability.judge`. tools/fit_verdict.py writes this file.

The log odds of a fetus are the intercept plus a term for each trait. A curve gives that term at
some values of the trait. It is straight between them and level beyond them.
"""

INTERCEPT = 3.92
CURVES: dict[str, dict[float, float]] = {
    "margin": {-2: -1.38, -1: -1.38, 0: -1.38, 1: -0.49, 2: 0.04, 4: 0.08},
    "total_margin": {-40: -2.69, -10: -1.78, 0: -1.17, 10: -0.37, 30: -0.09, 100: 0.15},
    "clarity": {1: -2.13, 3: -2.13, 6: -2.13, 12: -0.62, 30: 0.61},
    "total_clarity": {10: -3.02, 35: -1.48, 100: 0.10, 400: 0.10},
    "sharpness_hz": {8: -4.92, 12: -3.25, 16: -0.65, 20: -0.65, 26: 0.38, 40: 0.38, 50: -0.77, 65: -3.61},
    "sharpness_ratio": {0.6: -6.90, 1: -1.33, 1.4: 0.13, 2: 0.13},
    "size_ratio": {0.01: -0.77, 0.03: -0.39, 0.1: 0.26, 0.4: 0.37, 1: -0.83, 2: -0.89},
    "spill": {0.05: 0.06, 0.15: -0.77, 0.3: -2.14, 0.5: -3.02, 0.8: -3.59},
    "bpm": {50: -1.87, 90: -1.87, 125: -0.05, 150: 0.82, 190: -0.87, 240: -1.77, 330: -4.08},
    "variability_ms": {0: -1.02, 2: 0.59, 5: 0.59, 15: -1.75, 50: -2.00},
    "locking": {0: 0.01, 0.15: -0.06, 0.3: -2.86, 0.6: -4.43},
    "mother_locking": {0: 0.01, 0.15: 0.01, 0.3: -1.00, 0.6: -2.66},
    "clock": {0.1: 0.09, 0.3: 0.09, 0.5: -2.51, 0.8: -2.51},
}  # fmt: skip
