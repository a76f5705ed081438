"""The arithmetic behind the gates' dense actions, on plain arrays."""
