"""The parts of a study on disk: its sheets or files, their headers and their cells."""
