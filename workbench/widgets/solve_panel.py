"""Notebooks 04 to 08: solve a question, watch it improve, look at the plan, and export it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

from workbench.formats.msproject import write_project
from workbench.formats.saving.save import save
from workbench.model.plan import Plan
from workbench.model.study import Study
from workbench.questions.posing import Progress
from workbench.reporting import sections
from workbench.reporting.blocks import Block, Headline, Text, Tile
from workbench.reporting.headline import opening
from workbench.reporting.page import report
from workbench.solving import export_model, solve
from workbench.widgets.controls import Blocks, Page, Tabs, reveal, row
from workbench.widgets.gantt_view import GanttView
from workbench.widgets.jobs import Job
from workbench.widgets.panel import Folder
from workbench.widgets.question_panel import QuestionPanel, best_so_far
from workbench.widgets.solve_options import SolveOptions
from workbench.widgets.trade_off import TradeOff


class SolvePanel(QuestionPanel):
    """Solves a question in the background. ``plan`` is the result.

    Parameters
    ----------
    questions
        The questions to offer; by default all that the data can answer.
    """

    def __init__(self, *questions: str, folder: Folder = ".") -> None:
        super().__init__(questions, folder)
        self._study: Study | None = None
        self._options = SolveOptions()
        self._opening, self._tabs, self._gantt = Blocks(), Tabs(), GanttView()
        self._sections: defaultdict[str, Blocks] = defaultdict(Blocks)
        self._trade_off = TradeOff()
        self._losses = Blocks()
        self._exports = row(
            self._export("Report", ".html", self._write_report),
            self._export("Excel", ".xlsx", lambda path: save(self._solved(), path)),
            self._export("CSV", ".csv", lambda path: save(self._solved(), path)),
            self._export("Microsoft Project", ".xml", self._write_project),
            self._export("LP model", ".lp", self._write_model),
            self._export("MPS model", ".mps", self._write_model),
        )
        reveal(self._exports, False)
        go = self.button("Solve", self._solve, button_style="primary")
        self.arrange(
            *self._intakes(),
            row(self._question, *self._options.widgets, go, self.cancel_button),
            self.pulse,
            self.messages,
            self._opening,
            self._exports,
            self._losses,
            self._tabs,
        )

    def _intakes(self) -> list[Any]:
        return []

    def _export(self, label: str, suffix: str, write: Callable[[Path], object]) -> Any:
        return self.download_button(label, partial(self._file_name, suffix), write)

    def _refresh(self) -> None:
        self._study = None
        self._clear()
        self._study = self._open_study()
        self._gantt.forget(current=any(a.person for a in self._study.facts.activities.values()))
        self._options.reset(self._study, self._question.value)
        self._solve()

    def _clear(self) -> None:
        self._plan = None
        self._trade_off.forget()
        for blocks in (self.messages, self._opening, self._losses):
            blocks.show()
        reveal(self._exports, False)
        reveal(self._tabs, False)

    def fail(self, error: Exception) -> None:
        if self._plan is None:
            self._clear()
        super().fail(error)

    def _solve(self) -> None:
        if self._study is None:
            self._refresh()
            return
        self.jobs.drop()
        self._clear()
        self._opening.show(Text("Solving…"))
        study, question = self._options.applied(self._study), self._question.value
        keywords = self._options.keywords()

        def work(job: Job) -> Plan:
            draw = best_so_far(job, self._show_so_far)

            def progress(now: Progress) -> None:
                job.publish(self._opening.show, _standing(now))
                draw(now)

            return solve(study, question, progress=progress, cancel=job.cancel, **keywords)

        self.jobs.submit(work, self._show)

    def _show_so_far(self, plan: Plan) -> None:
        self._tabs.show([("Best plan so far", self._gantt, partial(self._gantt.show, plan))])

    def _show(self, plan: Plan) -> None:
        self._plan = plan
        self._opening.show(*opening(plan))
        reveal(self._exports, True)
        pages: list[Page] = []
        if plan.placed or plan.partial:
            pages.append(("Schedule", self._gantt, self.guarded(self._show_gantt, plan)))
        if title := self._trade_off.title_for(plan):
            seconds = self._options.seconds.value
            pages.append(
                (title, self._trade_off, self.guarded(self._trade_off.show, plan, seconds))
            )
        for title, blocks in sections.details(plan).items():
            pages.append((title, self._sections[title], self.guarded(self._fill, title, blocks)))
        # Team size is about the curve more than about any one point on it.
        self._tabs.show(sorted(pages, key=lambda page: page[0] != "Cost curve" or not plan.found))

    def _show_gantt(self, plan: Plan) -> None:
        self._gantt.show(plan, *sections.outlined(plan))

    def _fill(self, title: str, blocks: Callable[[], Iterable[Block]]) -> None:
        self._sections[title].show(*blocks(), view=str(id(self._plan)))

    def _write_report(self, path: Path) -> None:
        report(self._solved(), path, curve=self._trade_off.curve)

    def _write_project(self, path: Path) -> None:
        if losses := write_project(self._solved(), path):
            self._losses.show(Text("The Project file cannot hold everything:", losses, tone="note"))

    def _write_model(self, path: Path) -> None:
        plan = self._solved()
        goal = plan.goal if plan.question == "schedule" else None
        export_model(plan.study, plan.question, path, goal=goal)


def _standing(progress: Progress) -> Headline:
    best, bound = (
        "none yet" if value is None else f"{value:,.0f}"
        for value in (progress.objective, progress.bound)
    )
    tiles = [
        Tile("Best plan so far", best, "Cancel keeps it"),
        Tile("Bound", bound, "no plan can beat it"),
        Tile("Elapsed", f"{progress.seconds:.1f} s", progress.message),
    ]
    return Headline("Solving…", tiles)
