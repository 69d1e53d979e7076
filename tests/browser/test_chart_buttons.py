import pytest
from playwright.sync_api import expect

import workbench as wb
from tests.screens.in_hours import hours_plan

pytestmark = [pytest.mark.browser, pytest.mark.sweep]


def test_a_figure_shown_by_plotly_itself_has_no_upload_button(page):
    figure = wb.charts.gantt(hours_plan())
    page.context.set_offline(True)
    upload = page.locator('.modebar-btn[data-title^="Share"]')
    page.set_content(figure.to_html())
    expect(page.locator(".modebar-btn").first).to_be_attached()
    expect(upload).to_have_count(0)
    # Without our setting it is there, so the search above can find it.
    page.evaluate("p => Plotly.newPlot(p = document.querySelector('.js-plotly-plot'), p.data, {})")
    expect(upload).to_have_count(1)
