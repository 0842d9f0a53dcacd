"""Colours, icons and small widgets that the whole window shares."""
