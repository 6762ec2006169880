"""A recording in overlapping blocks: planning them, analysing each, and joining what they found."""
