"""Thin adapters to CBC, HiGHS and CP-SAT. Import them only in a worker: their libraries clash."""
