"""Seeded studies of the sizes that the benchmarks ask for."""

from __future__ import annotations

import random
from itertools import combinations
from typing import Any

import workbench as wb
from workbench.forecasting.work import Work
from workbench.model.study import Study
from workbench.questions.movable import earliest_ends
from workbench.questions.scheduling import build_problem

Tables = dict[str, list[dict[str, Any]]]

STAFFING_KINDS = ("independent", "skills", "everyone", "budgets", "multitasking", "busy")


def staffing(activities: int, people: int, kind: str, seed: int, projects: int = 0) -> Tables:
    """A valid current plan that keeps people about 40% busy, and others who could do the work.

    ``skills``: each person has 3 of 8 skills and a speed in each, so all the work wants the same
    few people. ``independent``: hours are drawn afresh for each pair. ``everyone``: anyone can do
    anything. ``budgets``: hours are capped a quarter above the current plan's. ``busy``: people
    are 60% busy. With ``projects``, the work is packed into about 20 days, more than can be done.
    """
    draw = random.Random(seed)
    names = [f"P{number}" for number in range(people)]
    skills = {name: range(8) if kind == "everyone" else draw.sample(range(8), 3) for name in names}
    speed = {(name, s): draw.lognormvariate(0, 0.25) for name in names for s in skills[name]}
    lanes = [*names, *names[: people // 2]] if projects else names
    free_from, booked = [0] * len(lanes), dict.fromkeys(names, 0.0)
    tables: Tables = {"activities": [], "estimates": []}
    for number in range(activities):
        lane = number % len(lanes)
        owner, days = lanes[lane], draw.randint(1, 3 if projects else 8)
        skill, start = (
            draw.choice(skills[owner]),
            free_from[lane] + draw.randint(0, 1 if projects else 6 if kind == "busy" else 14),
        )
        free_from[lane] = start + days
        row = {"activity": f"A{number}", "start": start + 1, "days": days, "person": owner}
        tables["activities"].append(row | {"project": f"J{draw.randrange(projects or 1)}"})
        size = days * draw.uniform(2, 6)
        for name in (name for name in names if skill in skills[name]):
            pace = draw.uniform(0.3, 2) if kind == "independent" else speed[name, skill]
            hours = round(size * pace * draw.lognormvariate(0, 0.1), 1)
            hours = min(hours, 8 * days) if name == owner else hours
            booked[name] += hours * (name == owner)
            tables["estimates"].append({"activity": f"A{number}", "person": name, "hours": hours})
    tables["people"] = [{"person": name, "rate": draw.randint(30, 90)} for name in names]
    for person in tables["people"] if kind == "budgets" else ():
        person["available_hours"] = round(1.25 * booked[person["person"]])
    tables["settings"] = [{"key": "multitasking", "value": kind == "multitasking"}]
    tables["projects"] = [
        {"project": f"J{n}", "value": draw.randint(4000, 14000)} for n in range(projects)
    ]
    return tables


def roadmap(people: int, holders: tuple[int, int], seed: int, skew: float = 0.0) -> Study:
    """32 projects of 5 to 21 days, 423 activities, 183 skills and 576 absences.

    Each skill is held by a number of people in the range ``holders``. With ``skew``, the k-th skill
    is asked for in proportion to k to the power of minus that.
    """
    draw = random.Random(seed)
    names = [f"P{number}" for number in range(people)]
    able = [draw.sample(names, draw.randint(*holders)) for _ in range(183)]
    popularity = [(rank + 1) ** -skew for rank in range(183)]
    lengths = [draw.randint(5, 21) for _ in range(32)]
    activities: list[dict[str, Any]] = []
    for number in range(423):
        project = f"J{number % 32}"
        while True:
            days = draw.randint(1, lengths[number % 32] // 2)
            start = draw.randint(1, lengths[number % 32] - days + 1)
            skill = draw.choices(range(183), popularity)[0]
            rivals = [
                a
                for a in activities
                if a["project"] == project
                and a["start"] < start + days
                and start < a["start"] + a["days"]
            ]
            # Every project must be possible on its own.
            if sum(bool(set(able[int(a["skill"][1:])]) & set(able[skill])) for a in rivals) < len(
                able[skill]
            ):
                break
        activities.append(
            {
                "activity": f"A{number}",
                "project": project,
                "skill": f"S{skill}",
                "start": start,
                "days": days,
            }
        )
    absences = [
        {
            "person": draw.choice(names),
            "start": (day := draw.randint(1, 40)),
            "end": day + draw.randint(0, 9),
        }
        for _ in range(576)
    ]
    tables: Tables = {
        "people": [{"person": name} for name in names],
        "skills": [
            {"person": name, "skill": f"S{s}"} for s, who in enumerate(able) for name in who
        ],
        "absences": absences,
        "projects": [
            {"project": f"J{number}", "weight": draw.randint(1, 10)} for number in range(32)
        ],
        "activities": activities,
    }
    return wb.Study(tables)


def _links(draw: random.Random, activities: int, complexity: float) -> list[dict[str, Any]]:
    """About ``complexity`` non-redundant arcs a node, counting those of a dummy start and end."""
    pairs = list(combinations(range(activities), 2))
    best: list[tuple[int, int]] = []
    most = 0
    for _ in range(2000):
        arcs: list[tuple[int, int]] = []
        reaches = [{node} for node in range(activities)]
        for before, after in draw.sample(pairs, len(pairs)):
            above = {node for node in range(activities) if before in reaches[node]}
            if after in reaches[before] or any(i in above and j in reaches[after] for i, j in arcs):
                continue
            arcs.append((before, after))
            for node in above:
                reaches[node] |= reaches[after]
            ends = 2 * activities - len({i for i, _ in arcs}) - len({j for _, j in arcs})
            count = len(arcs) + ends
            if len(arcs) >= 0.7 * activities and count > most:
                best, most = list(arcs), count
            if most >= complexity * (activities + 2):
                break
        if most >= complexity * (activities + 2):
            break
    return [{"predecessor": f"A{i}", "successor": f"A{j}"} for i, j in best]


def team_size(
    activities: int, resource_factor: float, complexity: float, deadline_factor: float, seed: int
) -> Study:
    """3 modes and 4 resources; durations and demands from 1 to 10, unit costs from 0 to 10."""
    draw = random.Random(f"{seed} {resource_factor} {complexity} {deadline_factor}")
    pools = [f"R{number}" for number in range(4)]
    modes = []
    for activity in range(activities):
        used = draw.sample(pools, round(4 * resource_factor))
        demands = {pool: sorted(draw.choices(range(1, 11), k=3), reverse=True) for pool in used}
        for mode, days in enumerate(sorted(draw.choices(range(1, 11), k=3))):
            units = {pool: demands[pool][mode] for pool in used}
            modes.append({"activity": f"A{activity}", "mode": str(mode), "days": days, **units})
    tables: Tables = {
        "activities": [{"activity": f"A{number}"} for number in range(activities)],
        "links": _links(draw, activities, complexity),
        "resources": [
            {"resource": pool, "unit_cost": round(draw.uniform(0, 10), 2)} for pool in pools
        ],
        "modes": modes,
    }
    study = wb.Study(tables)
    critical_path = max(earliest_ends(build_problem(Work.of(study)).problem) or [0])
    return study.with_settings(deadline=int(deadline_factor * critical_path + 1e-9))


def support(activities: int, seed: int) -> Study:
    """3 primary and 2 support resources, one or two workloads an activity, and a tight due date."""
    draw = random.Random(seed)
    primaries, helpers = ["R0", "R1", "R2"], ["H0", "H1"]
    due = {"due": round(2.2 * activities) + 3, "bonus_per_day": 30, "penalty_per_day": 60}
    tables: Tables = {
        "projects": [{"project": "J", **due}],
        "activities": [{"activity": f"A{number}", "project": "J"} for number in range(activities)],
        "links": [
            {"predecessor": f"A{before}", "successor": f"A{after}"}
            for after in range(1, activities)
            for before in draw.sample(
                range(max(after - 6, 0), after), min(draw.randint(0, 2), after)
            )
        ],
        "resources": [
            {"resource": name, "capacity": draw.randint(2, 4), "unit_cost": draw.randint(*costs)}
            for group, costs in ((primaries, (3, 6)), (helpers, (1, 2)))
            for name in group
        ],
        "support": [
            {"primary": primary, "support": helper, "boost": draw.choice([0.25, 0.4, 0.5])}
            for primary in primaries
            for helper in draw.sample(helpers, draw.randint(1, 2))
        ],
        "workloads": [
            {"activity": f"A{number}", "resource": primary, "work": draw.randint(3, 14)}
            for number in range(activities)
            for primary in draw.sample(primaries, draw.randint(1, 2))
        ],
    }
    return wb.Study(tables)


def sprint(activities: int, people: int, seed: int) -> Tables:
    """Overbooked work in hours, with links, shares, pairs, absences and due dates."""
    draw = random.Random(seed)
    names = [f"P{number}" for number in range(people)]
    rows = [
        {
            "activity": f"A{number}",
            "skill": "code",
            "hours": draw.randint(3, 20),
            "share": draw.choice([None, None, 0.5]),
            "person": ", ".join(draw.sample(names, draw.choice([1, 1, 1, 2]))),
            "start": draw.randint(1, 4),
            "due": draw.randint(2, 5),
        }
        for number in range(activities)
    ]
    return {
        "settings": [
            {"key": "timing", "value": "hours"},
            {"key": "deadline", "value": activities + 3},
        ],
        "people": [{"person": name, "rate": draw.randint(30, 90)} for name in names],
        "skills": [{"person": name, "skill": "code"} for name in names],
        "absences": [
            {"person": name, "start": (day := draw.randint(2, 6)), "end": day} for name in names
        ],
        "activities": rows,
        "links": [
            {"predecessor": f"A{draw.randrange(after)}", "successor": f"A{after}"}
            for after in range(3, activities, 3)
        ],
    }
