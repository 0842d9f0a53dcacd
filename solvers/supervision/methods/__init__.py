"""The ways of solving `supervision`."""
