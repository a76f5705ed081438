"""st-connectivity."""
