"""Generated histories whose truth is known."""

import numpy as np
import pandas as pd

from workbench.model.frames import conform


def history(speeds, *, each=30, noise=0.2, seed=0, skill="Code"):
    """People take turns, a task a day; each takes their factor times the estimate."""
    rng = np.random.default_rng(seed)
    people = list(speeds) * each
    estimate = rng.uniform(4, 16, len(people))
    factor = np.array([speeds[person] for person in people])
    return pd.DataFrame(
        {
            "person": people,
            "skill": skill,
            "task": [f"T{number}" for number in range(len(people))],
            "date": pd.date_range("2020-01-01", periods=len(people)),
            "estimate": estimate,
            "hours": estimate * factor * rng.lognormal(0, noise, len(people)),
        }
    )


def tasks(*people, skill="Code", estimate=10.0):
    return pd.DataFrame({"task": "next", "person": people, "skill": skill, "estimate": estimate})


def rows(*cells, columns="person task hours estimate"):
    return conform("timesheets", pd.DataFrame(cells, columns=columns.split()))
