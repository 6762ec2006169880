"""What a series of beats says of the heart."""
