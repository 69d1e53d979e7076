"""The painted timeline to the right of a list. It gives the dates only where no column does."""

from __future__ import annotations

import datetime as dt
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from workbench.formats.plans.lists.fields import Fields
from workbench.formats.plans.lists.finding import Found
from workbench.formats.plans.lists.looks import Looks
from workbench.formats.plans.lists.task import Task
from workbench.formats.sheets import date_words, dates
from workbench.formats.sheets.cells import Cells, fold
from workbench.model.frames import Point
from workbench.model.tables import Kind

_FEWEST = 4
_WEEK = re.compile(r"(?:weeks?|wk|w|semanas?|sem|s|semaines?|woche|kw|settimana) ?(\d\d?)")
_DAY = re.compile(r"(?:(?:day|d|dia|jour|tag) ?)?(\d{1,3})")
_MONTH = re.compile(r"(?:months?|m|mes|mois|monat) ?(\d\d?)")


def columns(fields: Fields) -> list[str]:
    """The last run of unused headers that are dates, periods, letters or blank."""
    run: list[str] = []
    calendar_words = (date_words.months(), *date_words.weeks())
    for header in fields.table.headers:
        title = re.sub(r" \(\d+\)$", "", header)
        words = fold(title)
        period = any(each.fullmatch(words) for each in (_WEEK, _DAY, _MONTH))
        named = len(words) < 3 or any(words.split()[0] in each for each in calendar_words)
        free = header not in fields.choice.used and header not in fields.also_used
        if free and (period or named or any(dates.days(title)) or words.startswith("column ")):
            run.append(header)
        elif len(run) < _FEWEST:
            run = []
        else:
            break
    return run if len(run) >= _FEWEST else []


def read_bars(fields: Fields, found: Found, looks: Looks, tasks: Sequence[Task]) -> bool:
    """Each task runs from its first marked or painted period to its last."""
    headers = [h for h in columns(fields) if not h.startswith("column ")]
    if len(headers) < _FEWEST or not (periods := _periods(fields, found, headers)):
        return False
    places = [found.place(header) for header in headers]
    paint = [[0 if p is None else looks.at(task.row, p).paint for p in places] for task in tasks]
    # Shaded weekends have one colour from top to bottom, and a heading has one from side to side.
    usual = [Counter(column).most_common(1)[0] for column in zip(*paint, strict=True)]
    shade = [colour if count > 0.8 * len(tasks) > 2 else 0 for colour, count in usual]
    marks = [~fields.tidied(h)[h].where(lambda cell: cell in ("", 0, "0")) for h in headers]
    for place, task in enumerate(tasks):
        colours = paint[place] if len(set(paint[place])) > 1 else [0] * len(headers)
        bar = [n for n, marked in enumerate(marks) if marked[place]] or [
            n for n, colour in enumerate(colours) if colour not in (0, shade[n])
        ]
        if bar:
            task.start, task.end = periods[bar[0]][0], periods[bar[-1]][1]
    if read := any(task.start for task in tasks):
        fields.also_used.update(headers)
        fields.note(f'dates are read from the bars under "{headers[0]}" to "{headers[-1]}"')
    return read


def _periods(fields: Fields, found: Found, headers: Sequence[str]) -> list[tuple[Point, Point]]:
    """The first and last day of each column."""
    if all(any(dates.days(header)) for header in headers):
        table = fields.holding("timeline", Cells.of(headers))
        firsts = [d for d in fields.parser.parse(table, "timeline", Kind.POINT).values if d]
        step = min((late - early for early, late in pairwise(firsts)), default=dt.timedelta(0))
        if len(firsts) < len(headers) or step.days < 1:
            return []
        lasts = [*firsts[1:], firsts[-1] + step] if step.days > 1 else []
        lasts = [day - dt.timedelta(days=1) for day in lasts] or firsts
        return list(zip(firsts, lasts, strict=True))
    above = {word for row in found.above() for cell in row for word in fold(cell).split()}
    for pattern, days in (
        (_WEEK, 5),
        (_MONTH, 20),
        (_DAY, 5 if above & {"week", "weeks", "semanas"} else 1),
    ):
        if all(pattern.fullmatch(fold(re.sub(r" \(\d+\)$", "", header))) for header in headers):
            fields.note(f"each column of the timeline is taken as {days} working days, from day 1")
            return [(n * days + 1, (n + 1) * days) for n in range(len(headers))]
    return []
