import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.browsing import PATIENCE_MS, launch, served

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        if (chromium := launch(playwright)) is None:
            pytest.skip("no Chromium; put one on PATH, or run: playwright install chromium")
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
        context.set_default_timeout(PATIENCE_MS)
        yield context.new_page()


@pytest.fixture(scope="module")
def lab_server(browser, tmp_path_factory):
    with served("lab", tmp_path_factory.mktemp("lab")) as server:
        yield server


@pytest.fixture
def lab(lab_server):
    """The module's one server, with no data of the user's."""
    shutil.rmtree(lab_server.folder / "my_work", ignore_errors=True)
    return lab_server


@pytest.fixture(scope="module")
def app(browser, tmp_path_factory):
    with served("app", tmp_path_factory.mktemp("app")) as server:
        yield server
