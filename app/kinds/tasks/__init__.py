"""`tasks` on the board."""
