"""Pictures of problems and their answers. They need the extra ``plot``."""
