"""A study as a problem in hours, for ``schedule``."""
