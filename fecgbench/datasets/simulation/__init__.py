"""What simulated recordings are made of."""
