"""Several columns that give one role between them: parts of an estimate, or a revised date."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from workbench.formats.mapping.mapper import Choice, unused_columns
from workbench.formats.mapping.plan_roles import PLANS
from workbench.formats.mapping.profile import Holds, is_empty, profile
from workbench.formats.plans.lists.fields import is_nothing, listed
from workbench.formats.sheets.cells import Cells, fold
from workbench.formats.sheets.durations import UNIT_OF_WORD, header_unit, with_plain_days
from workbench.formats.sheets.table import Table
from workbench.formats.timesheets import columns as timesheets
from workbench.model.notes import Note

_SIZE_WORDS = {"est", "estimate", "estimated", "estimation", "effort", "time", "work", "in", "man"}
_DISCIPLINE = re.compile(
    r"(?:(?:front|back) ?end|[fb]e|dev|develop(?:er|ment)|coding|build|eng|engineering|qa|test"
    r"|tester|testing|design|designer|u[xi]|pm|ba|dev ?ops|ios|android|mobile|web|api|db|database"
    r"|docs|documentation|analysis|review|implementation|deployment|infra| )+"
)
_LOW = re.compile(r"\b(?:min|minimum|low|best(?: case)?|optimistic)\b")
_HIGH = re.compile(r"\b(?:max|maximum|high|worst(?: case)?|pessimistic)\b")
_REVISED = re.compile(r"\b(?:revised|rescheduled|new|updated|adjusted|forecast)\b")
_FIRST = re.compile(r"\b(?:original|initial)\b")
_MOST_HOURS = 200
_FILLED_IN = ("points", "person", "start", "end", "due")


def estimates(
    table: Table, choice: Choice, mapping: Mapping[str, str]
) -> tuple[dict[str, tuple[str, ...]], list[Note]]:
    """The columns of hours, with a note, where none of them holds the whole estimate."""
    if mapping.keys() & {"hours", "days"}:
        return {}, []
    chosen = choice.columns.get("hours", "")
    chosen = "" if chosen and is_empty(table, chosen) else chosen
    free = unused_columns(table, choice.used - {chosen})
    amounts = [header for header in free if Holds.AMOUNTS in profile(table, header)]
    sized = choice.columns.keys() & {"days", "points", "end", "period"}
    parts = tuple(h for h in amounts if _DISCIPLINE.fullmatch(_stem(h)))
    if sized or choice.layout or any((profile(table, h).typical or 0) > _MOST_HOURS for h in parts):
        # Bare names of trades may then head anything, such as a build number.
        parts = tuple(header for header in parts if _stem(header) != fold(header))
    if len(parts) > 1 and chosen in ("", *parts):
        text = f"the estimate is the sum of {listed(parts)}."
        return {"hours": parts}, [table.note("summed-columns", text)]
    if len(amounts) > 1 and not (chosen or sized or choice.layout or "person" in choice.columns):
        staff = people_columns(table)
        if staff and {*staff} <= {*amounts}:
            text = f"the estimate is the sum of {listed(staff)}."
            return {"hours": staff}, [table.note("summed-columns", text)]
    low = [header for header in amounts if _LOW.search(fold(header))]
    high = [h for h in amounts if _HIGH.fullmatch(_stem(h)) and _stem(h) != fold(h)]
    if low and high and (chosen in (*low, *high) or not (chosen or sized)):
        text = f'"{low[0]}" to "{high[0]}" is a range, and is read as its upper end.'
        note = table.note("range-columns", text)
        return {"hours": (high[0],)}, [note]
    return {}, []


def people_columns(table: Table) -> tuple[str, ...]:
    """Such as ``Ana (h)`` and ``Bo (h)``."""
    staff = timesheets.choose_columns(table, {}).several.get("person", ())
    plain = all(Holds.NUMBERS in profile(table, header) for header in staff)
    other = any(p.search(fold(h)) for h in staff for p in (_LOW, _HIGH))
    trade = any(_DISCIPLINE.fullmatch(_stem(h)) or PLANS.recognise(h) for h in staff)
    return staff if plain and all(map(header_unit, staff)) and not (other or trade) else ()


def _stem(header: str) -> str:
    words = fold(with_plain_days(header)).split()
    return " ".join(w for w in words if w not in _SIZE_WORDS and w not in UNIT_OF_WORD)


def widened(table: Table, choice: Choice, mapping: Mapping[str, str]) -> Choice:
    """With the further columns of a role, in the order in which their cells count."""
    several, notes = dict(choice.several), list(choice.remarks)
    for role in (role for role in _FILLED_IN if role in choice.columns and role not in mapping):
        own = choice.columns[role]
        free = unused_columns(table, replace(choice, several=several).used)
        for header in (header for header in free if _completes(table, role, own, header)):
            revised = role not in ("points", "person") and _REVISED.search(fold(header))
            first, second = several[role] = (header, own) if revised else (own, header)
            notes = [
                note
                for note in notes
                if (note.code, note.data.get("role")) != ("rival-columns", role)
            ]
            text = f'{role} is from "{first}" or, where that is blank, "{second}".'
            notes.append(table.note("two-columns", text, role=role))
            break
    return replace(choice, several=several, remarks=tuple(notes))


def _completes(table: Table, role: str, own: str, other: str) -> bool:
    column, words = profile(table, other), fold(other)
    if role in ("points", "person"):
        fills = (table[own].blank() & ~table[other].blank()).any()
        holds = Holds.NUMBERS if role == "points" else Holds.EMAILS
        alike = role == "points" or words.startswith(fold(own))
        return bool(fills and alike and holds in column and PLANS.role(role).ranks(other))
    if bool(_REVISED.search(words)) == bool(_REVISED.search(fold(own))):
        return False
    plain = _FIRST.sub("", _REVISED.sub("", words))
    # A bare "date" is a due date, but "Updated date" is no revision of one.
    named = plain.strip() not in ("", "date") and PLANS.role(role).ranks(plain)
    return bool(named) and Holds.DATES in column


def merged(table: Table, choice: Choice) -> Table:
    """The table in which a role's own column has each row's first filled cell."""
    raw = dict(table.raw)
    for role in (role for role in _FILLED_IN if role in choice.several):
        first, second = choice.several[role]
        gaps = table[first].blank() | table[first].where(is_nothing)
        cells = np.where(gaps, raw[second].values(), raw[first].values())
        raw[choice.columns[role]] = Cells.of(cells)
    return replace(table, raw=raw) if choice.several.keys() & _FILLED_IN else table
