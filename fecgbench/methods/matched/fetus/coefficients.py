"""The fitted terms of `probability.judge`. tools/fit_verdict.py writes this file.

The log odds of a fetus are the intercept plus a term for each trait. A curve gives that term at
some values of the trait. It is straight between them and level beyond them.
"""

INTERCEPT = 4.12
CURVES: dict[str, dict[float, float]] = {
    "total_margin": {-40: -3.86, -10: -2.91, 0: -2.48, 10: -1.01, 30: 0.24, 100: 0.29},
    "certainty": {0.7: -4.36, 0.85: -1.90, 0.95: -0.18, 1: 0.04},
    "clarity": {1: -1.88, 3: -1.88, 6: -1.88, 12: -1.13, 30: 0.52},
    "total_clarity": {10: -2.07, 35: -1.57, 100: 0.08, 400: 0.08},
    "sharpness_hz": {8: -5.38, 11: -3.78, 13: -2.39, 15: -0.32, 17: -0.32, 20: -0.32, 26: 0.28, 40: 0.28, 50: -1.19, 65: -4.32},
    "tilt": {-4: -6.88, -2.5: -5.63, -1: -3.31, 0.5: 0.02, 2: 0.04, 4: 0.04},
    "high_band": {0: -3.12, 1: -3.12, 2: -1.35, 3: -0.70, 5: 0.65},
    "size_ratio": {0.01: -0.02, 0.03: -0.02, 0.1: 0.05, 0.4: 0.48, 1: -3.33, 2: -5.31},
    "spill": {0.05: 0.04, 0.15: -0.44, 0.3: -1.13, 0.5: -1.81, 0.8: -2.84},
    "top_bpm": {50: -1.01, 90: -1.01, 125: 0.22, 150: 0.62, 190: -0.62, 240: -1.64, 330: -3.34},
    "variability": {0: -1.59, 0.5: 0.51, 1.2: 0.51, 3.5: -0.92, 12: -0.92},
    "locking": {0: 0.04, 0.15: -0.82, 0.3: -3.80, 0.6: -5.73},
    "mother_locking": {0: 0.02, 0.15: 0.02, 0.3: -2.01, 0.6: -3.63},
    "clock": {0.1: 0.03, 0.3: 0.03, 0.5: -0.48, 0.8: -2.13},
}  # fmt: skip
