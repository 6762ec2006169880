"""The steps that the paper's method shares with its baselines."""
