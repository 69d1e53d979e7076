"""The Numba code. Load it through ``compiling``, which decides where it is cached."""
