"""The format's numbered choices, and the custom fields that our own exports carry."""

from __future__ import annotations

from enum import Enum, IntEnum

NAMESPACE = "http://schemas.microsoft.com/project"
LINK_TYPES = ("FF", "FS", "SF", "SS")
LAG_STEPS_PER_MINUTE = 10
MATERIAL, WORK = 0, 1
USUAL_PRIORITY = 500
UNNAMED = "Unnamed resource {}"

# Columns that an import adds to the study, so that an export can restore what the file had.
UID, MANUAL, PART_OF, CREW = "uid", "manual", "part_of", "crew"

# Units of a duration or lag. Adding 32 to one marks it as estimated.
DAYS = 7
ELAPSED = frozenset((4, 6, 8, 10, 12, 20))
PERCENT = frozenset((19, 20))
ESTIMATED = 32


class Constraint(IntEnum):
    AS_SOON_AS_POSSIBLE = 0
    AS_LATE_AS_POSSIBLE = 1
    MUST_START_ON = 2
    MUST_FINISH_ON = 3
    START_NO_EARLIER = 4
    START_NO_LATER = 5
    FINISH_NO_EARLIER = 6
    FINISH_NO_LATER = 7


class Field(Enum):
    """Custom text fields. They are found by alias, as a user's own may have the same number."""

    ACTIVITY = (188744016, "Text30", "Workbench activity")
    PLANNED_START = (188744015, "Text29", "Workbench planned start")
    MODE = (188744014, "Text28", "Workbench mode")
    PROJECT = (188744013, "Text27", "Workbench project")
    NOT_BEFORE = (188744012, "Text26", "Workbench first day")
    NOT_AFTER = (188744011, "Text25", "Workbench last day")
    PERSON = (205521140, "Text30", "Workbench person")
    RESOURCE = (205521139, "Text29", "Workbench resource")
    NAME = (205521138, "Text28", "Workbench name")

    def __init__(self, number: int, column: str, alias: str) -> None:
        self.number, self.column, self.alias = number, column, alias
