"""Roadmaps: projects that keep their shape and move as a whole."""
