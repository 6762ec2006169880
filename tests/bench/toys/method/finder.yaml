function: toy_methods.py:finder
