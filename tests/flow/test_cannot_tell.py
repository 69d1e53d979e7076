"""What is said, and what is not, of an export with little history or none."""

import json
import re

import pytest

import workbench as wb
from tests.flow.exports import AS_OF, friday, issue, steady, written

_DATE = r"\d{4}-\d\d-\d\d"


def reported(cli, path, *more):
    page = path.with_suffix(".html")
    ran = cli("report", path, "--as-of", AS_OF, "--engine", "list", "--out", page, *more)
    return ran.out, page.read_text("utf-8")


@pytest.mark.parametrize(
    ("weeks", "a_week", "short"),
    [(2, 4, ["2 of the 4"]), (5, 1, ["5 of the 8"]), (3, 1, ["3 of the 8", "3 of the 4"])],
)
def test_only_the_real_shortfall_is_named(tmp_path, weeks, a_week, short):
    rows = [issue(friday(9), friday(week)) for week in range(weeks) for _ in range(a_week)]
    flow = wb.flow(written(tmp_path, rows), as_of=AS_OF)
    assert re.findall(r"\d+ of the \d+", flow.cannot_tell) == short
    for ask in (lambda: flow.when(70), lambda: flow.how_many(friday(-4))):
        with pytest.raises(wb.InputError, match="cannot tell"):
            ask()


def test_eight_closings_in_four_weeks_are_enough(tmp_path):
    rows = [issue(friday(9), friday(week)) for week in range(4) for _ in range(2)]
    flow = wb.flow(written(tmp_path, rows), as_of=AS_OF)
    assert flow.cannot_tell is None
    assert flow.when(8)["p80"] > AS_OF


def test_no_command_gives_a_date_from_a_thin_history(tmp_path, cli):
    path = written(tmp_path, steady(weeks=2, left=20, Version="2.0"))
    asked = ("flow", path, "--as-of", AS_OF, "--items", 70)
    assert cli(*asked).out.startswith("We cannot tell")
    printed = json.loads(cli(*asked, "--json").out)
    assert printed["cannot_tell"]
    assert "when" not in printed
    odds = cli("risk", path, "--as-of", AS_OF, "--engine", "list").out
    assert not re.search(_DATE, odds.partition("Note:")[0])
    _, page = reported(cli, path)
    titles = set(re.findall("<h2[^>]*>(.*?)</h2>", page))
    assert "Flow" in titles
    assert not titles & {"Delivery", "Schedule", "Dates"}
    assert not re.search("(?i)Finish, 8 times in 10|>last day<", page)


def test_the_terminal_leads_as_the_report_does_for_open_issues_alone(tmp_path, cli):
    rows = [issue(friday(1), Rank=n, Assignee="Ana") | {"Story Points": 3} for n in range(12)]
    out, page = reported(cli, written(tmp_path, rows), "--hours-per-point", 6)
    headline = out.splitlines()[0]
    assert re.match(f"80% by {_DATE}", headline)
    assert headline in page
    assert "assume no interruptions" in out
    assert "past due" not in out
