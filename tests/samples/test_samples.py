import pytest

import workbench as wb
from tests.conftest import ROOT
from workbench.samples.writer import write_samples

SAMPLES = ROOT / "sample_data"


def contents(folder):
    files = filter(lambda path: path.is_file(), folder.rglob("*"))
    return {path.relative_to(folder): path.read_text(encoding="utf-8") for path in files}


def test_the_shipped_data_is_what_the_generator_writes(tmp_path):
    write_samples(tmp_path)
    assert contents(SAMPLES) == contents(tmp_path)


@pytest.mark.parametrize("name", ["software", "factory", "schedule", "roadmap", "size", "support"])
def test_each_study_opens_without_a_warning(name):
    assert wb.load(SAMPLES / name).warnings == ()


def test_the_raw_export_is_the_factorys_history():
    read = wb.ingest(SAMPLES / "timesheets.csv")
    assert read.table.equals(wb.load(SAMPLES / "factory").timesheets)


def test_the_manual_plan_is_valid_and_can_be_beaten():
    savings = wb.solve(SAMPLES / "factory", "allocate").savings
    assert savings.baseline_breaks == ()
    assert savings.low > 0
    assert savings.actual_cost > 0


def test_the_software_backlog_gets_a_plan_that_meets_its_due_dates():
    plan = wb.solve(SAMPLES / "software")
    assert (plan.goal, plan.objective, plan.study.timing) == ("lateness", 0, "hours")
    assert max(len(placed.people) for placed in plan.placed) == 3


def test_select_drops_some_projects_and_keeps_others():
    plan = wb.solve(SAMPLES / "factory", "select")
    assert 0 < len(plan.left_out) < 5
