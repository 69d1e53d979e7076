import re
from html import escape, unescape

import pytest
from plotly.offline import get_plotlyjs

import workbench as wb
from tests.screens.conftest import sample
from tests.screens.hostile import PERSON, hostile_study
from workbench.whatif import changes, curves, scenarios, sensitivity, sweeps


@pytest.fixture
def page(tmp_path):
    """The report of a plan, less Plotly's own code."""

    def write(plan, **more):
        text = wb.report(plan, tmp_path / "report.html", **more).read_text(encoding="utf-8")
        assert get_plotlyjs() in text
        return text.replace(get_plotlyjs(), "")

    return write


def titles(text):
    return re.findall(r"<h2>(.*?)</h2>", text)


@pytest.mark.parametrize(
    ("question", "own_section"),
    [
        ("allocate", "Savings"),
        ("select", "Projects"),
        ("schedule", "Workload"),
        ("roadmap", "Portfolio"),
        ("size", "Team"),
        ("support", "Costs"),
    ],
)
def test_each_question_has_a_whole_report(page, plans, question, own_section):
    plan = plans[question]
    text = page(plan)
    assert {own_section, "Schedule"} <= set(titles(text))
    assert titles(text)[-3:] == ["Assignments", "Assumptions", "Solver"]
    assert plan.format_objective(plan.objective) in text[: text.index("<h2>")]
    assert all(f">{placed.activity}</td>" in text for placed in plan.placed)
    assert not re.search(r"""(src|href)=["'](?!#)""", text)


def test_the_verdict_comes_before_any_chart(page, plans):
    text = unescape(page(plans["allocate"]))
    assert text.index(plans["allocate"].savings.verdict) < text.index("<figure")


def test_without_a_plan_it_gives_conflicts_mends_and_the_partial_plan(page):
    both = [{"activity": key, "skill": "Go", "start": 1, "days": 2} for key in "AB"]
    study = wb.load({"activities": both, "skills": [{"person": "Ana", "skill": "Go"}]})
    plan = wb.solve(study, "allocate")
    text = unescape(page(plan))
    (conflict,) = plan.conflicts
    assert conflict.suggestions
    assert all(words in text for words in (conflict.message, *conflict.suggestions))
    assert "Best partial plan" in text


def test_re_solves_add_their_sections(page, plans):
    study = hostile_study()
    dearer = scenarios.Scenario("<em>Dear", [changes.ScaleRate(2, PERSON)])
    text = page(
        wb.solve(study, "allocate"),
        curve=curves.cost_curve(sample("size"), "size", deadlines=[5, 45]),
        scenarios=scenarios.compare(study, [dearer], "allocate"),
        tornado=sensitivity.tornado(study, "allocate"),
        sweep=sweeps.sweep(study, {f"speed:{PERSON}": [0.1, 1]}, "allocate", processes=1),
    )
    assert {"Time and cost", "Scenarios", "Sensitivity", "Sweep"} <= set(titles(text))
    assert "no plan exists" in text
    assert escape(PERSON) in text
    for markup in ("<img", "<b>x", "<script>window", "<s>", "<u>", "<i>", "<em>"):
        assert markup not in text
