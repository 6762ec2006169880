"""The fitted terms of `verdict.judge`. tools/fit_verdict.py writes this file.

The log odds of a fetus are the intercept plus a term for each trait. A curve gives that term at
some values of the trait. It is straight between them and level beyond them.
"""

INTERCEPT = 3.97
CURVES: dict[str, dict[float, float]] = {
    "total_margin": {-40: -3.30, -10: -3.18, 0: -2.31, 10: -0.78, 30: 0.20, 100: 0.20},
    "certainty": {0.7: -4.08, 0.85: -1.64, 0.95: 0.02, 1: 0.02},
    "clarity": {1: -1.48, 3: -1.48, 6: -1.48, 12: -0.61, 30: 0.31},
    "total_clarity": {10: -3.13, 35: -2.16, 100: 0.09, 400: 0.09},
    "sharpness_hz": {8: -4.27, 11: -2.94, 13: -1.64, 15: -0.39, 17: -0.39, 20: -0.39, 26: 0.31, 40: 0.31, 50: -0.89, 65: -4.70},
    "tilt": {-4: -6.17, -2.5: -4.94, -1: -1.82, 0.5: -0.08, 2: 0.05, 4: 0.05},
    "high_band": {0: -2.20, 1: -2.16, 2: -1.06, 3: -0.35, 5: 0.33},
    "size_ratio": {0.01: -0.55, 0.03: -0.55, 0.1: 0.01, 0.4: 0.92, 1: -1.16, 2: -4.55},
    "spill": {0.05: 0.07, 0.15: -1.06, 0.3: -1.08, 0.5: -1.96, 0.8: -2.73},
    "top_bpm": {50: -1.27, 90: -1.27, 125: 0.06, 150: 0.51, 190: -0.11, 240: -0.63, 330: -3.83},
    "variability": {0: -0.47, 0.5: 0.50, 1.2: 0.50, 3.5: -1.17, 12: -1.20},
    "locking": {0: 0.05, 0.15: -0.65, 0.3: -2.57, 0.6: -5.90},
    "mother_locking": {0: 0.01, 0.15: 0.01, 0.3: -0.66, 0.6: -1.38},
    "clock": {0.1: 0.06, 0.3: 0.06, 0.5: -0.78, 0.8: -1.33},
}  # fmt: skip
