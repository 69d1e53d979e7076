import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def test_a_percentage_typed_into_a_slider_is_the_one_that_it_shows(page, dropped_export):
    page.locator(".wb .lm-TabBar-tab:visible", has_text="What if").click()
    expect(page.locator(".wb-decision:visible", has_text="Version")).to_be_visible()
    readout = page.locator(".widget-slider", has_text="Focus").locator(".widget-readout")
    for typed, shown in (("90%", "90%"), ("70", "70%"), ("0.5", "50%")):
        readout.fill(typed)
        readout.press("Enter")
        readout.blur()
        expect(readout).to_have_text(shown)
    expect(page.get_by_text("later; without the changes").first).to_be_visible()
