"""What a list says by its looks alone: indents, grouped rows, bold headings and painted cells."""

from __future__ import annotations

import re
import zipfile
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cache
from xml.etree.ElementTree import Element, ParseError

from defusedxml import ElementTree

from workbench.formats.sheets import workbook_scan
from workbench.formats.sheets.sheet import Sheet

_MOST_ROWS = 5_000
_WHITE = ("FFFFFFFF", "00FFFFFF")


@dataclass(frozen=True)
class Look:
    """Of a cell. ``group`` is its row's outline level, and ``paint`` tells fills apart."""

    indent: int = 0
    bold: bool = False
    paint: int = 0
    group: int = 0
    struck: bool = False
    hidden: bool = False


@dataclass
class Looks:
    """By row, as a spreadsheet numbers it, and by column from 0."""

    cells: defaultdict[int, dict[int, Look]] = field(default_factory=lambda: defaultdict(dict))

    def at(self, row: int, column: int) -> Look:
        return self.cells[row].get(column, Look())


def looks_of(sheet: Sheet) -> Looks:
    """Only an ``.xlsx`` sheet has any."""
    looks = Looks()
    if sheet.separator or sheet.turned or not sheet.file or not zipfile.is_zipfile(sheet.file):
        return looks
    try:
        with zipfile.ZipFile(sheet.file) as archive:
            styles = _styles(ElementTree.fromstring(archive.read("xl/styles.xml")))
            with archive.open(dict(workbook_scan.sheet_parts(archive))[sheet.name]) as stream:
                for _, element in ElementTree.iterparse(stream):
                    if element.tag.endswith("}row"):
                        _read_row(element, styles, looks)
                        element.clear()
                    if len(looks.cells) > _MOST_ROWS:
                        return Looks()
    except (LookupError, ValueError, ParseError):
        # The cells have been read, and looks are only hints.
        return Looks()
    return looks


def _styles(root: Element) -> list[Look]:
    bold, struck = (
        [
            any(mark.get("val") not in ("0", "false") for mark in font.iterfind(tag))
            for font in root.iterfind("{*}fonts/{*}font")
        ]
        for tag in ("{*}b", "{*}strike")
    )
    painted = [
        any(
            colour.get("rgb") not in _WHITE and colour.attrib != {"theme": "0"}
            for colour in fill.iterfind("{*}patternFill[@patternType='solid']/{*}fgColor")
        )
        for fill in root.iterfind("{*}fills/{*}fill")
    ]
    return [
        Look(
            sum(int(each.get("indent", 0)) for each in style.iterfind("{*}alignment")),
            bold[int(style.get("fontId", 0))],
            (fill := int(style.get("fillId", 0))) * painted[fill],
            struck=struck[int(style.get("fontId", 0))],
        )
        for style in root.iterfind("{*}cellXfs/{*}xf")
    ]


def _read_row(row: Element, styles: list[Look], looks: Looks) -> None:
    group = int(row.get("outlineLevel", 0))
    hidden = row.get("hidden") in ("1", "true")
    own = cache(lambda style: replace(styles[style], group=group, hidden=hidden))
    for cell in row:
        if place := re.fullmatch(r"([A-Z]+)(\d+)", cell.get("r", "")):
            column = workbook_scan.column_number(place[1].encode()) - 1
            looks.cells[int(place[2])][column] = own(int(cell.get("s", 0)))
