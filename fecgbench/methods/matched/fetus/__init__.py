"""Finding a heart in what the mother leaves."""
