"""The one table reader: a file as it was really saved, to typed columns.

file -> Sheet (raw cells) -> Table (under its header) -> Parser (typed values, and what failed)
"""
