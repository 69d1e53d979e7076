"""What-if in real JupyterLab: the time from letting go to the redrawn Gantt chart.

A slider's move is a click on its track, so that press and release fall together and no solve
gets a head start. A drop hands a bar to another person. The clock runs in the page, from the
release of the button until Plotly has drawn. No move repeats, so none is answered from memory.

With ``--against DIR``, another checkout makes the same slider moves, ten at a time in turn.
The drops are spread over those turns, so that all three meet the same load.
"""

from __future__ import annotations

import argparse
import random
import tempfile
from contextlib import ExitStack
from itertools import islice
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Browser, Page, sync_playwright

import workbench as wb
from benchmarks import browsing
from benchmarks.browsing import PATIENCE_MS, Served, gantt_bars, launch, run_notebook, served
from workbench.whatif.resolving import Resolver
from workbench.workspace.ask import Ask
from workbench.workspace.workspace import Workspace

_PEOPLE = ("Ana", "Elena", "Carla", "Grace")
_REST_MS = 300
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
    return _took(page)


def _took(page: Page) -> float:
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


def ten_moves(page: Page, visit: int) -> list[float]:
    if visit:
        page.get_by_role("button", name="Undo all").click()
    page.get_by_label("Person", exact=True).select_option(_PEOPLE[visit % len(_PEOPLE)])
    page.wait_for_timeout(1000)
    chance, times = random.Random(visit), []
    for step in range(10):
        # Alternate ends, so that a click never lands on the handle.
        share = chance.uniform(0.1, 0.35) if step // 2 % 2 else chance.uniform(0.65, 0.9)
        times.append(move(page, ("Rate", "Speed")[step % 2], share))
        page.wait_for_timeout(_REST_MS)
    return times


def hand_overs(server: Served, count: int) -> list[wb.whatif.Move]:
    """For each of the first activities, a move to someone else who can take it."""
    plan, found = wb.solve(server.folder / "sample_data" / "factory", "allocate"), []
    for placed in plan.placed[:count]:
        others = wb.whatif.why(plan, placed.activity).dropna(subset="cost")["person"]
        moves = (wb.whatif.Move(placed.activity, person=p) for p in others if p != placed.person)
        found += islice((move for move in moves if _has_a_plan(move.apply(plan.study))), 1)
    return found


def drops(page: Page, moves: list[wb.whatif.Move]) -> list[float]:
    """Each is made on the unchanged plan."""
    times = []
    for move in moves:
        page.get_by_role("button", name="Undo all").click()
        page.wait_for_timeout(1000)
        page.evaluate("window.took = null")
        browsing.drag_bar(page, move.activity, person=move.person or "")
        times.append(_took(page))
    return times


def _has_a_plan(study: wb.Study) -> bool:
    return Resolver(study, "allocate")(study).found


def opened(browser: Browser, server: Served) -> Page:
    page = browser.new_page(viewport={"width": 1400, "height": 1200})
    page.set_default_timeout(PATIENCE_MS)
    Workspace(server.folder).keep_ask(Ask("allocate"))
    run_notebook(page, server, "09_what_if.ipynb")
    gantt_bars(page).first.wait_for()
    page.get_by_text("(ipykernel) | Idle").wait_for()
    page.evaluate(_WATCH)
    return page


def report(what: str, times: list[float], other: list[float] | None = None) -> None:
    median, slow = np.nanpercentile(times, [50, 95])
    ratio = f"; {median / np.nanmedian(other):.2f} of the other's sliders" if other else ""
    print(f"{what}: median {median:.0f} ms, 95th percentile {slow:.0f} ms{ratio}")
    print(f"  of {len(times)}, left the chart as it was and are not timed: {np.isnan(times).sum()}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--moves", type=int, default=500)
    parser.add_argument("--drops", type=int, default=20)
    parser.add_argument("--against", type=Path, help="Another checkout, such as a release.")
    parser.add_argument("--data", help="Not used: this benchmark runs on the sample study.")
    asked = parser.parse_args()
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        if (browser := launch(stack.enter_context(sync_playwright()))) is None:
            raise SystemExit("This benchmark needs Chromium.")
        server = stack.enter_context(served("lab", scratch / "this"))
        page, other = opened(browser, server), None
        if asked.against:
            other = opened(
                browser, stack.enter_context(served("lab", scratch / "other", asked.against))
            )
        times: list[float] = []
        others: list[float] = []
        dropped: list[float] = []
        moves = hand_overs(server, asked.drops)
        visits = max(asked.moves // 10, 1)
        print("moves  processes  their MB  page MB")
        for visit in range(visits):
            times += ten_moves(page, visit)
            dropped += drops(page, moves[visit::visits])
            others += ten_moves(other, visit) if other else []
            if (visit + 1) % max(visits // 5, 1) == 0:
                print("{:5}  {:9}  {:8.1f}  {:7.1f}".format(len(times), *footprint(page, server)))
        if others:
            report("the other's sliders", others)
        report("sliders", times, others)
        if dropped:
            report("drops", dropped, others)
        family = server.process.children(recursive=True)
        server.process.terminate()
        print(f"processes left after stopping: {len(psutil.wait_procs(family, 15)[1])}")


if __name__ == "__main__":
    main()
