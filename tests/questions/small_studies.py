"""Seeded small studies that mix every feature, as raw rows."""

import random


def _maybe(draw, chance, **cells):
    return cells if draw.random() < chance else {}


def _team(draw, count, last_day, budgets=0.2):
    people = [
        {
            "person": f"P{n}",
            "rate": draw.choice([10, 10, 20, 35.5]),
            **_maybe(draw, budgets, available_hours=draw.randint(10, 50)),
            **_maybe(draw, 0.2, hours_per_day=6),
            **_maybe(draw, budgets, skill_budget=draw.randint(1, 4)),
        }
        for n in range(count)
    ]
    skills = [
        {"person": person["person"], "skill": skill, "level": draw.choice([0, 1, 2, 2, 2])}
        for index, person in enumerate(people)
        for skill in "xy"
        if draw.random() < 0.8 or not index
    ]
    absences = [
        {
            "person": person["person"],
            "start": (day := draw.randint(1, last_day)),
            "end": day + draw.randint(0, 1),
        }
        for person in people
        if draw.random() < 0.35
    ]
    return {"people": people, "skills": skills, "absences": absences}


def _staffed(draw, tables):
    names = [person["person"] for person in tables["people"]]
    tables["estimates"], tables["barred"] = [], []
    for activity in tables["activities"]:
        if draw.random() < 0.1:
            continue
        key = {"activity": activity["activity"]}
        activity |= {"skill": draw.choice("xy"), "level": draw.choice([0, 0, 1, 2])}
        activity |= _maybe(draw, 0.6, person=draw.choice(names), pinned=draw.random() < 0.1)
        for name in names:
            if draw.random() < 0.25:
                hours = draw.randint(1, 8 * max(activity.get("days", 2), 1) + 2)
                rate = _maybe(draw, 0.3, rate=draw.randint(5, 40))
                tables["estimates"].append({**key, "person": name, "hours": hours, **rate})
            if draw.random() < 0.04:
                tables["barred"].append({**key, "person": name})
    return tables


def _dated(draw, count, projects, last_start):
    return [
        {
            "activity": f"A{n}",
            "project": f"J{n % projects}",
            "start": draw.randint(1, last_start),
            "days": (days := draw.choice([0, 1, 1, 2, 2, 2, 3, 3])),
            **_maybe(draw, 0.7, hours=draw.randint(0, 7 * days)),
        }
        for n in range(count)
    ]


def on_fixed_dates(seed):
    draw = random.Random(seed)
    tables = _team(draw, draw.randint(2, 4), 9)
    tables["settings"] = [{"key": "multitasking", "value": draw.random() < 0.4}]
    tables["projects"] = [
        {
            "project": f"J{n}",
            "value": draw.randint(0, 700),
            "mandatory": draw.random() < 0.2,
            **_maybe(draw, 0.05, deadline=8),
        }
        for n in range(3)
    ]
    tables["activities"] = _dated(draw, draw.randint(2, 7), 3, 8)
    return _staffed(draw, tables)


def roadmap(seed):
    draw = random.Random(seed)
    tables = _team(draw, draw.randint(2, 3), 6, budgets=0.12)
    tables["settings"] = [{"key": "deadline", "value": 11}]
    tables["projects"] = [
        {
            "project": f"J{n}",
            "weight": draw.choice([0, 1, 2, 3, 4.5]),
            **_maybe(draw, 0.2, release=draw.randint(1, 3)),
            **_maybe(draw, 0.2, deadline=draw.randint(5, 9)),
        }
        for n in range(3)
    ]
    tables["activities"] = _dated(draw, draw.randint(4, 7), 3, 3)
    if draw.random() < 0.4:
        tables["links"] = [_link(draw, *draw.sample(range(3), 2), varied=True)]
    return _staffed(draw, tables)


def _link(draw, before, after, varied):
    link = {"predecessor": f"A{before}", "successor": f"A{after}"}
    if not varied:
        return link
    least = draw.choice([0, 0, 1, 2, -1])
    lags = {"min_lag": least, **_maybe(draw, 0.3, max_lag=least + draw.randint(0, 2))}
    return link | {"type": draw.choice(["FS", "FS", "SS", "FF", "SF"])} | lags


