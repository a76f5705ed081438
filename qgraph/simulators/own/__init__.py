"""qgraph's own noiseless simulator, which uses the gates' numerical actions."""
