"""Files with known right answers, through Python and the commands."""

import json

import pandas as pd
import pytest

import workbench as wb
from tests.flow.exports import AS_OF, CASES, weeks

EXPECTED = pd.read_csv(CASES / "expected.csv", dtype={"what": str}).to_dict("records")


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: f"{row['file']} {row['what']}")
def test_the_middle_date(row):
    plan = wb.solve(wb.load(CASES / row["file"], as_of=row["as_of"]), time_limit=5)
    risk = wb.risk(plan)
    days = {"all": risk.finish_dates["p50"], "focused": risk.focused.finish_dates["p50"]}
    for table in (risk.versions, risk.projects):
        days |= dict(zip(table.iloc[:, 0], table["date_p50"], strict=True))
    assert weeks(days[row["what"]]) == pytest.approx(row["weeks"], rel=0.15, abs=0.6)
    assert plan.end_at == pytest.approx(risk.finish["p50"], rel=0.15)


@pytest.mark.parametrize(
    ("name", "task"), [("meetings", None), ("leave_in_timesheets", "Checkout")]
)
def test_leave_and_meetings_are_no_capacity(cli, name, task):
    files = CASES / f"{name}_plan.csv", "--timesheets", CASES / f"{name}.csv"
    ran = cli("solve", *files, "--as-of", "2027-01-01", "--time-limit", 5, "--json")
    rows = [row for row in json.loads(ran.out)["assignments"] if task in (None, row["activity"])]
    days = max(row["end_at"] for row in rows) - min(row["start_at"] for row in rows)
    assert 19 <= days <= 21


def test_two_days_in_five_are_the_share_between_the_two_answers(cli):
    ran = cli("risk", CASES / "support.csv", "--as-of", AS_OF, "--time-limit", 5, "--json")
    found = json.loads(ran.out)
    assert (found["focus"], found["focused"]["focus"]) == (pytest.approx(0.6, abs=0.03), 1)
    ran = cli("solve", CASES / "support.csv", "--as-of", AS_OF, "--focus", 1, "--json")
    assert json.loads(ran.out)["objective"] == pytest.approx(15, abs=0.1)


def test_the_flow_command(cli):
    asked = "--as-of", AS_OF, "--items", 48, "--by", "2026-10-30"
    found = json.loads(cli("flow", CASES / "clean_up.csv", *asked, "--json").out)
    assert weeks(pd.Timestamp(found["when"]["p50"]).date()) == pytest.approx(12, rel=0.1)
    assert found["how_many"]["p50"] == pytest.approx(32, rel=0.1)
    totals = pd.DataFrame(found["weekly"])[["closed", "dropped"]].sum()
    assert totals.tolist() == [96, 90]
    assert found["when"]["p80"] in cli("flow", CASES / "clean_up.csv", *asked).out


def test_the_backtest_command_gives_the_sentence_beside_the_date(cli, tmp_path):
    record = json.loads(cli("backtest", CASES / "steady.csv", "--json").out)["record"]
    assert record["held"] == record["trials"] > 5
    report = tmp_path / "report.html"
    cli("report", CASES / "steady.csv", "--as-of", AS_OF, "--time-limit", 3, "--out", report)
    opening = report.read_text("utf-8").partition("<nav")[0]
    assert record["summary"].replace("'", "&#39;") in opening