def _network(draw, count, plain):
    pairs = [(i, j) for j in range(count) for i in range(j) if draw.random() < 0.3]
    activities = [{"activity": f"A{n}", "project": f"J{n % 2}"} for n in range(count)]
    projects = [{"project": "J0"}, {"project": "J1"}]
    if not plain:
        for activity in activities:
            activity |= _maybe(draw, 0.1, start=draw.randint(1, 3), start_pinned=True)
            activity |= _maybe(draw, 0.15, **[{"not_before": 2}, {"not_after": 4}][len(pairs) % 2])
        projects[0] |= _maybe(draw, 0.3, release=2)
        projects[1] |= _maybe(draw, 0.3, deadline=draw.randint(3, 6))
    return {
        "settings": [{"key": "deadline", "value": draw.randint(5, 7)}],
        "projects": projects,
        "activities": activities,
        "links": [_link(draw, *pair, varied=not plain) for pair in pairs],
    }


def _with_modes(draw, tables, activities):
    tables["resources"] = [
        {"resource": "R1", "capacity": draw.randint(2, 4), "unit_cost": draw.randint(0, 9)},
        {"resource": "R2", "unit_cost": draw.choice([1, 2.5, 7]), **_maybe(draw, 0.6, capacity=3)},
        {"resource": "N", "capacity": draw.randint(3, 8), "renewable": False, "unit_cost": 1},
    ]
    tables["modes"] = [
        {
            "activity": activity["activity"],
            "mode": str(mode),
            "days": draw.choice([0, 1, 1, 2, 2, 3]),
        }
        | {name: draw.randint(0, 3 if name != "N" else 2) for name in ("R1", "R2", "N")}
        for activity in activities
        for mode in range(draw.randint(1, 2))
    ]
    return tables


def schedule(seed):
    draw = random.Random(seed)
    plain = draw.random() < 0.3
    tables = _network(draw, 4, plain) | _team(draw, 2, 5)
    if plain:
        tables["absences"] = []
    moded = [activity for activity in tables["activities"] if draw.random() < 0.4]
    for activity in tables["activities"]:
        if activity not in moded:
            activity |= _maybe(draw, 0.5, days=draw.randint(0, 3)) or {"hours": draw.randint(1, 17)}
    return _staffed(draw, _with_modes(draw, tables, moded))


def size(seed):
    draw = random.Random(seed)
    tables = _network(draw, 4, plain=draw.random() < 0.5)
    tables["prices"] = [
        {"resource": name, "from_unit": unit, "unit_cost": draw.randint(0, 12)}
        for name in ("R1", "R2")
        for unit in (2, 3)
        if seed % 2 and draw.random() < 0.6
    ]
    _with_modes(draw, tables, tables["activities"])
    if draw.random() < 0.25:
        tables |= _team(draw, 2, 5)
        tables["activities"][0]["skill"] = "x"
    return tables


def support(seed):
    draw = random.Random(seed)
    tables = _network(draw, 3, plain=draw.random() < 0.5)
    for project in tables["projects"]:
        rates = {"bonus_per_day": draw.randint(0, 30), "penalty_per_day": draw.randint(0, 30)}
        project |= {"due": draw.randint(2, 5), **rates}
    tables["resources"] = [
        {"resource": name, "capacity": draw.randint(1, 2), "unit_cost": draw.randint(1, 5)}
        for name in ("dev", "qa", "help")
    ]
    tables["support"] = [
        {"primary": name, "support": "help", "boost": draw.choice([0.25, 0.5, 1])}
        for name in ("dev", "qa")
    ]
    tables["workloads"] = [
        {"activity": activity["activity"], "resource": name, "work": draw.choice([1, 2, 3, 4.5])}
        for activity in tables["activities"]
        for name in draw.choice([["dev"], ["qa"], ["dev"], ["qa"], ["dev", "qa"]])
    ]
    return tables
