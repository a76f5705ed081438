"""Gates that do not depend on the input."""
