"""States that are dense, sparse, or partly each."""
