"""The parts that systems are built from: a struct for each, and kernels that step it."""
