"""The electrical flow between two vertices: its edges, its resistance, cuts and paths."""
