"""The weekly loop: a baseline, what has happened since, and the least disruptive replan."""
