"""Replanning, at a cost for each place on a task that changes hands."""
