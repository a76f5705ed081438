"""Detecting paths, stars, caterpillars and triangles."""
