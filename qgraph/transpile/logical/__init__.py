"""Circuits for a fault-tolerant machine, on which only the non-Clifford gates are dear."""
