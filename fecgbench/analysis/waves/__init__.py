"""Intervals measured on the average beat of noisy leads. For one clean lead, see `analysis.delineation`."""
