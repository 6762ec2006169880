"""Files of beats."""
