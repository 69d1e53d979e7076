"""Which rows of a task list are summaries, and of what."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from workbench.formats.mapping import plan_words
from workbench.formats.plans.lists import spanning
from workbench.formats.plans.lists.fields import Fields, counted
from workbench.formats.plans.lists.looks import Look
from workbench.formats.plans.lists.references import Index
from workbench.formats.plans.lists.summaries import is_container
from workbench.formats.plans.lists.task import Task
from workbench.formats.sheets.cells import fold
from workbench.model.tables import Kind

_NUMBERED = re.compile(r"(\d+(?:\.\d+)*)[.)]?(?:\s|$)")


def by_columns(tasks: Sequence[Task], paths: Sequence[Sequence[str]]) -> list[Task]:
    """Names in a phase column, or in Title 1 and Title 2, hold what stands further right.

    ``paths`` has each row's cells in those columns. The result includes summaries with no row.
    """
    result: list[Task] = []
    chain: dict[int, Task] = {}
    named: dict[tuple[Task | None, int, str], Task] = {}
    # Where a phase is written on every row, a blank means none.
    repeats = any(one[0] and one[0] == other[0] for one, other in pairwise(paths))
    for task, path in zip(tasks, paths, strict=True):
        filled = [level for level, name in enumerate(path) if name]
        if repeats and not path[0]:
            chain = {}
        for level in filled:
            chain = {above: each for above, each in chain.items() if above < level}
            parent = chain[max(chain)] if chain else None
            node = task if level == filled[-1] else named.get((parent, level, path[level]))
            if node is None or node is task:
                node = node or Task(path[level], task.row)
                node.put_under(parent)
                named[parent, level, path[level]] = node
                result.append(node)
            chain[level] = node
        if not filled:
            result.append(task)
    return result


def by_parents(fields: Fields, tasks: list[Task]) -> list[Task]:
    """The tasks, and a summary for each parent that is only named."""
    index, added, lost = Index(tasks), {}, []
    titles = fields.texts("parent_name")
    columns = [fields.texts("parent", header) for header in fields.headers("parent")]
    for task in [task for task in tasks if task.position is not None]:
        place = task.position or 0
        written = [cells[place] for cells in columns if cells[place] not in ("", "0")]
        found = next(filter(None, (index.find(text, task) for text in written)), None)
        if found is None and written and (titles[place] or not written[0].isdigit()):
            if written[0] not in added:
                name = titles[place] or written[0]
                added[written[0]] = Task(name, task.row, label=written[0], project=task.project)
            found = added[written[0]]
        if written and not (found and task.put_under(found)):
            lost.append(task)
    if lost := [task for task in lost if task.state is not plan_words.State.CLOSED]:
        said = "these stand alone, as their parent is not in the file or is part of them"
        fields.note("lost-parents", said, lost)
    return [*added.values(), *tasks]


def by_layout(fields: Fields, tasks: Sequence[Task], looks: Sequence[Look]) -> None:
    """Outline levels, outline numbers or indents; then headings among the rows left at the top."""
    rows = [task for task in tasks if task.position is not None]
    look = {task: looks[task.position or 0] for task in rows}
    if not any(task.parent and task.parent.position is not None for task in rows):
        levels = fields.amounts("depth", Kind.NUMBER)
        _ = (
            _nest(rows, [levels[task.position or 0] for task in rows])
            or _by_numbers(rows)
            or _nest(rows, [look[task].group for task in rows])
            or _nest(rows, [look[task].indent for task in rows])
        )
    top = [task for task in rows if not task.parent]
    flat = not any(task.children for task in rows)
    _rolled_up(top, look)
    _headings([task for task in top if not task.parent], look)
    if flat:
        spanning.nest([task for task in top if not task.parent])
    spanning.nest_whole([task for task in tasks if not task.parent])
    if headings := [task for task in rows if task.children]:
        count = counted(len(headings), "row")
        text = f"{count} read as a summary of the rows below, not as work"
        fields.note("headings", text, headings)


def _nest(rows: Sequence[Task], levels: Sequence[float | None]) -> bool:
    chain: list[tuple[float, Task]] = []
    nested = False
    for task, level in zip(rows, levels, strict=True):
        if level is None:
            continue
        chain = [(above, each) for above, each in chain if above < level]
        if chain and _may_hold(chain[-1][1], task):
            nested |= task.put_under(chain[-1][1])
        chain.append((level, task))
    return nested


def _may_hold(parent: Task, task: Task) -> bool:
    """Someone's task is not the summary of work on quite other dates, whatever the indent."""
    if not (parent.people and parent.start and parent.end and task.start and task.end):
        return True
    return max(parent.start, task.start) <= min(parent.end, task.end)  # type: ignore[operator]


