"""Costs and results, as figures, tables and pictures."""
