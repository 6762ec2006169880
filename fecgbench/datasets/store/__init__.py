"""Where the public databases lie, and how they are fetched."""
