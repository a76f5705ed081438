"""Walks through a black box of neighbours: on glued trees, and on any graph."""
