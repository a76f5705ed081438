"""Techniques that turn a table into gates, one module each."""
