"""A run: its driver, its folder and its result."""
