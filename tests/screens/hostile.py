"""A study whose names are all markup, formulas or templates."""

import workbench as wb

PERSON = "<img src=x onerror=window.hacked=1>"
PROJECT = "<b>x</b></script><script>window.hacked=1</script>"
ACTIVITY = "=SUM(A1)"
SKILL = "$x$ %{y} {{7*7}}"


def hostile_study():
    dated = {"project": PROJECT, "skill": SKILL, "days": 2, "hours": 8, "person": PERSON}
    study = wb.load(
        {
            "settings": {"currency": "<i>$"},
            "people": [{"person": PERSON, "rate": 90}, {"person": "007", "rate": 50}],
            "projects": [{"project": PROJECT, "value": 9000}],
            "activities": [
                {"activity": ACTIVITY, "name": "<a href='x'>y</a>", "start": 1, **dated},
                {"activity": "<u>B</u>", "start": 1, **dated},
            ],
            "timesheets": [
                {"person": who, "skill": SKILL, "hours": 7 + n % 3, "estimate": 8}
                for who in (PERSON, "007")
                for n in range(5)
            ],
        }
    )
    return study.with_name("<s>Study</s>")
