"""A Project file as a study. ``study.py`` holds the steps in order."""
