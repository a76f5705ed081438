"""Executors on this computer, with and without noise."""
