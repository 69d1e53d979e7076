"""The dates of a backlog, as usual and focused."""

import datetime as dt
import json
import re

import numpy as np
import pytest

import workbench as wb
from tests.flow.exports import (
    AS_OF,
    CASES,
    friday,
    issue,
    odds,
    played,
    solved,
    steady,
    weeks,
    written,
)
from tests.notes import codes
from workbench import whatif


def middle(found):
    return weeks(found.finish_dates["p50"])


@pytest.mark.parametrize("people", [(), ("Ana",), ("Ana", "Bo", "Cy"), tuple("ABCDEFGH")])
def test_unassigned_work_waits_for_the_team(tmp_path, people):
    found = odds(written(tmp_path, steady(1, weeks=40, left=20, people=people)))
    assert middle(found) == pytest.approx(20, rel=0.15)


def test_work_that_one_person_holds_waits_for_them(tmp_path):
    rows = steady(left=0) + [issue(friday(24), Assignee="Ana") for _ in range(12)]
    assert middle(odds(written(tmp_path, rows))) == pytest.approx(12, rel=0.15)


def test_larger_stories_take_longer(tmp_path):
    rows = steady(left=0, **{"Story Points": 2})
    rows += [issue(friday(24), **{"Story Points": 8}) for _ in range(12)]
    assert middle(odds(written(tmp_path, rows))) == pytest.approx(12, rel=0.1)


def test_estimates_without_time_spent_are_closed_at_their_measured_rate(tmp_path):
    study = wb.load(written(tmp_path, steady(**{"Original Estimate": 8 * 3600})), as_of=AS_OF)
    assert study.settings.sized_in == "hours"
    assert solved(study).end_at == pytest.approx(60, rel=0.1)
    assert solved(study.with_settings(pace="stated")).end_at == pytest.approx(12)


def test_a_plan_in_points_has_no_hours_and_no_cost(tmp_path):
    study = wb.load(CASES / "versions.csv", as_of=AS_OF)
    plan = solved(study.with_tables(people=study.people.assign(rate=100.0)))
    assert plan.cost == 0
    page = wb.report(plan, tmp_path / "report.html").read_text("utf-8")
    shown = re.sub(r"<script>.*?</script>|<style>.*?</style>", "", page, flags=re.DOTALL)
    assert not re.search(r"(?i)\bhours?\b", shown)
    assert shown.index("Version 2.0") < shown.index("Burn-up") < shown.index("Schedule by")


def test_new_work_delays_only_if_it_jumps_the_queue(tmp_path):
    """A third of the closings are urgent. Planned work arrives as fast as the rest is closed."""
    ratios = []
    for seed in range(5):
        found = odds(written(tmp_path, played(seed)))
        ratios.append(found.finish["p50"] / (len(found.activities) / 0.8))
        assert found.focus == pytest.approx(2 / 3, abs=0.17)
    assert np.mean(ratios) == pytest.approx(1, abs=0.2)


@pytest.mark.sweep
def test_the_80_percent_date_holds_on_simulated_teams(tmp_path):
    held = []
    for seed in range(60):
        rows = played(seed, days_ahead=400)
        truth = max(row["Resolved"] for row in rows if row["Created"] <= AS_OF)
        held.append(truth <= odds(written(tmp_path, rows)).finish_dates["p80"])
    assert 0.72 <= np.mean(held) <= 0.97


@pytest.mark.parametrize("seed", range(3))
def test_focused_is_focus_one_and_never_later(tmp_path, seed):
    study = wb.load(written(tmp_path, played(seed)), as_of=AS_OF)
    usual, shielded = odds(study), odds(whatif.Focus(1).apply(study))
    assert usual.focused.finish == pytest.approx(shielded.finish, rel=0.02)
    assert all(usual.focused.finish[key] <= days for key, days in usual.finish.items())
    shares = sorted({0.1, 0.3, usual.focus - 0.02, usual.focus, usual.focus + 0.02, 0.9})
    finishes = [odds(whatif.Focus(share).apply(study)).finish["p80"] for share in shares]
    assert finishes == sorted(finishes, reverse=True)
    assert finishes[shares.index(usual.focus)] == pytest.approx(usual.finish["p80"], rel=0.02)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (whatif.Hire("Eve"), 12 * 4 / 5),
        (whatif.AddAbsence("Ana Reis", "2026-09-07", "2026-10-30"), 14),
        (whatif.RemovePerson("Ana Reis"), 16),
        (whatif.ScaleSpeed(2), 6),
        (whatif.ScaleAvailability(0.5, "Bo Lund"), 12 * 4 / 3.5),
        (whatif.Focus(0.5), 24),
    ],
)
def test_a_change_scales_the_measured_rate(change, expected):
    plan = solved(change.apply(wb.load(CASES / "no_estimates.csv", as_of=AS_OF)))
    assert plan.end_at / 5 == pytest.approx(expected, rel=0.1)
    assert middle(wb.risk(plan, draws=500)) == pytest.approx(expected, rel=0.1)


