"""Holds the documented command that compiles ahead of time."""
