"""The fitted terms of `probability.judge`. tools/fit_verdict.py writes this file.

The log odds of a fetus are the intercept plus a term for each trait. A curve gives that term at
some values of the trait. It is straight between them and level beyond them.
"""

INTERCEPT = 4.18
CURVES: dict[str, dict[float, float]] = {
    "total_margin": {-40: -4.08, -10: -3.71, 0: -2.05, 10: -1.26, 30: -0.05, 100: 0.43},
    "certainty": {0.7: -3.22, 0.85: -2.19, 0.95: 0.02, 1: 0.02},
    "clarity": {1: -1.29, 3: -1.29, 6: -1.29, 12: -0.91, 30: 0.36},
    "total_clarity": {10: -2.16, 35: -1.75, 100: 0.10, 400: 0.10},
    "sharpness_hz": {8: -3.84, 11: -3.15, 13: -0.94, 15: -0.38, 17: 0.01, 20: 0.01, 26: 0.20, 40: 0.20, 50: -0.83, 65: -3.59},
    "tilt": {-4: -6.33, -2.5: -4.81, -1: -2.57, 0.5: 0.04, 2: 0.04, 4: 0.04},
    "high_band": {0: -2.49, 1: -1.92, 2: -1.21, 3: -0.44, 5: 0.44},
    "size_ratio": {0.01: -0.51, 0.03: -0.51, 0.1: -0.14, 0.4: 1.20, 1: -1.45, 2: -3.04},
    "spill": {0.05: 0.06, 0.15: -0.79, 0.3: -1.14, 0.5: -2.15, 0.8: -3.06},
    "top_bpm": {50: -0.73, 90: -0.73, 125: 0.04, 150: 0.64, 190: -0.90, 240: -0.90, 330: -3.52},
    "variability": {0: -0.89, 0.5: 0.57, 1.2: 0.57, 3.5: -1.20, 12: -1.38},
    "locking": {0: 0.03, 0.15: -0.24, 0.3: -2.92, 0.6: -4.72},
    "mother_locking": {0: 0.05, 0.15: -0.44, 0.3: -1.04, 0.6: -3.06},
    "clock": {0.1: 0.07, 0.3: 0.07, 0.5: -1.28, 0.8: -2.50},
}  # fmt: skip
