"""The cancellers' mathematics. Arrays in, arrays out."""
