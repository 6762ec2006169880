"""The tables that reports are built from."""
