"""The report: one HTML file that opens offline and prints well."""

from __future__ import annotations

import datetime as dt
import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from plotly.offline import get_plotlyjs

from workbench import __version__, charts
from workbench.charts.theme import CONFIG
from workbench.formats.saving.atomic import write_text
from workbench.model.naming import named_plan
from workbench.model.plan import Plan
from workbench.questions.catalogue import QUESTIONS
from workbench.reporting import explorations
from workbench.reporting import sections as plan_sections
from workbench.reporting.assumptions import beside_the_answer
from workbench.reporting.blocks import Block, html, templates
from workbench.reporting.headline import opening
from workbench.reporting.odds import has_odds, odds_of
from workbench.reporting.promises import promise_blocks
from workbench.reporting.sweep_slider import sweep_slider
from workbench.whatif.curves import Curve, without_helpers
from workbench.whatif.promises import Promise
from workbench.whatif.scenarios import Comparison
from workbench.whatif.sensitivity import Tornado
from workbench.whatif.sweeps import Sweep

_EXTRA_SECONDS = (3.0, 10.0)
"""The least and the most time for a solve that the report needs beside the plan."""

_PLACES = {
    "Promise": -2,
    "Dates": -1,
    "Projects": -1,
    "Team": -1,
    "Assignments": 1,
    "Assumptions": 1,
    "Solver": 1,
}
"""What is the answer itself comes before the schedule; what is for reference comes last."""


def report(
    plan: Plan,
    path: str | os.PathLike[str],
    *,
    curve: Curve | None = None,
    scenarios: Comparison | None = None,
    tornado: Tornado | None = None,
    sweep: Sweep | None = None,
    promise: Promise | None = None,
    base: Plan | None = None,
    sections: Mapping[str, Iterable[Block]] | None = None,
) -> Path:
    """Write a plan as one self-contained page: the decision first, then what supports it.

    Where there is no plan, the page gives the conflicts, their fixes and the best partial plan.

    Parameters
    ----------
    curve, scenarios, tornado, sweep, promise
        Results of re-solving. Each adds a section; a sweep's has a slider over its points.
    base
        Where the plan is a scenario's, the plan of the unchanged study. The difference then leads.
    sections
        Further sections by title, each a list of Plotly figures. They follow the opening.
    """
    plan = named_plan(plan)
    seconds = min(max(2 * plan.seconds, _EXTRA_SECONDS[0]), _EXTRA_SECONDS[1])
    helped = plan.found and plan.question == "support" and plan.study.has("support")
    alone = without_helpers(plan.study, time_limit=seconds) if helped else None
    odds = odds_of(plan) if has_odds(plan) else None
    details = plan_sections.details(plan, alone=alone)
    parts = (
        {"Schedule": _html(plan_sections.schedule(plan, odds))}
        if plan.placed or plan.partial
        else {}
    )
    parts |= {title: _html(blocks()) for title, blocks in details.items()}
    if promise is not None:
        parts["Promise"] = _html(promise_blocks(promise))
    if curve is not None:
        parts["Time and cost"] = _html(explorations.curve_blocks(curve))
    if scenarios is not None:
        parts["Scenarios"] = _html(explorations.scenario_blocks(scenarios))
    if tornado is not None:
        parts["Sensitivity"] = _html(explorations.tornado_blocks(tornado))
    if sweep is not None and sweep.points:
        parts["Sweep"] = [html(charts.sweep(sweep)), sweep_slider(sweep)]
    own = [(title, _html(blocks)) for title, blocks in (sections or {}).items()]
    page = templates().get_template("page.html")
    text = page.render(
        name=plan.study.name,
        question=QUESTIONS[plan.question].title,
        opening=_html(
            [*opening(plan, base, alone=alone, odds=odds), *beside_the_answer(plan, odds)]
        ),
        sections=[*own, *sorted(parts.items(), key=lambda part: _PLACES.get(part[0], 0))],
        version=__version__,
        today=dt.date.today(),
        plotly=get_plotlyjs(),
        config=CONFIG,
    )
    return write_text(path, text)


def _html(blocks: Iterable[Block]) -> list[str]:
    return [html(block) for block in blocks]
