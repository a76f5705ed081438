"""Glued trees, after Childs, Cleve, Deotto, Farhi, Gutmann and Spielman."""
