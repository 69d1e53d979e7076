"""What a summary's own cells mean for the work inside it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from workbench.formats.mapping import plan_words
from workbench.formats.mapping.plan_words import State
from workbench.formats.plans.lists.fields import Fields
from workbench.formats.plans.lists.task import Task
from workbench.formats.sheets.cells import squash


def is_container(task: Task) -> bool:
    return bool(plan_words.CONTAINER.fullmatch(squash(task.type)))


def hand_down(fields: Fields, tasks: Sequence[Task]) -> list[Task]:
    """A summary's size goes to those of its tasks that have none; else it is their total."""
    result, shared, differing = [], [], []
    summaries = sorted((t for t in tasks if t.children), key=lambda t: len(list(t.above())))
    wrappers = {}
    for task in summaries[::-1]:
        inside = task.leaves()
        unsized = [leaf for leaf in inside if not leaf.sized]
        size = task.hours or (task.days or 0) * fields.day
        rest = size - sum(leaf.hours or (leaf.days or 0) * fields.day for leaf in inside)
        for leaf in inside if len(task.people) == 1 and not is_container(task) else ():
            leaf.people = leaf.people or (
                {} if any(t.people for t in inside) and not leaf.bare else task.people
            )
        if task.state is State.CLOSED and fields.header("status") == "":
            for leaf in (leaf for leaf in inside if leaf.done is None):
                leaf.state = State.CLOSED
        if unsized and rest > 0.01:
            for leaf in unsized:
                leaf.hours, leaf.assumed = rest / len(unsized), f'a part of "{task.key}"'
                leaf.not_before = None if leaf.start else task.start
            shared.append(task)
        elif task.hours and abs(rest) > 0.01 and task.state is not State.CLOSED:
            if fields.tool == "Jira" and not is_container(task) and not task.points:
                wrappers[task] = _beside_its_parts(task)
            else:
                differing.append(task)
    for task in tasks:
        result += [wrappers[task], task] if task in wrappers else [task]
    if shared:
        fields.note("the size of these is shared among their parts that have none", shared)
    if differing:
        fields.note("these count as the sum of their parts, not at their own estimate", differing)
    if wrappers:
        fields.note("these have an estimate of their own, beside their sub-tasks'", list(wrappers))
    return result


def _beside_its_parts(task: Task) -> Task:
    """Jira adds an issue's estimate to those of its sub-tasks, so it is work like them."""
    summary = Task(task.name, task.row, key=f"{task.key} with sub-tasks", project=task.project)
    summary = replace(summary, priority=task.priority, due=task.due)
    summary.put_under(task.parent)
    for part in (*task.children, task):
        part.put_under(summary)
    return summary


def without(tasks: Sequence[Task], gone: set[Task]) -> list[Task]:
    """A summary stays while any of its work does, and goes with the last unless it is work too."""
    for task in sorted(tasks, key=lambda task: -len(list(task.above()))):
        if task.children:
            gone.discard(task)
        elif task in gone and (parent := task.parent):
            task.put_under(None)
            if not parent.children and _only_a_summary(parent):
                gone.add(parent)
            elif not parent.children and parent.hours and task.hours and not parent.remaining:
                parent.hours, parent.points = None, None
    return [task for task in tasks if task not in gone]


def _only_a_summary(task: Task) -> bool:
    return task.position is None or is_container(task) or not task.type
