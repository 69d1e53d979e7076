"""The seeded generator of the sample data, and where the shipped samples lie."""
