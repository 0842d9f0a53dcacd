"""The plain check of every rule. It shares no code with the searches, which are held to it."""
