"""Compiled search: the ``genetic`` engine, and the stronger search that ``auto`` runs."""
