"""The methods' forms for any rules at all. Each steers the engine."""
