"""A recording's HTML page: its data, its words and its assets."""
