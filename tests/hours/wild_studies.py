"""Seeded studies that combine every column at awkward values, far from any grid."""

import datetime as dt
import random


def wild(seed):
    draw = random.Random(seed)

    def maybe(chance, **cells):
        return cells if draw.random() < chance else {}

    def amount(most):
        return round(draw.uniform(0.05, most), draw.choice([1, 3])) or 1

    names, count = [f"P{n}" for n in range(draw.randint(2, 5))], draw.randint(3, 9)
    settings = {
        "timing": draw.choice(["hours", "hours", "days"]),
        "start_date": dt.date(2027, 3, 1),
    }
    settings |= maybe(0.4, status_date=draw.randint(1, 4)) | maybe(0.3, hours_per_day=7.6)
    settings |= maybe(0.2, open_dates="2027-03-06") | maybe(0.2, anyone_can_do_anything=True)
    settings |= maybe(0.2, change_cost=20) | maybe(0.2, multitasking=True) | {"deadline": 400}
    activities = [{"activity": "top"} | maybe(0.5, hours=3, person=names[0]) | maybe(0.3, due=5)]
    roles, modes = [], []
    for number in range(count):
        row = {"activity": f"a{number}", "project": draw.choice("PQ"), "start": draw.randint(1, 25)}
        row |= draw.choice(
            [{"hours": amount(20)}, {"days": amount(4)}, {"days": 4, "hours": amount(20)}]
        )
        row |= maybe(0.1, days=0, hours=0) | maybe(0.2, share=draw.choice([0.3, 1 / 3, 0.8]))
        row |= (
            maybe(0.6, skill="x") | maybe(0.2, start_part=0.37) | maybe(0.4, due=draw.randint(1, 9))
        )
        row |= maybe(0.6, person=", ".join(draw.sample(names, draw.choice([1, 1, 2]))))
        row |= maybe(0.3, priority=draw.randint(1, 3)) | maybe(0.3 if number else 1, parent="top")
        if draw.random() < 0.3:
            facts = [
                {"done": 1},
                {"done": 0.35},
                {"remaining_hours": amount(9)},
                {"under_way": True},
            ]
            row |= draw.choice(facts) | {"start": draw.randint(1, 3)} | maybe(0.2, resumes=6)
        else:
            row |= maybe(0.08, start_pinned=True)
        if draw.random() < 0.15 and row.get("hours") != 0:
            roles += [{"activity": row["activity"], "count": 2} | maybe(0.5, hours=amount(9))]
        if draw.random() < 0.12:
            modes += [
                {"activity": row["activity"], "mode": m, "days": amount(5), "rig": 1} for m in "ab"
            ]
        activities.append(row)
    links = [
        {"predecessor": f"a{draw.randrange(after)}", "successor": f"a{after}"}
        | maybe(0.4, type=draw.choice(["SS", "FF", "SF"]))
        | maybe(0.3, min_lag=draw.choice([-0.3, 0.25, 2]))
        | maybe(0.1, max_lag=30)
        for after in range(1, count)
        if draw.random() < 0.3
    ]
    return {
        "settings": [{"key": key, "value": value} for key, value in settings.items()],
        "people": [
            {"person": name, "rate": draw.randint(10, 90)}
            | maybe(0.3, hours_per_day=draw.choice([5, 6.5]))
            | maybe(0.2, workdays="Mon,Tue,Thu")
            | maybe(0.2, hours_factor=0.9)
            | maybe(0.2, salaried=True)
            | maybe(0.1, available_hours=60)
            for name in names
        ],
        "skills": [{"person": name, "skill": "x"} for name in names],
        "absences": [
            {"person": n, "start": (day := draw.randint(1, 9)), "end": day + 1} for n in names[::2]
        ],
        "estimates": [{"activity": "a1", "person": names[0], "hours": 5}] * (draw.random() < 0.3),
        "projects": [{"project": name, "value": 3000} | maybe(0.5, due=6) for name in "PQ"],
        "resources": [{"resource": "rig", "capacity": 1, "unit_cost": 4}] * bool(modes),
        "activities": activities,
        "roles": roles,
        "modes": modes,
        "links": links,
    }
