"""Our method. docs/matched.md explains it.

Outside `waveform`, arrays are leads × samples in single precision at `primitives.SEARCH_FS`, and
positions are fractional samples at that rate.
"""
