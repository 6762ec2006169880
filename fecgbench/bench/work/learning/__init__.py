"""Methods that learn: who is held out of which model, and the fitting of those models."""
