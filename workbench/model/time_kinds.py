"""The kind of each timesheet row: work, leave, or overhead that is no capacity for a plan."""

from __future__ import annotations

from collections.abc import Iterable
from enum import StrEnum

import numpy as np
import pandas as pd

from workbench.model.frames import conform
from workbench.model.time_words import ADMIN, LEAVE, MEETINGS, SUPPORT, topics

_COLUMNS = ("project", "skill", "task")
"""From the least telling to the most."""
_FEWEST_WEEKS = 8
_THROUGHOUT = 0.8
_THE_JOB = 0.9
_PLANNED_ENOUGH = 0.5


class TimeKind(StrEnum):
    WORK = "work"
    LEAVE = "leave"
    OVERHEAD = "overhead"


def time_kinds(
    timesheets: pd.DataFrame,
    activities: pd.DataFrame | None = None,
    count_as: str = "",
    closed_issues: Iterable[str] = (),
) -> pd.DataFrame:
    """The timesheets with each row's ``kind``, and the ``label`` that named it, if any.

    Work has a label where it is named like overhead but is what the plan is about, or where the
    setting ``count_as`` says so. ``sized`` marks rows that tell how long tasks take.

    Hours on a tracker's ``closed_issues`` are work of any name: the plan's focus allows for them.
    """
    plan = conform("activities", ()) if activities is None else activities
    rows = timesheets.reset_index(drop=True)
    topic, label = _named(rows, plan)
    tracked = rows["task"].isin(set(closed_issues)).to_numpy() & (topic != LEAVE)
    topic[tracked] = label[tracked] = ""
    kind = np.full(len(rows), TimeKind.WORK, dtype=object)
    kind[topic != ""] = TimeKind.OVERHEAD
    kind[topic == LEAVE] = TimeKind.LEAVE
    kind[_planned(rows, topic, plan)] = TimeKind.WORK
    corrections = parse_count_as(count_as)
    for column in _COLUMNS if corrections else ():
        said = rows[column].str.casefold().map(corrections).dropna()
        kind[said.index], label[said.index] = said, rows[column][said.index]
    # A support ticket is a past task of its kind; a bucket called Support is none.
    ticket = (kind == TimeKind.OVERHEAD) & (label != rows["task"].to_numpy())
    found = {"kind": kind, "label": label, "sized": (kind == TimeKind.WORK) | ticket}
    return timesheets.assign(
        **{name: pd.Series(cells, timesheets.index, cells.dtype) for name, cells in found.items()}
    )


def parse_count_as(text: str) -> dict[str, str]:
    """The kind of each name in ``Support=work; INT-1=leave``, in lower case; else ValueError."""
    kinds = {}
    for pair in filter(str.strip, text.casefold().split(";")):
        name, _, kind = map(str.strip, pair.rpartition("="))
        if not name or kind not in list(TimeKind):
            raise ValueError(f'"{pair.strip()}" is not a name with work, leave or overhead')
        kinds[name] = kind
    return kinds


def without_leave(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["kind"] != TimeKind.LEAVE]


def hours_of(rows: pd.DataFrame, *kinds: TimeKind) -> pd.Series:
    """The hours of rows of these kinds, and 0 for the others."""
    return rows["hours"].where(rows["kind"].isin(kinds), 0)


def _named(rows: pd.DataFrame, plan: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Each row's topic, and the cell that gives it. An estimate speaks for work."""
    topic, label = np.full((2, len(rows)), "", dtype=object)
    titles = {key: name for key, name in zip(plan["activity"], plan["name"], strict=True) if name}
    for column in _COLUMNS:
        codes, names = pd.factorize(cells := rows[column].to_numpy())
        read = [topics(titles.get(name, name) if column == "task" else name) for name in names]
        sure, likely = np.array(read, dtype=object).reshape(-1, 2)[codes].T
        if not (suspect := likely != "").any():
            continue
        bare = ~rows["task"].isin(set(rows["task"][rows["estimate"] > 0]) - {""}).to_numpy()
        bare &= ~(rows["estimate"] > 0).to_numpy()
        bucket = np.isin(codes, _buckets(rows, codes, suspect))
        if column == "task":
            named = ((sure != "") & (bare | bucket)) | (suspect & bare & bucket)
        elif column == "skill":
            named = (sure == LEAVE) | (suspect & bare)
        else:
            named = bare & ((sure != "") | (suspect & bucket))
        if column != "task":
            # A product may be called Leave.
            named &= (likely != LEAVE) | ~rows[column].isin(plan[column]).to_numpy()
        named &= (topic != LEAVE) | (likely == LEAVE)
        topic[named], label[named] = likely[named], cells[named]
    return topic, label


def _buckets(rows: pd.DataFrame, codes: np.ndarray, suspect: np.ndarray) -> np.ndarray:
    """The codes that several people book to, week after week, from the log's start to its end."""
    week = (rows["date"] - pd.Timestamp(0)).dt.days // 7
    length = week[~suspect].max() - week[~suspect].min()
    weeks, people = (cells[suspect].groupby(codes[suspect]) for cells in (week, rows["person"]))
    lasting = weeks.max() - weeks.min() >= _THROUGHOUT * np.nan_to_num(length)
    shared = people.nunique() >= min(2, rows["person"].nunique())
    standing = lasting & shared & (weeks.nunique() >= _FEWEST_WEEKS)
    return np.asarray(standing.index[standing])


def _planned(rows: pd.DataFrame, topic: np.ndarray, plan: pd.DataFrame) -> np.ndarray:
    """Overhead that the plan holds too, so that taking it off the day would count it twice.

    One kick-off meeting does not stand for half of every day: a person's part of the plan must
    have at least half the share that their timesheets have.
    """
    planned = np.zeros(len(rows), dtype=bool)
    if not (present := {MEETINGS, SUPPORT, ADMIN} & set(topic)):
        return planned
    worked = rows["hours"].where(topic != LEAVE, 0)
    size = plan["hours"].fillna(plan["hours"].mean()).fillna(plan["days"]).fillna(1)
    title = plan["name"].where(plan["name"] != "", plan["activity"])
    # An open bucket in a tracker's export is listed as a task, with hours that a reader assumed.
    title = title.where(plan["assumed"] == "", "")
    holders = rows["person"].isin(plan["person"])
    team = holders if holders.any() else rows["person"] != ""
    for one in present:
        booked = worked.where(topic == one, 0)
        share = _sum_of(booked, rows["person"]) / _sum_of(worked, rows["person"])
        alike = np.array([topics(name)[0] == one for name in title], dtype=bool)
        for column in ("project", "skill"):
            alike |= np.array([topics(name)[1] == one for name in plan[column]], dtype=bool)
        held, whole = (_held(sizes, plan, rows["person"]) for sizes in (size * alike, size))
        its_job = one == SUPPORT and booked[team].sum() >= _THE_JOB * worked[team].sum()
        in_plan = (held > 0) & (held >= _PLANNED_ENOUGH * share * whole)
        planned |= (topic == one) & (in_plan | its_job).to_numpy()
    return planned


def _sum_of(hours: pd.Series, people: pd.Series) -> pd.Series:
    return hours.groupby(people).transform("sum")


def _held(sizes: pd.Series, plan: pd.DataFrame, people: pd.Series) -> pd.Series:
    """For each of the people, their own work in the plan and an equal part of the rest."""
    own = people.map(sizes.groupby(plan["person"]).sum()).fillna(0)
    return own + sizes[~plan["person"].isin(people)].sum() / people.nunique()
