"""What is settled about a table of bookings before its cells are read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from workbench.formats.mapping.profile import Holds, profile
from workbench.formats.sheets import dates, placeholders
from workbench.formats.sheets.cells import Cells, objects
from workbench.formats.sheets.durations import bare_number
from workbench.formats.sheets.parser import Options, Parser
from workbench.formats.sheets.table import Table

_DESCRIBING = ("person", "skill", "task", "project", "date", "last_name")
_DITTOS = frozenset(
    ('"', "''", "\u3003", "\u201d", '-"-', "ditto", "Ditto", "idem", "Idem", "dito")
)
_MOST_TYPED = 10_000


def without_placeholders(table: Table, columns: Mapping[str, str], parser: Parser) -> Table:
    """Else all work on the task "-" would be one piece of work."""
    blanked = {}
    for role in (role for role in _DESCRIBING if role in columns):
        cells = table[header := columns[role]]
        texts = cells.strings()
        if role == "date":
            # Timestamps are many, and none is short.
            texts = [text for text in texts if len(text) < 6]
        # In our own columns, and among people, "TBD" or "null" is taken at its word.
        names = role in (header, "person", "last_name")
        if found := placeholders.among(texts, names=names):
            parser.note("placeholder", table, header, f'"{min(found)}" is read as a blank')
            kept = objects("" if cell in found else cell for cell in cells.distinct)
            blanked[header] = Cells(cells.codes, kept)
    return table.with_columns(blanked)


def without_dittos(table: Table, columns: Mapping[str, str], parser: Parser) -> Table:
    """Else the mark would be a person, or a task."""
    filled = {}
    for header in (columns[role] for role in _DESCRIBING if role in columns):
        cells = table[header]
        if len(cells.distinct) < _MOST_TYPED and (marks := _DITTOS.intersection(cells.strings())):
            parser.note("dittos", table, header, f"{min(marks)} is read as the cell above it")
            filled[header] = cells.filled_down(cells.where(marks.__contains__))
    return table.with_columns(filled)


def with_date_order(table: Table, header: str, options: Options) -> Options:
    """Some tools write each moment twice: as text, and as a number that has no order."""
    stamps = [h for h in table.headers[:100] if Holds.TIMESTAMPS in profile(table, h)]
    if options.date_order or header in stamps:
        return options
    for other in stamps:
        fits = {"dmy", "mdy"}
        for position in range(min(len(table), 200)):
            day = dates.from_unix(bare_number(table.raw[other][position])[0] or 0)
            written = zip(("dmy", "mdy"), dates.days(table[header][position]), strict=True)
            fits &= {order for order, d in written if day and d and abs((d - day).days) <= 1}
        if len(fits) == 1:
            return replace(options, date_order=fits.pop())
    return options
