"""From what a user names as the backend to a compiler and an executor."""
