"""Both hearts' waveforms, given their beats. Signals are at the working rate."""
