"""Public databases and simulators. Each yields Cases."""
