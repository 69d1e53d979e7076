"""Studies, calendars and plans: immutable values with no I/O and no solver."""
