"""A run's record in MLflow: a parent run with the files, and a child for each method or point of a sweep."""
