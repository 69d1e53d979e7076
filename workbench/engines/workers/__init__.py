"""Processes that run engines: the clock, the pool, and what an engine can report."""
