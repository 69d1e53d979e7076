"""What a bar of a Gantt chart says."""

from __future__ import annotations

from workbench.charts.lanes import Bar
from workbench.charts.theme import label, text
from workbench.model.plan import Assignment, money
from workbench.model.study import Study


def caption(placed: Assignment, by: str) -> str:
    """The most telling thing that the bar's row does not already say."""
    if by == "person":
        return label(placed.activity)
    own = placed.activity if by == "project" else _units(placed) or placed.mode
    return label(placed.person or own or "")


def hover(study: Study, bar: Bar, placed: Assignment | None) -> str:
    """``placed`` is None for a bar of the current plan."""
    activity = study.facts.activities[bar.activity]
    lines = [activity.project, bar.person, study.calendar.describe(*bar.span)]
    if placed is None:
        lines.append("In the current plan")
    else:
        lines += [
            f"Mode {placed.mode}" if placed.mode else "",
            describe_crews(placed),
            f"{placed.hours:,.1f} hours" if placed.hours else "",
            money(placed.cost, study.settings.currency) if placed.cost else "",
            f"Now with {activity.person}" if activity.person not in ("", bar.person) else "",
        ]
    title = f"<b>{text(f'{activity.id} {activity.name}'.strip())}</b>"
    return "<br>".join([title, *(text(line) for line in lines if line)])


def _units(assignment: Assignment) -> str:
    own = sum(crew.units for crew in assignment.crews)
    helpers = sum(sum(crew.helpers.values()) for crew in assignment.crews)
    return f"{own} + {helpers} helping" if helpers else str(own or "")


def describe_crews(assignment: Assignment) -> str:
    """Such as ``2 Developer, 1 Junior``."""
    pools = [p for c in assignment.crews for p in ((c.resource, c.units), *c.helpers.items())]
    return ", ".join(f"{units} {name}" for name, units in pools if units)
