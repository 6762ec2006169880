"""The fitted terms of `probability.judge`. tools/fit_verdict.py writes this file.

The log odds of a fetus are the intercept plus a term for each trait. A curve gives that term at
some values of the trait. It is straight between them and level beyond them.
"""

INTERCEPT = 3.63
CURVES: dict[str, dict[float, float]] = {
    "total_margin": {-40: -3.77, -10: -3.08, 0: -2.10, 10: -0.65, 30: 0.10, 100: 0.24},
    "certainty": {0.7: -4.59, 0.85: -1.85, 0.95: 0.02, 1: 0.02},
    "clarity": {1: -1.15, 3: -1.15, 6: -1.15, 12: -0.66, 30: 0.28},
    "total_clarity": {10: -2.55, 35: -2.19, 100: 0.11, 400: 0.11},
    "sharpness_hz": {8: -3.91, 11: -2.79, 13: -1.90, 15: -0.37, 17: -0.37, 20: -0.37, 26: 0.28, 40: 0.28, 50: -0.70, 65: -3.92},
    "tilt": {-4: -4.83, -2.5: -3.54, -1: -2.24, 0.5: -0.23, 2: 0.06, 4: 0.06},
    "high_band": {0: -2.42, 1: -2.30, 2: -1.10, 3: -0.39, 5: 0.40},
    "size_ratio": {0.01: -0.31, 0.03: -0.31, 0.1: 0.12, 0.4: 0.48, 1: -1.23, 2: -2.95},
    "spill": {0.05: 0.06, 0.15: -0.79, 0.3: -1.16, 0.5: -2.43, 0.8: -4.24},
    "top_bpm": {50: -1.10, 90: -1.10, 125: -0.28, 150: 1.00, 190: -0.99, 240: -1.26, 330: -3.63},
    "variability": {0: -0.99, 0.5: 0.46, 1.2: 0.46, 3.5: -0.83, 12: -1.17},
    "locking": {0: 0.03, 0.15: -0.27, 0.3: -1.97, 0.6: -4.75},
    "mother_locking": {0: 0.06, 0.15: -0.89, 0.3: -0.90, 0.6: -2.63},
    "clock": {0.1: 0.05, 0.3: 0.05, 0.5: -0.96, 0.8: -1.75},
}  # fmt: skip
