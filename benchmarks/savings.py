"""Is the claimed saving true? Generated teams whose real speeds are known.

Twelve people of equal rate, six skills, eight past tasks for each person and skill, and a log
noise of 0.6. The coming activities do not overlap, and the current plan hands them out at random.

    python -m benchmarks.savings
"""

from __future__ import annotations

import argparse
import datetime as dt

import numpy as np
import pandas as pd

import workbench as wb
from workbench.model.plan import Plan
from workbench.model.study import Study

PEOPLE, SKILLS, PAST, NOISE, ACTIVITIES = 12, 6, 8, 0.6, 60

Speeds = dict[tuple[str, str], float]


def team(seed: int, spread: float, *, by_person: bool = False) -> tuple[Study, Speeds]:
    """A study, and the true factor on each person's hours for each skill."""
    rng = np.random.default_rng(seed)
    logs = rng.normal(0, spread, (PEOPLE, 1 if by_person else SKILLS)) + np.zeros(SKILLS)
    speeds = {(f"P{p}", f"S{s}"): float(np.exp(log)) for (p, s), log in np.ndenumerate(logs)}
    pairs = list(speeds) * PAST
    timesheets = []
    for day, index in enumerate(rng.permutation(len(pairs))):
        (person, skill), estimate = pairs[index], rng.uniform(4, 24)
        hours = estimate * speeds[person, skill] * rng.lognormal(0, NOISE)
        date = dt.date(2024, 1, 1) + dt.timedelta(days=day)
        timesheets.append(
            {"person": person, "skill": skill, "date": date, "estimate": estimate, "hours": hours}
        )
    activities = [
        {
            "activity": f"A{index}",
            "skill": f"S{index % SKILLS}",
            "start": 1 + 20 * index,
            "days": 20,
            "hours": rng.uniform(4, 24),
            "person": f"P{rng.integers(PEOPLE)}",
        }
        for index in range(ACTIVITIES)
    ]
    people = [{"person": f"P{index}", "rate": 50} for index in range(PEOPLE)]
    return Study({"people": people, "activities": activities, "timesheets": timesheets}), speeds


def true_saving(plan: Plan, speeds: Speeds) -> float:
    before = after = 0.0
    for placed in plan.placed:
        activity = plan.study.facts.activities[placed.activity]
        before += (activity.hours or 0) * speeds[activity.person, activity.skill]
        after += (activity.hours or 0) * speeds[placed.person or "", activity.skill]
    return 100 * (1 - after / before)


def run(seed: int, spread: float, by_person: bool) -> dict[str, float]:
    study, speeds = team(seed, spread, by_person=by_person)
    plan = wb.solve(study, "allocate")
    truth, claim = true_saving(plan, speeds), plan.savings
    return {
        "claimed %": claim.percent,
        "true %": truth,
        "interval holds": claim.low - 1e-9 <= truth <= claim.high + 1e-9,
        "shows a gain": claim.low > 0,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=50)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--data", help="not needed: the histories are generated")
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.seeds)
    cases = {
        "no differences": (0.0, False),
        "spread 0.25, each person and skill": (0.25, False),
        "spread 0.25, each person": (0.25, True),
    }
    means = {
        name: pd.DataFrame([run(seed, *case) for seed in seeds]).mean()
        for name, case in cases.items()
    }
    print(pd.DataFrame(means).T.round(2).to_string())


if __name__ == "__main__":
    main()
