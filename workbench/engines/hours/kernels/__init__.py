"""The search's inner loops, in the plain Python that Numba can compile.

They run as they are until the compiled form is loaded, so they index only flat arrays or lists.
"""
