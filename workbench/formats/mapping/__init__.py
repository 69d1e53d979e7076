"""Columns to roles: one mapper, for timesheets and plans.

Table + Vocabulary (roles and tools' layouts, as data) + the user's mapping -> Choice
"""
