"""The weekly review of a tracker's backlog."""

from random import Random

import pandas as pd
import pytest

import workbench as wb
from tests.flow.exports import AS_OF, PEOPLE, friday, issue, solved, steady, weeks, written
from workbench import whatif
from workbench.reporting.weekly import headline

VERSION, POINTS = "Fix Version/s", "Story Points"
OLD = 96


def backlog(seed, people=PEOPLE):
    """The team has closed 12 points a week, from the top. Two issues are left of version 1.0."""
    chance = Random(seed)
    rows = steady(left=0, people=people, **{POINTS: 3, VERSION: "0.9"})
    for version, count in (("1.0", 2), ("1.1", 14), ("1.2", 32)):
        rows += [
            issue(friday(24), **{VERSION: version, POINTS: chance.choice((1, 2, 3, 8))})
            for _ in range(count)
        ]
    return [row | {"Rank": rank} for rank, row in enumerate(rows)]


def close(rows, day):
    for row in rows:
        row |= {"Status": "Done", "Resolved": day}


def version_weeks(plan):
    versions = wb.risk(plan, draws=500).versions.query("open > 0")
    return dict(zip(versions["version"], map(weeks, versions["date_p80"]), strict=True))


@pytest.mark.parametrize(("seed", "people"), [(0, PEOPLE), (1, PEOPLE), (2, ())])
def test_slow_weeks_leave_the_versions_where_a_fresh_read_has_them(tmp_path, seed, people):
    rows = backlog(seed, people)
    plan = solved(wb.load(written(tmp_path, rows), as_of=AS_OF))
    for week in (1, 2):
        close(rows[OLD + 2 * week - 2 : OLD + 2 * week], friday(-week))
        rows.append(issue(friday(-week), **{VERSION: "1.1", POINTS: 5, "Rank": 1000 + week}))
        export = written(tmp_path, rows, f"week{week}.csv")
        baseline = whatif.adopt(plan, tmp_path / f"baseline{week}.json")
        plan = whatif.review(baseline, export, as_of=friday(-week), time_limit=1).plan
        afresh = solved(wb.load(export, as_of=friday(-week)))
        assert version_weeks(plan) == pytest.approx(version_weeks(afresh), abs=1)


def test_a_version_that_is_moved_up_comes_first(tmp_path):
    rows = backlog(0)
    baseline = solved(wb.load(written(tmp_path, rows), as_of=AS_OF))
    close(rows[OLD : OLD + 2], friday(-1))
    rows[-1][VERSION] = "1.0"
    review = whatif.review(baseline, written(tmp_path, rows), as_of=friday(-1), time_limit=1)
    starts = {placed.activity: placed.start_at for placed in review.plan.placed}
    assert starts[f"K-{len(rows)}"] == 5


def test_unassigned_work_advances_without_an_export(tmp_path):
    rows = steady(**{"Original Estimate": 8 * 3600})
    baseline = solved(wb.load(written(tmp_path, rows), as_of=AS_OF))
    booked = pd.DataFrame([{"person": "Bo", "date": friday(-1), "task": "K-120", "hours": 4}])
    review = whatif.review(baseline, timesheets=booked, left={"K-121": 0}, time_limit=1)
    tasks = review.tasks.set_index("activity")
    assert tasks.loc["K-120", ["people", "state"]].tolist() == ["Bo", "under way"]
    assert tasks.loc["K-121", "state"] == "finished"


def test_the_page_and_the_terminal_lead_with_the_next_open_version(tmp_path, cli):
    rows = backlog(0)
    plan = solved(wb.load(written(tmp_path, rows), as_of=AS_OF))
    baseline = whatif.adopt(plan, tmp_path / "baseline.json")
    close(rows[OLD : OLD + 2], friday(-1))
    export, page = written(tmp_path, rows), tmp_path / "review.html"
    ran = cli("review", baseline, export, "--as-of", friday(-1), "--time-limit", 1, "--out", page)
    first = next(line for line in ran.out.splitlines() if not line.startswith("Wrote"))
    assert first.startswith("Version 1.1")
    assert first in page.read_text("utf-8")
    tiles = headline(whatif.review(baseline, export, as_of=friday(-1), time_limit=1)).tiles
    assert [tile.label for tile in tiles] == ["Version 1.1, 80% by", "All work, 80% by", "Done"]
