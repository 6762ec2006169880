"""The paper's method and its baselines, a module each."""
