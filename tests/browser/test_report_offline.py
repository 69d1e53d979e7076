import pytest
from playwright.sync_api import expect

import workbench as wb
from tests.screens.hostile import ACTIVITY, PERSON, hostile_study
from workbench.whatif.sweeps import sweep

pytestmark = [pytest.mark.browser, pytest.mark.sweep]


def test_the_slider_works_with_the_network_off_and_names_stay_text(page, tmp_path):
    study = hostile_study()
    swept = sweep(study, {f"rate:{PERSON}": [0.5, 1, 2]}, "allocate", processes=1)
    plan = wb.solve(study, "allocate")
    path = wb.report(plan, tmp_path / "report.html", sweep=swept)
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.context.set_offline(True)
    page.goto(path.as_uri())

    assert len({point.objective for point in swept.points}) == 3
    for stop, point in enumerate(swept.points):
        page.get_by_role("slider").fill(str(stop))
        expect(page.locator("#sweep .outcome")).to_contain_text(
            plan.format_objective(point.objective)
        )
        expect(page.locator("#sweep .point path")).to_have_count(2)
    assert page.locator("figure .main-svg").count() >= page.locator("figure").count()
    expect(page.locator("h1")).to_have_text("<s>Study</s>")
    expect(page.locator("#sweep .ytick").first).to_contain_text(PERSON[:20])
    expect(page.get_by_role("cell", name=ACTIVITY)).to_be_visible()
    assert (requests, errors, page.evaluate("window.hacked")) == ([path.as_uri()], [], None)
