"""`matched` on samples as they arrive."""
