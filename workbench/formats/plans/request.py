"""What a user asks of the reading of a plan, and the account that is given of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from workbench.formats.sheets.parser import Options
from workbench.formats.sheets.table import Table
from workbench.model.frames import conform
from workbench.model.notes import Note


@dataclass(frozen=True)
class Request:
    """What the user says about a file. ``sheet`` is the one that holds the tasks.

    With ``or_timesheets``, the caller can read timesheets too, and so a file that may be either is
    left to it. ``sized_in`` keeps an export's sizes in the unit of an earlier one.
    """

    options: Options = field(default_factory=Options)
    mapping: Mapping[str, str] = field(default_factory=dict)
    sheet: str = ""
    hours_per_point: float | None = None
    timesheets: pd.DataFrame = field(default_factory=lambda: conform("timesheets", ()))
    remarks: tuple[Note, ...] = ()
    or_timesheets: bool = False
    focus: float | None = None
    count_as: str | None = None
    sized_in: str | None = None


@dataclass
class Account:
    """How a file was read. It is filled in on the way, and so holds even if reading fails.

    ``closed`` (with the day, if known) and ``cancelled`` are tasks that are in no plan.
    """

    kind: str = "study"
    table: Table | None = None
    columns: dict[str, str] = field(default_factory=dict)
    role_of: dict[str, str] = field(default_factory=dict)
    unused: list[str] = field(default_factory=list)
    closed: dict[str, object] = field(default_factory=dict)
    cancelled: set[str] = field(default_factory=set)
