"""`shifts` on the board."""
