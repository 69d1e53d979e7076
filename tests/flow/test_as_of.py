"""Nothing after the as-of day changes a forecast."""

import datetime as dt
from dataclasses import replace
from random import Random

import pandas as pd
import pytest

import workbench as wb
from tests.flow.exports import AS_OF, CASES, PEOPLE, issue, odds, played, solved, steady, written
from tests.notes import codes


def with_hours(rows, seed):
    """Each issue has an estimate, and logs on the day after it came and on the day it closed."""
    chance = Random(seed)
    for row in rows:
        who, days = chance.choice(PEOPLE), (row["Created"] + dt.timedelta(1), row["Resolved"])
        row |= {"Assignee": who, "Original Estimate": 3600 * chance.choice((4, 8, 16))}
        row["logs"] = [(day, who, 3600 * chance.randint(1, 6)) for day in days if day]
    return rows


def as_exported(rows, day):
    """What the tracker would have written at the end of that day."""
    known = []
    for row in (dict(row) for row in rows):
        if row["Resolved"] and row["Resolved"] > day:
            row |= {"Status": "To Do", "Resolved": None}
        if (logs := row.pop("logs", None)) is not None:
            logs = [log for log in logs if log[0] <= day]
            row |= {f"Log Work {n}": f";{d};{who};{s}" for n, (d, who, s) in enumerate(logs, 1)}
            row["Time Spent"] = spent = sum(seconds for *_, seconds in logs)
            row["Remaining Estimate"] = max(row["Original Estimate"] - spent, 0)
        known += [row] if row["Created"] <= day else []
    return known


@pytest.mark.parametrize(("seed", "hours"), [(0, False), (1, False), (2, True), (3, True)])
def test_a_later_export_gives_the_forecast_of_that_day(tmp_path, seed, hours):
    rows = played(seed, weeks=30, days_ahead=90)
    rows = with_hours(rows, seed) if hours else rows
    then, later = (
        written(tmp_path, as_exported(rows, AS_OF + dt.timedelta(days)), f"{days}.csv")
        for days in (0, 90)
    )
    study, other = (wb.load(path, as_of=AS_OF) for path in (then, later))
    for name, table in study.tables.items():
        assert table.reset_index(drop=True).equals(other.table(name).reset_index(drop=True))
    plan = solved(study)
    known, rewound = (wb.risk(each, draws=200) for each in (plan, replace(plan, study=other)))
    pd.testing.assert_frame_equal(known.activities, rewound.activities)
    assert (known.finish, known.focused.finish) == (rewound.finish, rewound.focused.finish)
    assert known.record.table.equals(rewound.record.table)
    flows = [wb.flow(path, as_of=AS_OF) for path in (then, later)]
    assert flows[0].when(items=30) == flows[1].when(items=30)
    assert flows[0].weekly.equals(flows[1].weekly)
    assert "as-of" in codes(wb.load(later, as_of=AS_OF))


def test_later_timesheet_rows_are_unseen():
    past = pd.read_csv(CASES / "meetings.csv")
    later = pd.concat([past, past.assign(Date="2027-01-05", Hours=9, Task="K-99")])
    plan = CASES / "meetings_plan.csv"
    one, other = (wb.load(plan, timesheets=rows, as_of="2027-01-01") for rows in (past, later))
    assert one.timesheets.reset_index(drop=True).equals(other.timesheets.reset_index(drop=True))
    assert one.calendar.first_day(0) == dt.date(2027, 1, 4)


def test_a_dated_plan_goes_on_after_that_day():
    tasks = [{"activity": "A", "start": "2026-09-01", "hours": 8, "person": "Ana"}]
    study = wb.load({"activities": tasks}, as_of=AS_OF)
    assert wb.solve(study, "schedule").assignments["start_date"][0] == dt.date(2026, 9, 7)


def test_an_old_export_is_no_slump(tmp_path):
    study = wb.load(written(tmp_path, steady())).with_settings(start_date="2027-03-01")
    found = odds(study)
    assert found.finish["p50"] == pytest.approx(60, rel=0.1)
    assert "stale-export" in codes(found)


def test_what_cannot_be_rewound_is_refused(tmp_path):
    study = wb.load(written(tmp_path, steady()), as_of=AS_OF)
    with pytest.raises(wb.InputError, match="cannot be rewound"):
        wb.load(study, as_of="2026-06-01")
    with pytest.raises(wb.InputError, match="no issue that was opened by"):
        wb.load(written(tmp_path, [issue(AS_OF)]), as_of="2026-06-01")
    with pytest.raises(wb.InputError, match="not a day"):
        wb.load(study, as_of="June")
