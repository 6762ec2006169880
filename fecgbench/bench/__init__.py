"""Plan tasks, run them, cache, summarise and log to MLflow."""
