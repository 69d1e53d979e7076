"""The chance of being finished by each day."""

from __future__ import annotations

import numpy as np
import plotly.graph_objects as go

from workbench.analysis.risk import Risk, percent
from workbench.analysis.risk_tables import quantiles
from workbench.charts import theme
from workbench.charts.theme import Spec
from workbench.charts.timeline import drawable, endings, time_axis
from workbench.model.errors import refuse_choice
from workbench.model.records import whole_days

_PROMISED = 0.8
_LONGEST_TAIL = 2.5
_CHANCES = np.linspace(0.005, 0.995, 199)


def finish_odds(risk: Risk, project: str | None = None) -> go.Figure:
    """The S-curve of the whole plan or of one project, with its due date and its 80% date."""
    if project is not None and project not in risk.project_finishes:
        raise refuse_choice("project", project, risk.project_finishes)
    title = "Chance of being finished" + (f": {theme.label(project)}" if project else "")
    draws = risk.finishes if project is None else risk.project_finishes[project]
    if risk.finish_at(_PROMISED, project) == np.inf:
        return theme.nothing(title, "There is no finish in sight.")
    ends = quantiles(draws, _CHANCES.tolist())
    # A long tail would squeeze the part of the curve that matters.
    shown = ends <= _LONGEST_TAIL * risk.finish_at(_PROMISED, project)
    chances, moments = _CHANCES[shown], ends[shown].tolist()
    calendar = drawable(risk.calendar, moments[-1])
    if moments[-1] - moments[0] < 0.01:
        end = calendar.describe_end(whole_days(moments[-1]))
        return theme.nothing(title, f"The work ends by {end} in every replay.")
    curve = {
        "type": "scatter",
        "mode": "lines",
        "x": endings(calendar, moments),
        "y": chances.round(3).tolist(),
        "line": {"color": theme.BLUE, "width": 2.5},
        "fill": "tozeroy",
        "fillcolor": theme.PALE_BLUE,
        "hovertext": [
            f"{chance:.0%} by {calendar.describe_end(whole_days(moment))}"
            for chance, moment in zip(chances, moments, strict=True)
        ],
    }
    promised = risk.finish_at(_PROMISED, project)
    marks = [(promised, _PROMISED, f"80% by {calendar.describe_end(whole_days(promised))}")]
    sides = ["bottom right", "top left"]
    if project is None:
        planned = whole_days(risk.planned)
        marks.append(
            (planned, chance := risk.chance_by(planned), f"Planned day: {percent(chance)}")
        )
        if planned - moments[0] < (moments[-1] - moments[0]) / 4:
            # There is no room to its left.
            sides[1] = "middle right" if chance > 0.05 else "top right"
    points = {
        "type": "scatter",
        "mode": "markers+text",
        "x": endings(calendar, [moment for moment, _, _ in marks]),
        "y": [chance for _, chance, _ in marks],
        "text": [f" {words} " for _, _, words in marks],
        "textposition": sides,
        "marker": {"color": theme.BLUE, "size": 9},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    shapes: list[Spec] = []
    names: list[Spec] = []
    if (due := _due(risk, project)) is not None:
        words = f"Due {calendar.describe_end(due)}: {percent(risk.chance_by(due, project))}"
        side = "right" if due > promised else "left"
        # A due date far outside the curve would flatten it, so it is named at the edge.
        reach = 3 * (moments[-1] - moments[0])
        at = min(max(due, moments[0] - reach, 0), moments[-1] + reach)
        line, name = theme.flagged(endings(calendar, [at])[0], words, theme.RED, side)
        shapes, names = [line] * (at == due), [name]
    return theme.figure(
        title,
        [curve, points],
        showlegend=False,
        margin={"l": 10, "r": 16, "t": 56, "b": 10},
        xaxis=time_axis(calendar) | {"rangemode": "normal"},
        yaxis={"tickformat": ".0%", "range": [0, 1.02], "dtick": 0.2},
        shapes=shapes,
        annotations=names,
    )


def _due(risk: Risk, project: str | None) -> int | None:
    if project is None:
        return risk.due
    dues = risk.projects.loc[risk.projects["project"] == project, "due"].dropna()
    return int(dues.iloc[0]) if len(dues) else None
