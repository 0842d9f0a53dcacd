"""Choose the most valuable tasks for operators who watch several at once."""
