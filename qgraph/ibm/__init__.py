"""IBM Quantum, through the user's own account and the Sampler of qiskit-ibm-runtime."""
