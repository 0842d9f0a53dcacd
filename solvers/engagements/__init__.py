"""Book consultants on engagements, day by day."""
