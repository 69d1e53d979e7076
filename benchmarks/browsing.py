"""A real server and a real browser, both on this machine, for benchmarks and browser tests."""

from __future__ import annotations

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import Browser, Locator, Page, Playwright
from playwright.sync_api import Error as BrowserError

PATIENCE_MS = 120_000
_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]
_ATTEMPTS = 8
_SECOND_TRY_MS = 15_000
"""Long enough that a slow page is not run twice, which would replace its panel midway."""
_HOST = "127.0.0.1"


@dataclass(frozen=True)
class Served:
    port: int
    token: str
    folder: Path
    process: psutil.Popen

    def url(self, page: str = "", *, token: bool = True) -> str:
        return f"http://{_HOST}:{self.port}/{page}" + f"?token={self.token}" * token


def launch(playwright: Playwright) -> Browser | None:
    """The Chromium on PATH, else Playwright's own; None if there is neither."""
    path = next(filter(None, map(shutil.which, _BROWSERS)), playwright.chromium.executable_path)
    if not Path(path).exists():
        return None
    return playwright.chromium.launch(executable_path=path, args=_QUIET)


@contextmanager
def served(command: str, scratch: Path, source: Path | None = None) -> Iterator[Served]:
    """Run ``workbench lab`` or ``workbench app``, apart from the user's own settings.

    ``source`` is another checkout of Workbench to serve in place of this one.
    """
    scratch.mkdir(exist_ok=True)
    with socket.create_server((_HOST, 0)) as probe:
        port = probe.getsockname()[1]
    token, folder, log = secrets.token_hex(16), scratch / "lab", scratch / "server.log"
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    homes += ("WORKBENCH_CONFIG",)
    env = os.environ | {name: str(scratch / name) for name in homes} | {"JUPYTER_TOKEN": token}
    env.pop("WORKBENCH_FOREGROUND", None)
    env |= {"PYTHONPATH": str(source.resolve())} if source else {}
    line = [sys.executable, "-m", "workbench", command, folder, "--no-browser", f"--port={port}"]
    with log.open("w") as output:
        process = psutil.Popen(
            line, cwd=source, env=env, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )
    try:
        _wait_until_up(port, process, log)
        yield Served(port, token, folder, process)
    finally:
        _stop(process)


def _wait_until_up(port: int, process: psutil.Popen, log: Path) -> None:
    give_up = time.monotonic() + PATIENCE_MS / 1000
    while process.poll() is None and time.monotonic() < give_up:
        with suppress(OSError), socket.create_connection((_HOST, port), timeout=1):
            return
        time.sleep(0.2)
    raise RuntimeError(f"The server did not start:\n{log.read_text()}")


def _stop(process: psutil.Popen) -> None:
    with suppress(psutil.NoSuchProcess):
        family = [process, *process.children(recursive=True)]
        process.terminate()
        for survivor in psutil.wait_procs(family, timeout=10)[1]:
            with suppress(psutil.NoSuchProcess):
                survivor.kill()


def run_notebook(page: Page, server: Served, name: str) -> None:
    """Open a notebook in JupyterLab and choose Run All Cells."""
    page.goto(server.url(f"lab/tree/{name}") + "&reset")
    run_all(page)


def run_all(page: Page) -> None:
    page.get_by_text("(ipykernel) | Idle").wait_for()
    prompt = page.locator(".jp-CodeCell .jp-InputPrompt:visible").first
    before = prompt.inner_text()
    # JupyterLab ignores the command while it is still connecting to the kernel.
    for _ in range(_ATTEMPTS):
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
        with suppress(BrowserError):
            prompt.filter(has_not_text=before).wait_for(timeout=_SECOND_TRY_MS)
            return
    raise RuntimeError("JupyterLab did not run the notebook.")


def wait_for_tabs(page: Page) -> None:
    """Jupyter holds each page's place with a blank, and makes its tab anew once it is drawn."""
    page.wait_for_function(
        "!document.querySelector('.wb .widget-tab-contents > :not(.jupyter-widgets)')"
    )


def open_tab(page: Page, title: str) -> None:
    tab = page.locator(".wb .lm-TabBar-tab:visible").get_by_text(title, exact=True)
    tab.wait_for()
    wait_for_tabs(page)
    tab.click()


def wait_until(is_so: Callable[[], object], what: str) -> None:
    """For what happens outside the page, such as a file being written."""
    give_up = time.monotonic() + PATIENCE_MS / 1000
    while not is_so():
        if time.monotonic() > give_up:
            raise TimeoutError(f"Waited in vain for {what}.")
        time.sleep(0.05)


def gantt_bars(page: Page) -> Locator:
    return page.locator(".wb-chart:visible", has_text="Schedule by").locator(".point path")


_BAR_PLACE = """(plot, [activity, person]) => {
  const { xaxis, yaxis } = plot._fullLayout, box = plot.getBoundingClientRect();
  const work = plot.data.filter((t) => t.meta === "work");
  const trace = work.find((t) => t.customdata.some(([a]) => a === activity));
  const index = trace.customdata.findIndex(([a]) => a === activity);
  const row = plot.layout.meta.rows.find(([key]) => key === person);
  const pixel = (y) => box.top + yaxis._offset + yaxis.l2p(y);
  return {
    x: box.left + xaxis._offset + xaxis.l2p(trace.base[index] + trace.x[index] / 2),
    y: pixel(trace.y[index]),
    row: row ? pixel(row[1] + 0.5) : pixel(trace.y[index]),
    day: xaxis.l2p(xaxis.type === "date" ? 864e5 : 1) - xaxis.l2p(0),
  };
}"""


def gantt(page: Page) -> Locator:
    """Once it has been drawn."""
    drawn = page.locator(".wb-chart[aria-busy=false]:visible", has_text="Schedule by")
    return drawn.locator(".js-plotly-plot")


def bars(page: Page) -> dict[str, list[Any]]:
    """Each bar's person, start, end and whether it can move, by its activity."""
    listed = "(plot) => plot.data.filter((t) => t.meta === 'work').flatMap((t) => t.customdata)"
    return {activity: rest for activity, *rest in gantt(page).evaluate(listed)}


def drag_bar(page: Page, activity: str, *, person: str = "", days: int = 0) -> None:
    """Drag a bar to someone's row, or by some calendar days, and let go."""
    # The Cancel button goes when a solve ends, which can shift the chart.
    page.wait_for_function("!document.querySelector('.wb-busy')")
    gantt(page).scroll_into_view_if_needed()
    place = gantt(page).evaluate(_BAR_PLACE, [activity, person])
    page.mouse.move(place["x"], place["y"])
    page.mouse.down()
    page.mouse.move(place["x"] + days * place["day"], place["row"], steps=2)
    page.mouse.up()


def slide(page: Page, label: str, *shares: float) -> None:
    """Drag a slider through these shares of its length, and let go."""
    slider = page.locator(".widget-slider:visible", has_text=label)
    slider.locator(".noUi-handle").hover()
    track = slider.locator(".noUi-base").bounding_box()
    assert track is not None
    page.mouse.down()
    for share in shares:
        page.mouse.move(track["x"] + share * track["width"], track["y"] + track["height"] / 2)
    page.mouse.up()
