"""Exports of made-up teams, whose right answers follow from arithmetic."""

import datetime as dt
from pathlib import Path
from random import Random

import pandas as pd

import workbench as wb

CASES = Path(__file__).parent / "cases"
AS_OF = dt.date(2026, 9, 4)
PEOPLE = ("Ana", "Bo", "Cy", "Di")


def friday(weeks_ago):
    return AS_OF - dt.timedelta(weeks=weeks_ago)


def issue(created, closed=None, **cells):
    status = "Done" if closed else "To Do"
    return {
        "Issue Type": "Story",
        "Status": status,
        "Created": created,
        "Resolved": closed,
        **cells,
    }


def steady(a_week=4, weeks=24, left=48, people=PEOPLE, **cells):
    """All written on one day. Each week's are closed from Friday backwards, by each in turn."""
    first = friday(weeks) - dt.timedelta(days=2)
    closed = [
        issue(first, friday(week) - dt.timedelta(days=n % 5), **cells)
        | ({"Assignee": people[(week * a_week + n) % len(people)]} if people else {})
        for week in reversed(range(weeks))
        for n in range(a_week)
    ]
    return closed + [issue(first, **cells) for _ in range(left)]


def played(seed, weeks=60, rate=1.2, planned=0.8, urgent=0.4, stock=40, days_ahead=0):
    """A team that closes ``rate`` a day by chance: urgent work first, and else the oldest."""
    chance, first = Random(seed), friday(weeks)
    rows = [issue(first) for _ in range(stock)]
    waiting, pressing = list(rows), []

    def count(mean):
        return sum(chance.random() < mean / 20 for _ in range(20))

    for day in pd.bdate_range(first + dt.timedelta(days=1), AS_OF + dt.timedelta(days_ahead)).date:
        for queue, mean in ((waiting, planned), (pressing, urgent)):
            queue += (new := [issue(day) for _ in range(count(mean))])
            rows += new
        for _ in range(count(rate)):
            if queue := pressing or waiting:
                queue.pop(0).update(Status="Done", Resolved=day)
    return rows


def written(folder, rows, name="export.csv"):
    keys = [{"Summary": f"Work {n}", "Issue key": f"K-{n}"} for n in range(1, len(rows) + 1)]
    table = pd.DataFrame([key | row for key, row in zip(keys, rows, strict=True)])
    table.to_csv(path := folder / name, index=False)
    return path


def solved(study):
    return wb.solve(study, engine="list")


def odds(source, **reading):
    study = source if isinstance(source, wb.Study) else wb.load(source, as_of=AS_OF, **reading)
    return wb.risk(solved(study), draws=500)


def weeks(day):
    return (day - AS_OF).days / 7
