"""The Python functions behind the verbs. The package root exports them."""
