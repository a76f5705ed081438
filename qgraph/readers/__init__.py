"""Files in: graphs, oracle circuits and the other things that users save."""
