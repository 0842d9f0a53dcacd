"""Someone is off sick: the best repairs, and whom to tell."""
