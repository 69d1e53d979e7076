"""A first study for someone who has timesheets but no plan yet."""

from __future__ import annotations

import pandas as pd

from workbench.model.study import Study

_MOST_EXAMPLES = 8
_EXAMPLE_DAYS = 5
_EXAMPLE_HOURS = 8


def starter_study(history: pd.DataFrame) -> Study:
    """The people of a history, and an example activity for each of their commonest skills."""
    people = history["person"].unique().tolist()
    skills = [skill for skill in history["skill"].value_counts().index if skill]
    kinds = skills[:_MOST_EXAMPLES] or ["Any work"]
    activities = [
        {
            "activity": f"EX-{number + 1}",
            "name": "Example: replace it",
            "skill": skill,
            "start": 1 + number * _EXAMPLE_DAYS,
            "days": _EXAMPLE_DAYS,
            "hours": _EXAMPLE_HOURS,
        }
        for number, skill in enumerate(kinds)
    ]
    tables = {"people": [{"person": name} for name in people], "activities": activities}
    if not skills:
        tables["skills"] = [{"person": name, "skill": kinds[0]} for name in people]
    return Study(tables, name="My study")
