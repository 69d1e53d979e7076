"""Replaying a plan many times, with its people and their order of work held."""
