"""The published adaptive large neighbourhood search, and its extension for successors."""
