"""Assignment on fixed dates, for any mixed-integer solver."""
