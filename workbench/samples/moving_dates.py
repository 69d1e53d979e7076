"""Small studies for the questions whose dates move: schedule, roadmap, size and support."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from random import Random

from workbench.samples.firm import FIRST_DAY, OPTIMISM, WORKERS, Row, Tables, settings, weekday

# Activity, name, skill, hours, the activities that it waits for.
_RELEASE = (
    ("A", "Requirements", "Analysis", 32, ""),
    ("B", "Architecture", "Design", 32, "A"),
    ("C", "Screen design", "Design", 24, "A"),
    ("D", "Data model", "Database", 24, "B"),
    ("E", "Payments service", "Backend", 56, "D"),
    ("F", "Orders service", "Backend", 48, "D"),
    ("G", "Checkout screens", "Frontend", 48, "C"),
    ("H", "Account screens", "Frontend", 40, "C"),
    ("I", "Data migration", "Database", 32, "D"),
    ("J", "Test plan", "Testing", 24, "A"),
    ("K", "System test", "Testing", 40, "EFGHJ"),
    ("L", "Acceptance", "Analysis", 16, "IK"),
)
_ROLES = {
    "Analysis": "Analyst",
    "Design": "Analyst",
    "Database": "Backend developer",
    "Backend": "Backend developer",
    "Frontend": "Frontend developer",
    "Testing": "Tester",
}
_ROADMAP = (
    "Single sign-on", "Invoicing", "Search", "Audit trail",
    "Offline mode", "Dashboards", "Self-service", "Localisation",
)  # fmt: skip


def _rows(columns: str, cells: Iterable[Sequence[object]]) -> list[Row]:
    return [dict(zip(columns.split(), row, strict=False)) for row in cells]


def _release_links() -> list[Row]:
    pairs = ((before, key) for key, *_, waits_for in _RELEASE for before in waits_for)
    return _rows("predecessor successor", pairs)


def _release_activities() -> list[Row]:
    return _rows("activity project name", ((key, "Web shop", name) for key, name, *_ in _RELEASE))


def _away(*absences: tuple[str, int, int]) -> list[Row]:
    dated = ((who, weekday(FIRST_DAY, a), weekday(FIRST_DAY, b)) for who, a, b in absences)
    return _rows("person start end", dated)


def schedule(seed: int) -> Tables:
    """One release: hours differ by person, and two trial runs share the test servers."""
    chance = Random(seed)
    team = [w for w in WORKERS if w.name in ("Ana", "Bruno", "Elena", "Grace", "Hugo", "Luís")]
    activities = [
        row | {"skill": skill, "hours": hours}
        for row, (_, _, skill, hours, _) in zip(_release_activities(), _RELEASE, strict=True)
    ]
    estimates = [
        (key, w.name, round(hours * OPTIMISM[skill] * w.pace[skill] * chance.uniform(0.95, 1.05)))
        for key, _, skill, hours, _ in _RELEASE
        for w in team
        if skill in w.pace
    ]
    trials = (("M", "Web shop", "Load test"), ("N", "Web shop", "Migration rehearsal"))
    ties = (("E", "M", "FS", 0), ("I", "N", "FS", 1, 5), ("M", "L", "FS", 0), ("N", "L", "FF", 0))
    ways = (("M", "steady", 6, 1), ("M", "fast", 3, 3), ("N", "steady", 5, 1), ("N", "fast", 3, 2))
    return {
        "settings": settings(),
        "people": _rows("person rate", ((w.name, w.rate) for w in team)),
        "skills": _rows("person skill", ((w.name, skill) for w in team for skill in w.pace)),
        "absences": _away(("Ana", 15, 17), ("Elena", 5, 6)),
        "activities": activities + _rows("activity project name", trials),
        "links": _release_links() + _rows("predecessor successor type min_lag max_lag", ties),
        "estimates": _rows("activity person hours", estimates),
        "resources": [{"resource": "Servers", "capacity": 3}],
        "modes": _rows("activity mode days Servers", ways),
    }


def roadmap(seed: int) -> Tables:
    """Eight projects that all want to start now, and one that can never be staffed."""
    chance = Random(seed)
    team = WORKERS[:8]
    activities = []
    for number, project in enumerate(_ROADMAP, start=1):
        study, build, test = chance.randint(3, 6), chance.randint(8, 15), chance.randint(3, 6)
        shape = (
            ("Analyse", "Analysis", 1, study),
            ("Build services", chance.choice(("Backend", "Database")), 1 + study, build),
            ("Build screens", "Frontend", 3 + study, build - 2),
            ("Test", "Testing", 1 + study + build, test),
        )
        activities += [(f"R{number}.{n}", project, *step) for n, step in enumerate(shape, start=1)]
    activities += [
        ("R9.1", "Mainframe exit", "Port ledger", "COBOL", 1, 10),
        ("R9.2", "Mainframe exit", "Port batch jobs", "COBOL", 4, 10),
    ]
    skills = [(w.name, skill) for w in team for skill in list(w.pace)[:2]]
    weights = [(project, chance.randint(1, 9)) for project in (*_ROADMAP, "Mainframe exit")]
    return {
        "settings": settings(),
        "people": _rows("person rate", ((w.name, w.rate) for w in team)),
        "skills": _rows("person skill", [*skills, ("Farid", "COBOL")]),
        "absences": _away(("Ana", 20, 24), ("Carla", 10, 14), ("Hugo", 30, 34)),
        "projects": _rows("project weight", weights),
        "activities": _rows("activity project name skill start days", activities),
    }


def size(seed: int) -> Tables:
    """The same release, each activity by one, two or three of a role; extra hires cost more."""
    chance = Random(seed)
    prices = {"Analyst": 19000, "Backend developer": 22000, "Frontend developer": 18000}
    prices["Tester"] = 14000
    modes = []
    for key, _, skill, hours, _ in _RELEASE:
        alone = hours // 4 + chance.randint(-1, 1)
        for units, mode in enumerate(("solo", "pair", "trio")[: 2 + (hours >= 40)], start=1):
            demands = {role: units * (role == _ROLES[skill]) for role in prices}
            days = round(alone / units**0.8)
            modes.append({"activity": key, "mode": mode, "days": days, **demands})
    tiers = (("Backend developer", 4, 30000), ("Frontend developer", 3, 25000))
    return {
        "settings": settings(deadline=weekday(FIRST_DAY, 44)),
        "activities": _release_activities(),
        "links": _release_links(),
        "resources": _rows("resource unit_cost", prices.items()),
        "prices": _rows("resource from_unit unit_cost", tiers),
        "modes": modes,
    }


def support(seed: int) -> Tables:
    """A small upgrade whose specialists can be helped by juniors and interns."""
    chance = Random(seed)
    steps = (
        ("A", "Survey", "Architect", ""),
        ("B", "New platform", "Architect", "A"),
        ("C", "Port services", "Developer", "A"),
        ("D", "Port reports", "Developer", "A"),
        ("E", "Test harness", "Tester", "B"),
        ("F", "Regression test", "Tester", "CE"),
        ("G", "Cut-over", "Developer", "DF"),
    )
    pools = (
        ("Architect", 1, 90), ("Developer", 2, 65), ("Tester", 1, 50),
        ("Junior", 2, 25), ("Intern", 2, 10),
    )  # fmt: skip
    boosts = (
        ("Architect", "Junior", 0.3), ("Developer", "Junior", 0.5),
        ("Developer", "Intern", 0.2), ("Tester", "Intern", 0.4),
    )  # fmt: skip
    terms = [("Upgrade", weekday(FIRST_DAY, 39), 150, 450)]
    return {
        "settings": settings(),
        "projects": _rows("project due bonus_per_day penalty_per_day", terms),
        "activities": _rows("activity project name", ((s[0], "Upgrade", s[1]) for s in steps)),
        "links": _rows("predecessor successor", ((b, s[0]) for s in steps for b in s[3])),
        "resources": _rows("resource capacity unit_cost", pools),
        "workloads": _rows(
            "activity resource work", ((s[0], s[2], chance.randint(7, 16)) for s in steps)
        ),
        "support": _rows("primary support boost", boosts),
    }
