"""Models for OR-Tools CP-SAT. Import them only in a worker: OR-Tools and CBC clash."""
