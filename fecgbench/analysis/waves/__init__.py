"""The average beat, and the waves in it."""
