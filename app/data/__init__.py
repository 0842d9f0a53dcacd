"""The Data tab: an instance's tables and settings, to read and to edit."""
