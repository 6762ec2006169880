"""Finding the mother, and cancelling her."""
