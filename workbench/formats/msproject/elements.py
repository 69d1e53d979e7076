"""Writing values as Project expects them. It reads elements only in its schema's order."""

from __future__ import annotations

import datetime as dt
import re
import unicodedata
from urllib.parse import quote
from xml.etree.ElementTree import Element, SubElement

from workbench.formats.msproject.codes import Field
from workbench.formats.msproject.notes import Notes

_LONGEST_NAME, _LONGEST_CALENDAR_NAME = 255, 51
_IN_LISTS = str.maketrans(",[]", ";  ")
_NOT_XML = r"\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff"
_UNWRITABLE = re.compile(f"[{_NOT_XML}]")
_ESCAPED = re.compile(rf"[{_NOT_XML}]|%(?=[0-9A-Fa-f]{{2}})|^\s|\s\Z")


def add(parent: Element, tag: str, **values: object) -> Element:
    """A new child with one element for each value that is not None, in the order given."""
    return fill(SubElement(parent, tag), **values)


def fill(element: Element, **values: object) -> Element:
    for name, value in values.items():
        if value is not None:
            SubElement(element, name).text = _text(value)
    return element


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, float):
        return f"{value:.10f}".rstrip("0").rstrip(".")
    if isinstance(value, dt.datetime):
        return value.isoformat(timespec="seconds")
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"PT{minutes // 60}H{minutes % 60}M{seconds}S"
    return str(value)


def add_field(parent: Element, field: Field, value: str) -> None:
    """A custom field that reads back exactly, whatever characters the value has."""
    escaped = _ESCAPED.sub(lambda found: quote(found[0], errors="replace"), value)
    add(parent, "ExtendedAttribute", FieldID=field.number, Value=escaped)


def label(name: str, notes: Notes) -> str:
    """A name as Project can hold it."""
    shown = _UNWRITABLE.sub(" ", name).strip()[:_LONGEST_NAME]
    if shown != name.strip():
        sentence = f"Names lose control characters, and end at {_LONGEST_NAME} characters"
        notes.add("cut-names", sentence, f'"{shown[:40]}"')
    return unicodedata.normalize("NFC", shown)


def resource_label(name: str, notes: Notes) -> str:
    """Project lists a task's resources as ``Ana[50%],Bo``, so no name may hold those marks."""
    plain = label(name, notes)
    if (shown := plain.translate(_IN_LISTS)) != plain:
        text = "In names of resources, commas become semicolons and brackets spaces"
        notes.add("resource-names", text, plain)
    return shown


def calendar_label(name: str) -> str:
    return name[:_LONGEST_CALENDAR_NAME]
