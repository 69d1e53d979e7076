"""A study small enough to work out by hand.

Ana (10 an hour) and Bo (20) can code; only Cy (30) can test. The two coding activities overlap, so
the best plan gives Ana the larger: 16 x 10 + 8 x 20 + 8 x 30 = 560. The current plan costs 640.
"""

import datetime as dt

import workbench as wb

STUDY = wb.Study(
    {
        "people": [
            {"person": p, "rate": rate} for p, rate in (("Ana", 10), ("Bo", 20), ("Cy", 30))
        ],
        "skills": [
            {"person": p, "skill": s} for p, s in (("Ana", "code"), ("Bo", "code"), ("Cy", "test"))
        ],
        "projects": [{"project": "P", "value": 1000}, {"project": "Q", "value": 250}],
        "activities": [
            {
                "activity": a,
                "project": project,
                "skill": skill,
                "start": dt.date(2027, 1, day),
                "days": days,
                "hours": hours,
                "person": person,
            }
            for a, project, skill, day, days, hours, person in (
                ("big", "P", "code", 4, 4, 16, "Bo"),
                ("small", "P", "code", 6, 2, 8, "Ana"),
                ("check", "Q", "test", 11, 2, 8, "Cy"),
            )
        ],
    }
)
