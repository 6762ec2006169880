"""A reader for each format of recording, and what they share."""
