"""Finding subsets and cliques by a walk on the Johnson graph."""
