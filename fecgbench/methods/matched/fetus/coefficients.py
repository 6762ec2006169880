"""The fitted terms of `probability.judge`. tools/fit_verdict.py writes this file.

The log odds of a fetus are the intercept plus a term for each trait. A curve gives that term at
some values of the trait. It is straight between them and level beyond them.
"""

INTERCEPT = 4.10
CURVES: dict[str, dict[float, float]] = {
    "total_margin": {-40: -3.88, -10: -2.88, 0: -2.88, 10: -1.21, 30: -0.39, 100: 0.55},
    "certainty": {0.7: -3.20, 0.85: -1.62, 0.95: -0.10, 1: 0.03},
    "clarity": {1: -1.80, 3: -1.80, 6: -1.80, 12: -1.55, 30: 0.59},
    "total_clarity": {10: -3.27, 35: -2.56, 100: -0.12, 400: 0.19},
    "sharpness_hz": {8: -6.12, 11: -4.94, 13: -3.44, 15: -0.31, 17: -0.31, 20: -0.31, 26: 0.21, 40: 0.38, 50: -0.99, 65: -4.44},
    "tilt": {-3: -5.68, -1: -4.24, 0.5: 0.05, 2: 0.05, 4: 0.05},
    "size_ratio": {0.01: -0.11, 0.03: -0.11, 0.1: -0.09, 0.4: 0.69, 1: -2.48, 2: -2.48},
    "spill": {0.05: 0.07, 0.15: -0.87, 0.3: -1.79, 0.5: -2.77, 0.8: -3.99},
    "top_bpm": {50: -1.27, 90: -0.95, 125: 0.26, 150: 0.59, 190: -0.58, 240: -1.53, 330: -3.16},
    "variability": {0: -1.48, 0.5: 0.52, 1.2: 0.52, 3.5: -0.96, 12: -0.96},
    "locking": {0: 0.03, 0.15: -0.54, 0.3: -2.72, 0.6: -4.80},
    "mother_locking": {0: 0.02, 0.15: 0.02, 0.3: -2.36, 0.6: -3.94},
    "clock": {0.1: 0.06, 0.3: 0.06, 0.5: -1.23, 0.8: -2.09},
}  # fmt: skip
