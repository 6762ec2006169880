"""Heart rate, wave delineation and scores against a reference."""
