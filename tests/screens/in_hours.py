"""A plan in hours, worked out by hand. Day 0 is Monday 4 January 2027, and days 0 and 1 are past.

Ana   api: 16 h on days 0-1 done, 8 h on day 2 | pair: day 3 and the morning of day 4
Bo    (never on Wednesdays)                    | pair | fix: the afternoon of day 4
Cy    docs at 50%, days 2-5, away on day 3 | watch at 25%, the same days
"""

import workbench as wb
from workbench.model.plan import Assignment, Member


def hours_study():
    return wb.load(
        {
            "settings": {"timing": "hours", "start_date": "2027-01-04", "status_date": 2},
            "people": [
                {"person": "Ana", "rate": 10},
                {"person": "b", "name": "Bo", "rate": 10, "workdays": "Mon,Tue,Thu,Fri"},
                {"person": "Cy", "rate": 10},
            ],
            "skills": [{"person": who, "skill": "Code"} for who in ("Ana", "b")]
            + [{"person": who, "skill": "Write"} for who in ("b", "Cy")],
            "absences": [{"person": "Cy", "start": 4, "end": 4}],
            "projects": [{"project": "Shop", "due": 4}, {"project": "Help", "due": 9}],
            "activities": [
                {"activity": "all", "name": "Release", "project": "Shop"},
                {"activity": "back", "name": "Server", "parent": "all"},
                task("api", "Order API", 24, "Ana", parent="back", start=1, remaining_hours=8),
                task("pair", "Pair up", 24, "Ana, b", parent="back"),
                task("fix", "Fix; then, ship", 4, "b", parent="all"),
                task("docs", "Manual", 12, "Cy", project="Help", share=0.5, skill="Write"),
                task("watch", "Watch", 6, "Cy", project="Help", share=0.25, skill="Write"),
            ],
            "links": [{"predecessor": "api", "successor": "pair"}],
        }
    )


def task(key, name, hours, person, skill="Code", **more):
    return {"activity": key, "name": name, "hours": hours, "person": person, "skill": skill, **more}


def hours_plan():
    def seat(person, hours, share=1.0):
        return Member(person, "Write" if person == "Cy" else "Code", hours, 10 * hours, share)

    placed = (
        Assignment.of_team("api", 0, 3, [seat("Ana", 24)], resume_at=2),
        Assignment.of_team("pair", 3, 4.5, [seat("Ana", 12), seat("b", 12)]),
        Assignment.of_team("fix", 4.5, 5, [seat("b", 4)]),
        Assignment.of_team("docs", 2, 6, [seat("Cy", 12, 0.5)]),
        Assignment.of_team("watch", 2, 6, [seat("Cy", 6, 0.25)]),
    )
    return wb.Plan(hours_study(), "schedule", "makespan", "feasible", 6, placed=placed)
