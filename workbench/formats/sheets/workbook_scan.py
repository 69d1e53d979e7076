"""A streaming look inside a zipped workbook, before calamine loads it.

calamine holds a sheet as a full rectangle, so one far-away cell would exhaust memory. It also
gives error cells and uncalculated formulas as blanks, and knows no merged cells in .ods.
"""

from __future__ import annotations

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from workbench.formats import limits

Place = tuple[int, int]

_FILLED = re.compile(
    rb"""<(?:\w+:)?c\s(?:[^>]*?\s)??r=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>(?!</)"""
)
_ERROR = re.compile(rb"""<(?:\w+:)?c\s([^>]*\bt=["']e["'][^>]*)>""")
_UNCALCULATED = re.compile(
    rb"<c\s([^>]*)><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v\s*/>|<v></v>)?</c>",
)
_PLACE = re.compile(rb"""\br=["']([A-Za-z]+)(\d+)""")
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_FAR_CELL = "Delete the stray cells far below or beside the table, or save it as CSV."
ERROR_CELL = "#ERROR!"
UNCALCULATED_CELL = "#FORMULA never calculated"


@dataclass
class Findings:
    """What calamine would not tell about one sheet. Places are (row, column) from 0."""

    faults: dict[Place, str] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)


def scan(path: Path) -> tuple[dict[str, Findings], dict[str, str]]:
    """The findings for each sheet, and the workbook's custom properties."""
    with zipfile.ZipFile(path) as archive:
        _check_unpacked_size(path, archive)
        if "content.xml" in archive.namelist():
            return _scan_ods(path, archive), {}
        sheets = {part: name for name, part in sheet_parts(archive)}
        findings = {}
        for part in archive.namelist():
            if part in sheets:
                findings[sheets[part]] = _scan_worksheet(path, _pieces(archive, part))
            else:
                # zipfile refuses a part that is larger than it claims; calamine would not.
                for _ in _pieces(archive, part):
                    pass
        return findings, _properties(archive)


def _check_unpacked_size(path: Path, archive: zipfile.ZipFile) -> None:
    unpacked = sum(part.file_size for part in archive.infolist())
    allowed = min(
        limits.MAX_UNPACKED_BYTES,
        max(limits.ALWAYS_UNPACKED_BYTES, limits.MAX_PACKING_RATIO * path.stat().st_size),
    )
    megabytes = -(-unpacked // limits.MEGABYTE)
    what = "MB when unpacked, for a workbook of its size"
    limits.check_limit(path, megabytes, allowed // limits.MEGABYTE, what, "Save it as CSV.")


def _xml(archive: zipfile.ZipFile, part: str) -> Element:
    root: Element = ElementTree.fromstring(archive.read(part))
    return root


def sheet_parts(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    parts = {name.casefold(): name for name in archive.namelist()}
    links = _xml(archive, parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in _xml(archive, parts["xl/workbook.xml"]).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        target = targets[link].lstrip("/")
        target = target if target.startswith("xl/") else posixpath.normpath(f"xl/{target}")
        yield sheet.get("name", ""), parts[target.casefold()]


def _properties(archive: zipfile.ZipFile) -> dict[str, str]:
    if "docProps/custom.xml" not in archive.namelist():
        return {}
    listed = _xml(archive, "docProps/custom.xml")
    return {item.get("name", ""): "".join(item.itertext()).strip() for item in listed}


def _pieces(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """A part in pieces that overlap, so that none cuts every copy of a cell."""
    with archive.open(part) as stream:
        tail = b""
        while block := stream.read(1 << 21):
            yield tail + block
            tail = block[-16_384:]


@cache
def column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper()[:8]:
        number = number * 26 + letter - ord("A") + 1
    return number


def _scan_worksheet(path: Path, pieces: Iterator[bytes]) -> Findings:
    findings = Findings()
    height = width = 0
    for piece in pieces:
        if places := _FILLED.findall(piece):
            width = max(width, *map(column_number, {letters for letters, _ in places}))
            height = max(height, *map(int, {digits for _, digits in places}))
            _check_extent(path, height, width)
        faults = [(a, ERROR_CELL) for a in _ERROR.findall(piece)] if b't="e"' in piece else []
        if b"<f" in piece:
            # A formula whose result is empty text has been calculated.
            cells = _UNCALCULATED.findall(piece)
            faults += [(a, UNCALCULATED_CELL) for a in cells if b't="str"' not in a]
        for attributes, fault in faults:
            if place := _PLACE.search(attributes):
                findings.faults[int(place[2]) - 1, column_number(place[1]) - 1] = fault
    return findings


def _check_extent(path: Path, height: int, width: int) -> None:
    what = f"cells in a sheet: one reaches row {height:,} and column {width:,}"
    limits.check_limit(path, height * width, limits.MAX_SHEET_CELLS, what, _FAR_CELL)


def _scan_ods(path: Path, archive: zipfile.ZipFile) -> dict[str, Findings]:
    sheets: dict[str, Findings] = {}
    findings, row, width = Findings(), 0, 0
    with archive.open("content.xml") as stream:
        for _, element in ElementTree.iterparse(stream):
            if element.tag == f"{_TABLE}table-row":
                filled = _scan_ods_row(element, row, findings)
                row += int(element.get(f"{_TABLE}number-rows-repeated", 1))
                if filled:
                    width = max(width, filled)
                    _check_extent(path, row, width)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                sheets[element.get(f"{_TABLE}name", "")] = findings
                findings, row, width = Findings(), 0, 0
                element.clear()
    return sheets


def _scan_ods_row(cells: Element, row: int, findings: Findings) -> int:
    """Record the row's merged and error cells, and return how far it is filled."""
    column = filled = 0
    for cell in cells:
        if (down := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
            findings.merged.append(((row, column), (row + down - 1, column)))
        kinds = [value for key, value in cell.items() if key.endswith("}value-type")]
        if "error" in kinds:
            findings.faults[row, column] = ERROR_CELL
        column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if kinds or len(cell) or cell.get(f"{_TABLE}formula"):
            filled = column
    return filled
