"""Beats scored against a reference, and statistics of scores."""
