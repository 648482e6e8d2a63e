"""The parts that systems are built from: a record for each, and kernels that step it."""
