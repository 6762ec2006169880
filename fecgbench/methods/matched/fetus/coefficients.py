"""The fitted terms of `probability.judge`. tools/fit_verdict.py writes this file.

The log odds of a fetus are the intercept plus a term for each trait. A curve gives that term at
some values of the trait. It is straight between them and level beyond them.
"""

INTERCEPT = 3.82
CURVES: dict[str, dict[float, float]] = {
    "total_margin": {-40: -2.78, -10: -2.78, 0: -2.42, 10: -0.13, 30: 0.02, 100: 0.18},
    "certainty": {0.7: -4.45, 0.85: -1.84, 0.95: -0.65, 1: 0.07},
    "clarity": {1: -1.22, 3: -1.22, 6: -1.22, 12: -0.69, 30: 0.26},
    "total_clarity": {10: -3.89, 35: -2.43, 100: -0.09, 400: 0.11},
    "sharpness_hz": {8: -4.06, 11: -2.93, 13: -2.05, 15: -0.84, 17: -0.84, 20: -0.71, 26: 0.36, 40: 0.36, 50: -0.72, 65: -3.92},
    "tilt": {-4: -4.46, -2.5: -3.85, -1: -1.07, 0.5: -0.28, 2: 0.05, 4: 0.05},
    "high_band": {0: -2.32, 1: -2.12, 2: -0.80, 3: -0.15, 5: 0.22},
    "size_ratio": {0.01: -0.83, 0.03: -0.74, 0.1: -0.16, 0.4: 1.44, 1: -1.17, 2: -4.16},
    "spill": {0.05: 0.06, 0.15: -0.86, 0.3: -1.18, 0.5: -2.15, 0.8: -3.79},
    "top_bpm": {50: -1.27, 90: -1.27, 125: 0.06, 150: 0.35, 190: 0.22, 240: -0.32, 330: -3.01},
    "variability": {0: -0.85, 0.5: 0.48, 1.2: 0.48, 3.5: -0.95, 12: -0.95},
    "locking": {0: 0.03, 0.15: -0.33, 0.3: -1.64, 0.6: -4.11},
    "mother_locking": {0: 0.02, 0.15: 0.02, 0.3: -1.36, 0.6: -2.40},
    "clock": {0.1: 0.07, 0.3: 0.07, 0.5: -0.89, 0.8: -1.19},
}  # fmt: skip
