"""The mathematics behind the circuits, in NumPy and SciPy alone."""
