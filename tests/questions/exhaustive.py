"""Exhaustive search over a study's raw rows. It uses nothing from the package.

Each function returns the optimal objective, or None if there is no plan. Times are day numbers.
"""

import math
from collections import Counter
from itertools import product


def rows(tables, name, **match):
    return [r for r in tables.get(name, []) if all(r.get(k) == v for k, v in match.items())]


def setting(tables, key, default=None):
    return next((row["value"] for row in rows(tables, "settings", key=key)), default)


def project_of(tables, activity):
    return next(iter(rows(tables, "projects", project=activity.get("project"))), {})


def staffing_choices(tables, activity, days):
    """(person row, hours, rate, days) for everyone who may do an activity."""
    estimates = {e["person"]: e for e in rows(tables, "estimates", activity=activity["activity"])}
    if not (activity.get("skill") or estimates or activity.get("person")):
        hours = activity.get("hours", 0)
        return [(None, hours, 0, math.ceil(hours / 8) if days is None else days)]
    found, able = [], []
    for person in rows(tables, "people"):
        held = rows(tables, "skills", person=person["person"], skill=activity.get("skill"))
        skilled = any(row.get("level", 0) >= activity.get("level", 0) for row in held)
        if skilled or person["person"] in estimates:
            able.append(person)
    # Work given in days alone is as large as its current person's days, or a full-timer's.
    owners = rows(tables, "people", person=activity.get("person")) or able
    usual_day = max((person.get("hours_per_day", 8) for person in owners), default=8)
    for person in able:
        name, per_day = person["person"], person.get("hours_per_day", 8)
        if rows(tables, "barred", activity=activity["activity"], person=name):
            continue
        if activity.get("pinned") and activity["person"] != name:
            continue
        estimate = estimates.get(name, {})
        hours = estimate.get("hours", activity.get("hours", (days or 0) * usual_day))
        length = math.ceil(hours / per_day) if days is None else days
        if hours <= length * per_day:
            found.append((person, hours, estimate.get("rate", person.get("rate", 0)), length))
    return found


class Diary:
    """Who and what is in use on each day, as activities are added one by one."""

    def __init__(self, tables, multitasking=False):
        self.tables, self.multitasking = tables, multitasking
        self.use, self.spans = Counter(), {}
        self.limit = {r["resource"]: r.get("capacity", math.inf) for r in rows(tables, "resources")}
        self.spent = {r["resource"] for r in rows(tables, "resources", renewable=False)}
        for person in rows(tables, "people"):
            name = person["person"]
            self.limit[name] = person.get("hours_per_day", 8) if multitasking else 1
            self.limit[name + " hours"] = person.get("available_hours", math.inf)
            self.limit[name + " levels"] = person.get("skill_budget", math.inf)

    def needs(self, activity, start, days, person, hours, demands):
        """What placing an activity would use, or None if that breaks a rule."""
        end, name, project = start + days, activity["activity"], project_of(self.tables, activity)
        deadline = min(
            project.get("deadline", math.inf), setting(self.tables, "deadline", math.inf)
        )
        if (
            start + 1 < max(project.get("release", 1), activity.get("not_before", 1))
            or end > deadline
        ):
            return None
        if end > activity.get("not_after", math.inf):
            return None
        if activity.get("start_pinned") and start + 1 != activity["start"]:
            return None
        spans = {**self.spans, name: {"S": start, "F": end}}
        for link in rows(self.tables, "links"):
            if link["predecessor"] in spans and link["successor"] in spans:
                before, after = link.get("type", "FS")
                lag = spans[link["successor"]][after] - spans[link["predecessor"]][before]
                if not link.get("min_lag", 0) <= lag <= link.get("max_lag", math.inf):
                    return None
        need = Counter()
        for resource, units in demands.items():
            for day in [None] if resource in self.spent else range(start, end):
                need[resource, day] += units
        if person:
            who = person["person"]
            for away in rows(self.tables, "absences", person=who):
                if any(away["start"] <= day + 1 <= away["end"] for day in range(start, end)):
                    return None
            need.update(
                {(who, d): hours / days if self.multitasking else 1 for d in range(start, end)}
            )
            need[who + " hours", None] = hours
            need[who + " levels", None] = activity.get("level", 0)
        fits = all(
            self.use[key] + units <= self.limit[key[0]] + 1e-9 for key, units in need.items()
        )
        return need if fits else None

    def each_placing(self, placings):
        """Yields the total cost of every valid pick of one placing from each list."""
        if not placings:
            yield 0
            return
        for activity, start, days, person, hours, demands, cost in placings[0]:
            need = self.needs(activity, start, days, person, hours, demands)
            if need is not None:
                self.use.update(need)
                self.spans[activity["activity"]] = {"S": start, "F": start + days}
                try:
                    yield from (cost + rest for rest in self.each_placing(placings[1:]))
                finally:
                    self.use.subtract(need)
                    del self.spans[activity["activity"]]


def fixed_placings(tables, activities, shifts=None):
    return [
        [
            (
                a,
                a["start"] - 1 + (shifts[a["project"]] if shifts else 0),
                days,
                person,
                hours,
                {},
                hours * rate,
            )
            for person, hours, rate, days in staffing_choices(tables, a, a["days"])
        ]
        for a in activities
    ]


def allocate(tables, activities=None):
    diary = Diary(tables, setting(tables, "multitasking", False))
    activities = tables["activities"] if activities is None else activities
    return min(diary.each_placing(fixed_placings(tables, activities)), default=None)


