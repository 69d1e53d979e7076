"""A real server and a real browser, both on this machine, for benchmarks and browser tests."""

from __future__ import annotations

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Locator, Page, Playwright
from playwright.sync_api import Error as BrowserError

PATIENCE_MS = 120_000
_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]
_ATTEMPTS = 12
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
def served(command: str, scratch: Path) -> Iterator[Served]:
    """Run ``workbench lab`` or ``workbench app``, apart from the user's own Jupyter settings."""
    with socket.create_server((_HOST, 0)) as probe:
        port = probe.getsockname()[1]
    token, folder, log = secrets.token_hex(16), scratch / "lab", scratch / "server.log"
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    env = os.environ | {name: str(scratch / name) for name in homes} | {"JUPYTER_TOKEN": token}
    env.pop("WORKBENCH_FOREGROUND", None)
    line = [sys.executable, "-m", "workbench", command, folder, "--no-browser", f"--port={port}"]
    with log.open("w") as output:
        process = psutil.Popen(
            line, env=env, stdin=subprocess.DEVNULL, stdout=output, stderr=output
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
    page.get_by_text("(ipykernel) | Idle").wait_for()
    waiting = page.locator(".jp-CodeCell .jp-InputPrompt:visible", has_text="[ ]")
    # JupyterLab ignores the command while it is still connecting to the kernel.
    for _ in range(_ATTEMPTS):
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
        with suppress(BrowserError):
            waiting.wait_for(state="hidden", timeout=5000)
            return
    raise RuntimeError(f"JupyterLab did not run {name}.")


def open_tab(page: Page, title: str) -> None:
    page.locator(".wb .lm-TabBar-tab:visible").get_by_text(title, exact=True).click()


def gantt_bars(page: Page) -> Locator:
    return page.locator(".wb-chart:visible", has_text="Schedule by").locator(".point path")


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
