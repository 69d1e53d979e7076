"""Microsoft Project XML (MSPDI): a file as a study, and a plan as a file."""

from workbench.formats.msproject.reading.study import read_project
from workbench.formats.msproject.writing.file import write_project

__all__ = ["read_project", "write_project"]
