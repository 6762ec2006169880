"""The strongest published methods outside the paper, a module each."""
