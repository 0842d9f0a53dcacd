"""`supervision` on the board."""
