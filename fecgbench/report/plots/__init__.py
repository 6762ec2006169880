"""The figures that reports are built from."""
