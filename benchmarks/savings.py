"""Is the claimed saving true? Generated teams whose real speeds are known.

Twelve people of equal rate, six skills, eight past tasks for each person and skill, and a log
noise of 0.6. The coming activities do not overlap, and the current plan hands them out at random.
In the cases of padding, people estimate their own tasks: true sizes have a log spread of 0.7,
estimates a noise of 0.2, and hours a noise of 0.5.

    python -m benchmarks.savings [--only TEXT]
"""

from __future__ import annotations

import argparse
import datetime as dt
from functools import partial

import numpy as np
import pandas as pd

import workbench as wb
from workbench.model.plan import Plan
from workbench.model.study import Study

PEOPLE, SKILLS, PAST, NOISE, ACTIVITIES = 12, 6, 8, 0.6, 60

Speeds = dict[tuple[str, str], float]
Sizes = dict[str, float]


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


def padding_team(
    seed: int,
    padding: float,
    speed: float,
    *,
    sizes: float = 0,
    speed_by_skill: bool = False,
    padding_by_skill: bool = False,
) -> tuple[Study, Speeds, Sizes]:
    """Also each activity's true size. With ``sizes``, some people get larger tasks."""
    rng = np.random.default_rng(seed)
    speeds, pads, usual = (
        rng.lognormal(0, spread, (PEOPLE, SKILLS if by_skill else 1)) * np.ones(SKILLS)
        for spread, by_skill in ((speed, speed_by_skill), (padding, padding_by_skill), (sizes, 0))
    )

    def tasks(pairs: np.ndarray) -> pd.DataFrame:
        who, kind = np.divmod(pairs, SKILLS)
        size = 8 * usual[who, kind] * rng.lognormal(0, 0.7, len(pairs))
        return pd.DataFrame(
            {
                "person": [f"P{person}" for person in who],
                "skill": [f"S{skill}" for skill in kind],
                "size": size,
                "estimate": size * pads[who, kind] * rng.lognormal(0, 0.2, len(pairs)),
                "hours": size * speeds[who, kind] * rng.lognormal(0, 0.5, len(pairs)),
            }
        )

    past = tasks(rng.permutation(np.arange(PEOPLE * SKILLS).repeat(PAST))).drop(columns="size")
    coming = tasks(rng.integers(PEOPLE * SKILLS, size=ACTIVITIES))
    names = [f"A{index}" for index in range(ACTIVITIES)]
    tables = {
        "people": [{"person": f"P{index}", "rate": 50} for index in range(PEOPLE)],
        "activities": coming[["person", "skill"]].assign(
            activity=names, hours=coming["estimate"], start=1 + 60 * coming.index, days=60
        ),
        "timesheets": past.assign(date=pd.date_range("2024-01-01", periods=len(past))),
    }
    true = {(f"P{p}", f"S{s}"): float(factor) for (p, s), factor in np.ndenumerate(speeds)}
    return Study(tables), true, dict(zip(names, coming["size"], strict=True))


def true_saving(plan: Plan, speeds: Speeds, sizes: Sizes | None = None) -> float:
    before = after = 0.0
    for placed in plan.placed:
        activity = plan.study.facts.activities[placed.activity]
        size = sizes[activity.id] if sizes else activity.hours or 0
        before += size * speeds[activity.person, activity.skill]
        after += size * speeds[placed.person or "", activity.skill]
    return 100 * (1 - after / before)


CASES = {
    "no differences": partial(team, spread=0),
    "spread 0.25, each person and skill": partial(team, spread=0.25),
    "spread 0.25, each person": partial(team, spread=0.25, by_person=True),
    "own estimates: padding": partial(padding_team, padding=0.25, speed=0),
    "own estimates: speed": partial(padding_team, padding=0, speed=0.25),
    "own estimates: both": partial(padding_team, padding=0.25, speed=0.25),
    "both, speed by skill": partial(padding_team, padding=0.25, speed=0.25, speed_by_skill=True),
    "padding by skill": partial(padding_team, padding=0.25, speed=0, padding_by_skill=True),
    "padding, unequal tasks": partial(padding_team, padding=0.25, speed=0, sizes=0.25),
    "speed, unequal tasks": partial(padding_team, padding=0, speed=0.25, sizes=0.25),
}


def run(study: Study, *truths: dict) -> dict[str, float]:
    plan = wb.solve(study, "allocate")
    truth, claim = true_saving(plan, *truths), plan.savings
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
    parser.add_argument("--only", default="", help="the cases whose names hold this text")
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.seeds)
    for name, case in CASES.items():
        if options.only in name:
            means = pd.DataFrame([run(*case(seed)) for seed in seeds]).mean()
            figures = ", ".join(f"{what} {mean:.2f}" for what, mean in means.items())
            print(f"{name:35} {figures}", flush=True)


if __name__ == "__main__":
    main()
