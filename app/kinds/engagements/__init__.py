"""`engagements` on the board."""
