"""The panels beside and behind the board."""
