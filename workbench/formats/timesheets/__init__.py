"""Timesheet exports: which column is which, and what each row books."""
