"""Seeded small studies that mix the rules of hours. Every time is a multiple of half a day."""

import random

LAST_DAY = 7
NAMES = ("Ana", "Bo", "Cy")


def mixed(seed, *, dated=False, fixed=False):
    draw = random.Random(seed)

    def maybe(chance, **cells):
        return cells if draw.random() < chance else {}

    names = NAMES[: draw.randint(2, 3)]
    settings = {"timing": "hours", "deadline": LAST_DAY, **maybe(0.25, status_date=1)}
    settings |= maybe(0.2, max_changes=draw.randint(0, 1)) | maybe(0.2, change_cost=50)
    people = [
        {"person": name, "rate": draw.choice([10, 20, 35])}
        | maybe(0.15, hours_per_day=4)
        | maybe(0.2, workdays=draw.choice(["Mon,Tue,Thu,Fri", "Mon,Wed,Thu,Fri"]))
        | maybe(0.1, available_hours=draw.choice([8, 16]))
        | maybe(0.1, min_hours=draw.choice([4, 12]))
        | maybe(0.15, salaried=True)
        for name in names
    ]
    skills = [{"person": p, "skill": s} for p in names for s in "xy" if draw.random() < 0.85]
    absences = [
        {"person": name, "start": (day := draw.randint(1, 4)), "end": day + draw.randint(0, 1)}
        for name in names
        if draw.random() < 0.35
    ]
    activities, roles = [], []
    for number in range(draw.randint(2, 4)):
        row = {"activity": f"a{number}", "project": draw.choice("PQ")}
        row |= maybe(0.5, due=draw.randint(1, 3)) | maybe(0.1, not_before=2)
        if dated or fixed:
            row |= {"start": draw.randint(1, 4 if fixed else 3)} | maybe(0.2, start_part=0.5)
        holders = draw.sample(names, 2)
        begun = "status_date" in settings and draw.random() < 0.4
        if begun:
            row |= {"start": 1, "start_part": None, "done": draw.choice([0.5, 0.5, 1])}
        seats = []
        for holder in holders[: 1 + (draw.random() < 0.35)]:
            seat = {"skill": draw.choice("xy"), "hours": 8 if begun else draw.choice([4, 4, 8])}
            seats.append(
                seat | maybe(0.3, share=0.5) | maybe(1 if begun or dated else 0.6, person=holder)
            )
        row |= maybe(0.8 if fixed else 0.25, days=2 if begun else draw.choice([1, 1.5, 2]))
        if len(seats) > 1:
            roles += [{"activity": row["activity"], **seat} for seat in seats]
        activities.append(row | (seats[0] if len(seats) == 1 else {}))
    away = absences or any("workdays" in person for person in people)
    links = [
        {"predecessor": f"a{first}", "successor": f"a{second}"}
        | maybe(0.4, type=draw.choice(["SS"] if away else ["SS", "FF", "SF"]))
        | maybe(0.3, min_lag=draw.choice([-0.5, 0.5, 1]))
        for second in range(0 if fixed else len(activities))
        for first in range(second)
        if draw.random() < 0.25
    ]
    links = [link | maybe(0 if away else 0.3, max_lag=1.5) for link in links]
    return {
        "settings": [{"key": key, "value": value} for key, value in settings.items()],
        "people": people,
        "skills": skills,
        "absences": absences,
        "projects": [
            {"project": name, "value": draw.randint(50, 500), "weight": 2} | maybe(0.4, due=2)
            for name in "PQ"
        ],
        "activities": activities,
        "roles": roles,
        "links": links,
    }
