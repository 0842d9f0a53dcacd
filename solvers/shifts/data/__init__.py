"""The rules that planners state: their tables, their lists, and their rows as read."""