def test_a_hire_into_a_team_of_unknown_size_is_refused(tmp_path):
    study = wb.load(written(tmp_path, steady(people=())), as_of=AS_OF)
    with pytest.raises(wb.InputError, match="names nobody"):
        whatif.Hire("Eve").apply(study)


def test_focus_is_measured_by_person_where_work_is_logged(tmp_path):
    """Ana answers tickets on two days in five, and Bo on none."""

    def logged(created, days, who, kind):
        logs = {f"Log Work {n}": f";{day};{who};28800" for n, day in enumerate(days, 1)}
        hours = {"Original Estimate": 28800 * len(days), "Issue Type": kind, "Assignee": who}
        return issue(created, days[-1], **logs) | hours

    rows = []
    for week in range(20):
        days = [friday(week) - dt.timedelta(days=n) for n in (4, 3, 2, 1, 0)]
        rows += [logged(day, [day], "Ana", "Support") for day in days[:2]]
        rows += [
            logged(friday(21), days[2:], "Ana", "Story"),
            logged(friday(21), days, "Bo", "Story"),
        ]
    estimate = {"Original Estimate": 24 * 3600}
    rows += [issue(friday(21), Assignee=who, **estimate) for who in ("Ana", "Bo") for _ in range(5)]
    plan = solved(wb.load(written(tmp_path, rows), as_of=AS_OF))
    ends = plan.assignments.groupby("person")["end_at"].max()
    assert ends.to_dict() == pytest.approx({"Ana": 25, "Bo": 15}, rel=0.12)


def test_links_hold_in_every_draw(tmp_path):
    rows = steady(left=6)
    rows[-1]["Blocked by"], rows[-2]["Blocked by"] = "K-101", "K-100"
    dates = odds(written(tmp_path, rows)).activities.set_index("activity")["finish_p50"]
    assert dates["K-100"] < dates["K-101"] < dates["K-102"]


def test_a_growing_backlog_has_no_finish(tmp_path, cli):
    rows = [issue(friday(week), friday(week)) for week in range(52) for _ in range(4)]
    rows += [issue(friday(week)) for week in range(52) for _ in range(3)]
    found = odds(path := written(tmp_path, rows))
    assert (found.finish_dates["p80"], found.basis.growing) == (None, True)
    assert found.done_by(friday(-8))["p50"] < 10
    assert weeks(found.focused.finish_dates["p50"]) == pytest.approx(156 / 4, rel=0.15)
    assert json.loads(cli("risk", path, "--as-of", AS_OF, "--json").out)["finish"]["p80"] is None
    ran = cli("report", path, "--as-of", AS_OF, "--out", tmp_path / "report.html")
    assert "no finish" in ran.out.splitlines()[0]


def test_a_thin_history_gives_no_narrow_band(tmp_path):
    found = odds(written(tmp_path, steady(1, weeks=3, left=10)))
    assert found.to_dict()["cannot_tell"]
    assert found.finish["p90"] > 3 * found.finish["p10"]


def test_a_bad_record_widens_the_band(tmp_path):
    """Each quarter the team closes half as many as in the one before."""
    days = [friday(w) for w in range(65) for _ in range(round(2 ** (1 + w / 13)))]
    flow = wb.flow(written(tmp_path, [issue(friday(66), day) for day in days]), as_of=AS_OF)
    assert flow.record.share < 0.65
    drawn = np.full(3, 10.0)
    assert np.ptp(flow.record.widened(drawn, np.array([-1, 0, 1]))) > 1
    assert flow.record.to_dict()["widened"]


def test_without_a_history_both_answers_are_one():
    found = odds(wb.load(CASES / "meetings_plan.csv", as_of=AS_OF))
    assert found.focused is found
    assert "no-interruptions" in codes(found)
    assert found.done_by(friday(-99)) == dict.fromkeys(("p10", "p50", "p90"), len(found.activities))


def test_the_weekly_review_goes_on_from_the_newer_history(tmp_path):
    rows = steady(left=48, **{"Story Points": 3})
    baseline = solved(wb.load(written(tmp_path, rows), as_of=AS_OF))
    for row, placed in zip(rows[96:], baseline.placed, strict=True):
        if placed.end_at < 12:
            row |= {"Status": "Done", "Resolved": friday(-round(placed.end_at / 5))}
    fresh = written(tmp_path, rows, "fresh.csv")
    review = whatif.review(baseline, fresh, as_of=friday(-2), time_limit=3)
    assert review.plan.study.issue_history["closed"].notna().sum() == 104
    assert middle(wb.risk(review.plan, draws=500)) == pytest.approx(12, rel=0.12)


def test_focused_goes_by_size_where_the_count_of_closings_is_steadier(tmp_path):
    """Four a week are closed, of 1 and 5 points by turns: 12 points. 24 of 6 take 12 weeks."""
    rows = steady(left=24, people=())
    for number, row in enumerate(rows):
        row["Story Points"] = 6 if number >= 96 else (1, 5)[number // 8 % 2]
    focused = odds(written(tmp_path, rows)).focused
    assert weeks(focused.finish_dates["p50"]) == pytest.approx(12, rel=0.2)