def fewest_changes(tables):
    """Among the cheapest allocations, the fewest activities that change hands."""
    diary = Diary(tables, setting(tables, "multitasking", False))
    placings = [
        [
            (*p[:-1], complex(p[-1], bool(p[0].get("person")) and p[3]["person"] != p[0]["person"]))
            for p in theirs
        ]
        for theirs in fixed_placings(tables, tables["activities"])
    ]
    return min((round(total.real, 6), total.imag) for total in diary.each_placing(placings))[1]


def select(tables):
    profits = []
    for taken in product(
        *([True] if p.get("mandatory") else [True, False] for p in tables["projects"])
    ):
        kept = [project for project, yes in zip(tables["projects"], taken, strict=True) if yes]
        kept = [p for p in kept if rows(tables, "activities", project=p["project"])]
        names = {project["project"] for project in kept}
        cost = allocate(tables, [a for a in tables["activities"] if a["project"] in names])
        if cost is not None:
            profits.append(sum(project["value"] for project in kept) - cost)
    return max(profits, default=None)


def roadmap(tables, last_shift):
    """Also returns the projects that can never be staffed."""
    bare = {name: tables.get(name, []) for name in ("people", "skills", "estimates", "barred")}
    work = {
        p["project"]: rows(tables, "activities", project=p["project"]) for p in tables["projects"]
    }
    never = {name for name, theirs in work.items() if allocate(bare, theirs) is None}
    kept = [p for p in tables["projects"] if work[p["project"]] and p["project"] not in never]
    names = [project["project"] for project in kept]
    ends = [max(a["start"] - 1 + a["days"] for a in work[name]) for name in names]

    def objective(shifts):
        return sum(p["weight"] * (end + s) for p, end, s in zip(kept, ends, shifts, strict=True))

    activities = [activity for name in names for activity in work[name]]
    for shifts in (
        sorted(product(range(last_shift + 1), repeat=len(kept)), key=objective) if kept else ()
    ):
        placings = fixed_placings(tables, activities, dict(zip(names, shifts, strict=True)))
        if next(Diary(tables).each_placing(placings), None) is not None:
            return objective(shifts), never
    return None, never


def methods(tables, activity):
    """(days, demands, cost) of each mode, or of every mix of units, dominated or not."""
    resources = {r["resource"]: r for r in rows(tables, "resources")}
    price = {name: resource.get("unit_cost", 0) for name, resource in resources.items()}
    if modes := rows(tables, "modes", activity=activity["activity"]):
        for mode in modes:
            demands = {name: mode[name] for name in resources if mode.get(name)}
            held = {
                name: mode["days"] if resources[name].get("renewable", True) else 1
                for name in demands
            }
            yield (
                mode["days"],
                demands,
                sum(price[n] * units * held[n] for n, units in demands.items()),
            )
    elif workloads := rows(tables, "workloads", activity=activity["activity"]):
        for crews in product(*(list(_crews(tables, resources, price, w)) for w in workloads)):
            yield (
                max(c[0] for c in crews),
                sum((c[1] for c in crews), Counter()),
                sum(c[2] for c in crews),
            )
    else:
        yield activity.get("days"), {}, 0


def _crews(tables, resources, price, workload):
    primary = workload["resource"]
    boosts = {primary: 1} | {
        s["support"]: s["boost"] for s in rows(tables, "support", primary=primary)
    }
    ranges = [range(name == primary, resources[name]["capacity"] + 1) for name in boosts]
    for units in product(*ranges):
        crew = Counter(dict(zip(boosts, units, strict=True)))
        days = math.ceil(workload["work"] / sum(boosts[name] * n for name, n in crew.items()))
        yield days, crew, workload["work"] * sum(price[name] * n for name, n in crew.items())


def _every_placing(tables):
    """The study must have a deadline."""
    return [
        [
            (activity, start, days, person, hours, demands, cost + hours * rate)
            for length, demands, cost in methods(tables, activity)
            for person, hours, rate, days in staffing_choices(tables, activity, length)
            for start in range(setting(tables, "deadline") - days + 1)
        ]
        for activity in tables["activities"]
    ]


def any_schedule(tables):
    return next(Diary(tables).each_placing(_every_placing(tables)), None) is not None


def movable(tables, goal):
    """``schedule``, ``size`` and ``support``."""
    placings = _every_placing(tables)
    diary = Diary(tables)
    return min(
        (_objective(tables, goal, diary, cost) for cost in diary.each_placing(placings)),
        default=None,
    )


def _objective(tables, goal, diary, cost):
    if goal == "makespan":
        return max(span["F"] for span in diary.spans.values())
    if goal == "team_cost":
        total = 0
        for resource in tables["resources"]:
            name = resource["resource"]
            peak = max(
                (n for (r, day), n in diary.use.items() if r == name and day is not None), default=0
            )
            for unit in range(1, peak + 1):
                tiers = [t for t in rows(tables, "prices", resource=name) if t["from_unit"] <= unit]
                total += max(tiers, key=lambda t: t["from_unit"], default=resource)["unit_cost"]
        return total
    for project in rows(tables, "projects") if goal == "total_cost" else ():
        theirs = rows(tables, "activities", project=project["project"])
        if theirs:
            late = max(diary.spans[a["activity"]]["F"] for a in theirs) - project["due"]
            cost += project["penalty_per_day"] * max(late, 0) - project["bonus_per_day"] * max(
                -late, 0
            )
    return cost
