"""Extraction methods, one file each."""
