import pytest
from playwright.sync_api import expect

import workbench as wb
from benchmarks.browsing import gantt_bars, open_tab, slide
from tests.browser.locks import listens_on, status
from tests.screens.conftest import sample
from tests.screens.hostile import PERSON, PROJECT, hostile_study
from workbench.whatif.changes import ScaleRate

pytestmark = pytest.mark.browser

AXIS = "(plot) => plot.layout.xaxis.range.map(String)"


def test_the_app_is_on_loopback_and_needs_its_token(app):
    assert listens_on(app) == {"127.0.0.1"}
    assert status(app, "") == 302
    assert status(app, "api/kernels/0-0-0-0-0") == 403


def test_the_app_draws_and_a_quick_drag_ends_on_its_last_value_at_the_same_zoom(page, app):
    page.goto(app.url())
    expect(gantt_bars(page).nth(59)).to_be_visible()
    open_tab(page, "What if")
    expect(page.locator(".wb-tile:visible", has_text="Difference")).to_be_visible()
    plot = page.locator(".js-plotly-plot:visible")
    area = plot.locator(".nsewdrag").bounding_box()
    whole = plot.evaluate(AXIS)
    page.mouse.move(area["x"] + 100, area["y"] + 100)
    page.mouse.down()
    page.mouse.move(area["x"] + 400, area["y"] + 100, steps=3)
    page.mouse.up()
    zoomed = plot.evaluate(AXIS)
    assert zoomed != whole

    slide(page, "Rate", 0.1, 0.9, 0.2, 0.8, 0.3, 0.7, 0.05, 1)
    last = wb.solve(ScaleRate(1.5).apply(sample("allocate")), "allocate")
    cost = page.locator(".wb-tile:visible", has_text="proven optimal")
    expect(cost).to_contain_text(last.format_objective(last.objective))
    page.wait_for_function(
        "([plot, cost]) => JSON.stringify(plot.data).includes(cost)",
        arg=[plot.element_handle(), last.format_objective(max(a.cost for a in last.placed))],
    )
    expect(page.locator(".wb-busy:visible")).to_have_count(0)
    expect(cost).to_contain_text(last.format_objective(last.objective))
    assert plot.evaluate(AXIS) == zoomed

    # Uploading last, and in the same page, saves starting another kernel.
    open_tab(page, "Plan")
    page.get_by_label("Project plan").set_input_files(
        wb.save(hostile_study(), app.folder.with_name("h.xlsx"))
    )
    expect(page.locator(".ytick:visible", has_text=PERSON[:20])).to_be_visible()
    open_tab(page, "Assignments")
    expect(page.get_by_role("cell", name=PERSON, exact=True).first).to_be_visible()
    open_tab(page, "What if")
    expect(page.locator("option", has_text=PROJECT[:12]).first).to_be_attached()
    assert page.evaluate("window.hacked") is None
