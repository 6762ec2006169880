"""From time stamps and packet counters to the sampling rate and the place of each row."""
