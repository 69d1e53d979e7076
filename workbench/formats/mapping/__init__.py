"""Columns to roles."""
