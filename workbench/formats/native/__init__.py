"""Planning tools' own files, which MPXJ turns into Project XML for our reader."""

from workbench.formats.native.reading import read_native

__all__ = ["read_native"]
