function: toy_learners.py:Parrot
