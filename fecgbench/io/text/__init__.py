"""Text files: their encoding, cells and layout."""