def _by_numbers(rows: Sequence[Task]) -> bool:
    for field in ("outline", "label", "name"):
        seen: dict[tuple[str, ...], Task] = {}
        nested = False
        for task in rows:
            if not (numbered := _NUMBERED.match(getattr(task, field).replace(",", "."))):
                continue
            path = tuple(re.sub(r"(\.0)+$", "", numbered[1]).split("."))
            above = (seen.get(path[:length]) for length in range(len(path) - 1, 0, -1))
            if (parent := next(filter(None, above), None)) and _may_hold(parent, task):
                nested |= task.put_under(parent)
            # A spreadsheet shows the number 1.10 as 1.1.
            seen[path] = task
            task.outline = task.outline or ".".join(path)
        if nested:
            return True
    return False


def _stands_out(task: Task, look: Look) -> bool:
    named = plan_words.HEADING.fullmatch(fold(task.name)) or task.name.endswith(":")
    named = named or (task.name.isupper() and len(task.name) > 3)
    return bool(named or is_container(task) or look.bold)


def _rolled_up(rows: Sequence[Task], look: dict[Task, Look]) -> None:
    """Rows whose dates or hours are just those of the rows below them, taken together."""
    for place in reversed(range(len(rows))):
        task = rows[place]
        marked = _stands_out(task, look[task])
        if task.children or task.bare or (task.people and not marked):
            continue
        below = []
        for other in (other for other in rows[place + 1 : place + 300] if not other.parent):
            alike = _stands_out(other, look[other]) if marked else not other.people
            if other.bare or (alike and (other.children or not marked or other.days != 0)):
                break
            if not marked and task.end and other.start and other.start > task.end:  # type: ignore[operator]
                break
            below.append(other)
        staffed = not task.people and all(other.people for other in below)
        if below and (marked or (staffed and len(below) > 1)) and _sums_up(task, below, marked):
            for other in below:
                other.put_under(task)


def _sums_up(task: Task, below: Sequence[Task], marked: bool) -> bool:
    starts = [other.start for other in below if other.start]
    ends = [other.end for other in below if other.end]
    if task.start and task.end and starts and ends:
        first, last = min(starts), max(ends)
        # A heading's own dates are often rounded outwards.
        holds = (min(task.start, first), max(task.end, last)) == (task.start, task.end)
        return (task.start, task.end) == (first, last) or (holds and marked and not task.people)
    return len(below) > 1 and any(
        (own := getattr(task, size)) and abs(own - sum(getattr(o, size) or 0 for o in below)) < 0.01
        for size in ("hours", "days", "points")
    )


def _headings(rows: Sequence[Task], look: dict[Task, Look]) -> None:
    """A row with a name alone, above rows that say more."""
    bare = {task for task in rows if task.bare and not task.children and task.days != 0}
    plain = {task for task in bare if not _stands_out(task, look[task])}
    # A list that has headings begins with one; else a plain row is a task not yet filled in.
    empty = sum(one in plain and other in plain for one, other in pairwise(rows))
    unfilled = 2 * len(bare) > len(rows) or 2 * empty > len(plain)
    if rows and (rows[0] not in plain or unfilled):
        bare -= plain
    # Epics listed together, above all the work, do not say which of it is theirs.
    if len(bare) > 1 and all(task in bare and is_container(task) for task in rows[: len(bare)]):
        return
    heading = None
    for task in rows:
        if task in bare:
            heading = task
        elif task.children:
            heading = None
        elif heading:
            task.put_under(heading)
