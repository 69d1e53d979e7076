"""The CP-SAT model in hours. Import it only in a worker."""
