"""Cover timed tasks with the fewest shifts."""
