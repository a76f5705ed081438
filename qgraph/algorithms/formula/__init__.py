"""Evaluating formulas and span programs on input bits."""
