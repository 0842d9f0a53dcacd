"""The ways of solving `shifts`."""
