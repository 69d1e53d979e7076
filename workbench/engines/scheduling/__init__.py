"""Whole-day schedules: an option and a start for each activity."""
