"""The seats of an activity: from ``roles``, or from the names in its ``person`` cell."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from workbench.model.frames import FIRST_DATA_ROW, conform
from workbench.model.records import Seat

_NAMING_ONE_PERSON = ("people", "skills", "absences", "estimates", "barred", "timesheets")


def seats_of(row: Mapping[str, Any], roles: Sequence[Mapping[str, Any]]) -> tuple[Seat, ...]:
    """Without roles there is one seat, whether or not anyone is needed."""
    if not roles:
        return (Seat(row["skill"], row["level"], row["person"], row["hours"], row["share"]),)
    seats = [
        Seat(
            role["skill"] or row["skill"],
            role["level"] if role["level"] is not None else row["level"] * (not role["skill"]),
            role["person"] if place == 0 else "",
            role["hours"],
            role["share"] or row["share"],
        )
        for role in roles
        for place in range(int(role["count"]))
    ]
    vacant = [place for place, seat in enumerate(seats) if not seat.person]
    if vacant and row["person"] not in ("", *(seat.person for seat in seats)):
        seats[vacant[0]] = seats[vacant[0]]._replace(person=row["person"])
    unsized = sum(seat.hours is None for seat in seats)
    if unsized and row["hours"] is not None:
        each = max(row["hours"] - sum(seat.hours or 0 for seat in seats), 0) / unsized
        seats = [seat._replace(hours=each) if seat.hours is None else seat for seat in seats]
    return tuple(seats)


def names_in(cell: str) -> list[str]:
    """Someone who is named twice is there once."""
    names: dict[str, str] = {}
    for name in filter(None, map(str.strip, re.split(r"[,;]", cell))):
        names.setdefault(" ".join(name.casefold().split()), name)
    return list(names.values())


def with_teams_as_roles(frames: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """The tables that change when each ``Ana, Bo`` becomes a row of ``roles`` for each name.

    A cell that another table knows as one person, such as ``Silva, Ana``, stays whole.
    """
    activities, roles = frames["activities"], frames["roles"]
    cells = {*activities["person"].tolist(), *roles["person"].tolist()}
    teams = {cell: names for cell in cells if (names := names_in(cell)) and names != [cell.strip()]}
    for table in _NAMING_ONE_PERSON if teams else ():
        teams = {cell: teams[cell] for cell in teams.keys() - set(frames[table]["person"].unique())}
    if len(frames["people"]):
        # Where no part is known, the whole cell is reported as the unknown name.
        known = set(frames["people"]["person"])
        teams = {cell: names for cell, names in teams.items() if known.intersection(names)}
    if not teams:
        return {}
    alone = {cell: names[0] for cell, names in teams.items() if len(names) == 1}
    activities = activities.assign(person=activities["person"].replace(alone).astype(object))
    rows = [part for role in roles.to_dict("records") for part in _one_each(role, teams)]
    shared = activities["person"].isin(list(teams))
    for activity, cell in activities.loc[shared, ["activity", "person"]].itertuples(index=False):
        rows = _seated(rows, activity, teams[cell])
    index = pd.RangeIndex(FIRST_DATA_ROW, FIRST_DATA_ROW + len(rows), name="row")
    return {
        "activities": activities.assign(person=activities["person"].mask(shared, "")),
        "roles": conform("roles", pd.DataFrame(rows, index, dtype=object)),
    }


def _one_each(role: dict[Any, Any], teams: Mapping[str, list[str]]) -> list[dict[Any, Any]]:
    if not (names := teams.get(role["person"])):
        return [role]
    vacant = role["count"] - len(names)
    rest = [{**role, "person": "", "count": vacant}] if vacant > 0 else []
    return [{**role, "person": name, "count": 1} for name in names] + rest


def _seated(rows: list[dict[Any, Any]], activity: str, names: list[str]) -> list[dict[Any, Any]]:
    """The names take the activity's seats in order, and get new ones where those run out."""
    theirs = [row for row in rows if row["activity"] == activity]
    seats = [
        {**row, "count": 1, "person": ""}
        for row in theirs
        for _ in range(int(row["count"]) if 1 < row["count"] <= len(names) + 1000 else 1)
    ]
    seats += [{"activity": activity, "count": 1} for _ in names[len(seats) :]]
    for seat, name in zip(seats, names, strict=False):
        seat["person"] = name
    return ([row for row in rows if row["activity"] != activity] if theirs else rows) + seats
