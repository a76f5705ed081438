"""Many runs or reports: their cells, the workers that do them, and the table of results."""
