"""From a user's file, however long, to beats, waveforms and a report."""
