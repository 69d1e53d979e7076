import pytest
from playwright.sync_api import expect

import workbench as wb
from benchmarks.browsing import gantt_bars, run_notebook
from tests.browser.locks import listens_on, status

pytestmark = pytest.mark.browser


def test_the_lab_is_on_loopback_and_needs_its_token(lab):
    assert listens_on(lab) == {"127.0.0.1"}
    assert status(lab, "api/contents") == 403
    assert status(lab, "api/contents", token=True) == 200


def test_upload_solve_see_the_gantt_and_download_the_report(page, lab, tmp_path):
    lines = (lab.folder / "sample_data" / "timesheets.csv").read_text("utf-8").splitlines()
    export = tmp_path / "export.csv"
    export.write_text("\n".join(lines[:601]), encoding="utf-8")
    study = wb.load(lab.folder / "sample_data" / "factory")
    plan = wb.solve(study.with_tables(timesheets=wb.ingest(export).table), "allocate")
    cost = plan.format_objective(plan.objective)

    run_notebook(page, lab, "00_start.ipynb")
    page.get_by_label("Past timesheets").set_input_files(export)
    expect(page.get_by_text("with your timesheets (600 rows)")).to_be_visible()
    page.get_by_role("button", name="Solve").click()
    expect(page.locator(".wb-tile", has_text="proven optimal")).to_contain_text(cost)
    expect(gantt_bars(page).nth(len(plan.placed) - 1)).to_be_visible()
    with page.expect_download() as saved:
        page.get_by_role("button", name="Report").click()
    assert saved.value.suggested_filename == "Software factory allocate.html"
    assert cost in saved.value.path().read_text(encoding="utf-8")
