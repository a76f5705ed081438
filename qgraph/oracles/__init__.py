"""The only place where input data becomes gates."""
