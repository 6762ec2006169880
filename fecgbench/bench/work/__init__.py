"""Doing what a plan says: tasks, workers, engines and the cache."""
