"""A run's HTML page, which leads from the scores to the worst records and their signals."""
