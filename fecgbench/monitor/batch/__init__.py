"""Several recordings, each with its own folder, and a table and a page of them all."""
