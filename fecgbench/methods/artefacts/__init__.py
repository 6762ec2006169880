"""Faults of the electrodes and the recorder, mended in one lead at a time before any method sees it.

Each is far beyond what a heart does, so a sound lead is left exactly as it is.
"""
