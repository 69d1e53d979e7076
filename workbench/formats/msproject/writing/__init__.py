"""A plan as a Project file. ``file.py`` holds the steps in order."""
