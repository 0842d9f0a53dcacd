"""Replanning, at a cost for each day of a person that changes."""
