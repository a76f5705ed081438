"""Span programs that detect a pattern, after Belovs and Reichardt, sections 4 to 6."""
