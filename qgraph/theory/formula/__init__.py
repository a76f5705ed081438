"""Boolean formulas, and their optimal span programs."""
