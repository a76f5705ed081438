"""The mathematics behind the circuits, without Qiskit. Some of it is only the tests' reference."""
