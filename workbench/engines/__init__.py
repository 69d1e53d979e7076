"""Problems in, solutions out. Engines see integer arrays and run in worker processes."""
