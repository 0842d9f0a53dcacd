"""The restricted master: a convex combination of columns for each person, against the rows."""
