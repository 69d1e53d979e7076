"""What-if sliders in real JupyterLab: the time from release to redrawn Gantt, and what is left.

Each move is a click on a slider's track, so that press and release fall together and no solve
gets a head start. The clock runs in the page, from the release until Plotly has drawn.
"""

from __future__ import annotations

import argparse
import random
import tempfile
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks.browsing import PATIENCE_MS, Served, gantt_bars, launch, run_notebook, served

_PEOPLE = ("Ana", "Elena", "Carla", "Grace")
_WATCH = """() => {
  addEventListener("mouseup", () => { window.released = performance.now(); }, true);
  addEventListener("workbench:drawn", () => requestAnimationFrame(() => {
    window.took ??= performance.now() - window.released;
  }));
}"""
_DRAWN_OR_AT_REST = """window.took
  || (performance.now() - window.released > 5000 && !document.querySelector('.wb-busy'))"""


def move(page: Page, label: str, share: float) -> float:
    """Milliseconds from the release to the redrawn chart; NaN if the chart stays the same."""
    slider = page.locator(".widget-slider:visible", has_text=label)
    track = slider.locator(".noUi-base").bounding_box()
    assert track is not None
    page.evaluate("window.took = null")
    page.mouse.click(track["x"] + share * track["width"], track["y"] + track["height"] / 2)
    page.wait_for_function(_DRAWN_OR_AT_REST, polling=100)
    # The slider ignores clicks while its handle glides.
    page.wait_for_function("!document.querySelector('.noUi-state-tap, .wb-busy')", polling=100)
    return float(page.evaluate("window.took ?? NaN"))


def footprint(page: Page, server: Served) -> tuple[int, float, float]:
    """Processes under the server, their memory, and the page's heap, both in MB."""
    family: list[psutil.Process] = server.process.children(recursive=True)
    devtools = page.context.new_cdp_session(page)
    devtools.send("HeapProfiler.collectGarbage")
    heap = devtools.send("Runtime.getHeapUsage")["usedSize"]
    devtools.detach()
    return len(family), sum(process.memory_info().rss for process in family) / 1e6, heap / 1e6


def run(page: Page, server: Served, moves: int) -> None:
    run_notebook(page, server, "09_what_if.ipynb")
    gantt_bars(page).first.wait_for()
    page.evaluate(_WATCH)
    chance, times = random.Random(0), []
    print("moves  processes  their MB  page MB")
    for number in range(moves):
        visit, step = divmod(number, 10)
        if step == 0:
            if number:
                page.get_by_role("button", name="Undo all").click()
            page.get_by_label("Person", exact=True).select_option(_PEOPLE[visit % len(_PEOPLE)])
            page.wait_for_timeout(1000)
        # Alternate ends, so that a click never lands on the handle.
        share = chance.uniform(0.1, 0.35) if step // 2 % 2 else chance.uniform(0.65, 0.9)
        times.append(move(page, ("Rate", "Speed")[step % 2], share))
        if (number + 1) % max(moves // 5, 1) == 0:
            print("{:5}  {:9}  {:8.1f}  {:7.1f}".format(number + 1, *footprint(page, server)))
    median, slow = np.nanpercentile(times, [50, 95])
    print(f"release to redrawn Gantt: median {median:.0f} ms, 95th percentile {slow:.0f} ms")
    print(f"moves that left the chart as it was, and are not timed: {np.isnan(times).sum()}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--moves", type=int, default=500)
    parser.add_argument("--data", help="Not used: this benchmark runs on the sample study.")
    moves = parser.parse_args().moves
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        if (browser := launch(playwright)) is None:
            raise SystemExit("This benchmark needs Chromium.")
        with served("lab", Path(scratch)) as server:
            page = browser.new_page(viewport={"width": 1400, "height": 1200})
            page.set_default_timeout(PATIENCE_MS)
            run(page, server, moves)
            family = server.process.children(recursive=True)
            server.process.terminate()
            print(f"processes left after stopping: {len(psutil.wait_procs(family, 15)[1])}")


if __name__ == "__main__":
    main()
