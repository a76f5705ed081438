"""Running circuits: the driver, its run folder, and the simulators and devices behind it."""
