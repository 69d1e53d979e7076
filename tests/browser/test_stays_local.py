"""Staff data stays on the machine: no page asks anything of another host."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

import workbench as wb
from benchmarks.browsing import run_notebook
from tests.whatif.team import STUDY

pytestmark = [pytest.mark.browser, pytest.mark.sweep]


@pytest.fixture
def hosts(page):
    """Every host that the page asks for. Any but this machine is noted, and never reached."""
    asked = set()

    def note(url):
        if (address := urlsplit(url)).scheme not in ("data", "blob"):
            asked.add(address.hostname or address.scheme)

    page.context.route(
        lambda url: urlsplit(url).hostname not in ("127.0.0.1", None), lambda route: route.abort()
    )
    page.context.on("request", lambda request: note(request.url))
    page.on("websocket", lambda socket: note(socket.url))
    return asked


def show_chart(page):
    plot = page.locator(".js-plotly-plot:visible").first
    plot.hover()
    expect(plot.locator(".modebar-btn").first).to_be_attached()
    assert "cloud" not in plot.locator(".modebar").inner_html().lower()


def test_the_app_stays_local_and_keeps_its_icons(page, hosts, app):
    page.goto(app.url())
    show_chart(page)
    icon = page.locator("button i.fa:visible").first
    assert "Awesome" in icon.evaluate("icon => getComputedStyle(icon).fontFamily")
    page.goto(app.url("no-such-page"))
    assert hosts == {"127.0.0.1"}


def test_the_lab_stays_local(page, hosts, lab):
    run_notebook(page, lab, "00_start.ipynb")
    page.get_by_role("button", name="Solve").click()
    show_chart(page)
    assert hosts == {"127.0.0.1"}
    # The server fetches news on the page's behalf, unless that is switched off.
    settings = page.locator("#jupyter-config-data").text_content()
    assert '"news": {"disabled": true}' in settings


def test_a_report_stays_local(page, hosts, tmp_path):
    page.goto(wb.report(wb.solve(STUDY, "allocate"), tmp_path / "report.html").as_uri())
    expect(page.locator(".js-plotly-plot").first).to_be_visible()
    page.wait_for_load_state("networkidle")
    assert hosts == {"file"}
