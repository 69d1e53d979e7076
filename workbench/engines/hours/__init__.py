"""Schedules in hours: shares of a day, teams, and work that pauses."""
