"""An issue that is planned for several versions."""

import pytest

import workbench as wb
from tests.flow.exports import AS_OF, friday, issue, odds, solved, steady, written


@pytest.fixture
def study(tmp_path):
    """Jira repeats the column."""
    planned = [("2.13", "")] * 8 + [("2.13", "2.12")] * 4 + [("2.12", "2.12 LTS")] * 3
    rows = steady(left=0) + [issue(friday(9), One=one, Two=two) for one, two in planned]
    path = written(tmp_path, rows)
    path.write_text(path.read_text().replace("One,Two", "Fix Version/s,Fix Version/s"))
    return wb.load(path, as_of=AS_OF)


def test_it_counts_in_each_of_them_also_when_saved(study, tmp_path):
    wb.save(study, tmp_path / "study.xlsx")
    for each in (study, wb.load(tmp_path / "study.xlsx")):
        versions = odds(each).versions
        counts = versions[["version", "open"]].to_numpy().tolist()
        assert counts == [["2.12", 7], ["2.12 LTS", 3], ["2.13", 12]]
        assert versions["finish_p80"][0] >= versions["finish_p80"][1]


def test_it_is_planned_for_the_earliest(study):
    starts = solved(study).assignments.set_index("activity")["start_at"]
    in_order = starts[study.activities["activity"]].tolist()
    assert max(in_order[8:]) <= min(in_order[:8])


def test_it_is_in_the_burn_up_of_each(study):
    plan = solved(study)
    chart = wb.charts.scope(plan, wb.risk(plan, draws=100), "2.13")
    assert next(trace for trace in chart.data if trace.name == "Scope").y[-1] == 12
