import json
import re
from html import escape, unescape

import plotly.graph_objects as go
import pytest
from plotly.offline import get_plotlyjs

import workbench as wb
from tests.screens.conftest import sample
from tests.screens.hostile import PERSON, hostile_study
from tests.screens.in_hours import hours_plan
from workbench.model.plan import Assignment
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
    shown = re.sub(r"<(script|style).*?</\1>", "", text[: text.index(">Appendix<")], flags=re.S)
    assert not re.search(
        r"\b(bound|cbc|cpsat|highs|engine)\b", shown.replace("ing engine", ""), re.I
    )
    assert not re.search(r"""(src|href)=["'](?!#)""", text)


def test_the_verdict_comes_before_any_chart(page, plans):
    text = unescape(page(plans["allocate"]))
    assert text.index(plans["allocate"].savings.verdict) < text.index("<figure")


def test_without_a_plan_it_gives_conflicts_fixes_and_the_partial_plan(page):
    both = [{"activity": key, "skill": "Go", "start": 1, "days": 2} for key in "AB"]
    study = wb.load({"activities": both, "skills": [{"person": "Ana", "skill": "Go"}]})
    plan = wb.solve(study, "allocate")
    text = unescape(page(plan))
    (conflict,) = plan.conflicts
    assert conflict.suggestions
    assert all(words in text for words in (conflict.message, *conflict.suggestions))
    assert "Best partial plan" in text
    assert "Left unstaffed in the best partial plan: 1 activity" in text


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


def top(text):
    """The words above the first section."""
    return unescape(re.sub(r"<[^>]+>", " ", text[text.index("</header>") : text.index("<nav>")]))


def test_a_shorter_schedule_is_told_in_days_and_not_in_money(page):
    rows = [
        {"activity": "A", "person": "Ana", "start": 1, "days": 16},
        {"activity": "B", "person": "Bo", "start": 17, "days": 9},
    ]
    people = [{"person": "Ana", "rate": 50}, {"person": "Bo", "rate": 50}]
    words = top(page(wb.solve({"activities": rows, "people": people}, "schedule")))
    assert "9 working days sooner than the current plan" in words
    assert "sav" not in words.lower()


def test_a_scenario_leads_with_its_difference(page, plans):
    base = plans["allocate"]
    plan = wb.solve(changes.ScaleRate(1.1, "Ana").apply(base.study), "allocate")
    text = page(plan, base=base)
    assert f"worse by {plan.objective - base.objective:,.0f}" in top(text).split(".")[0]
    assert 'wb-text wb-good"' not in text


def test_select_compares_with_every_project_at_its_current_cost(page, plans):
    value = plans["select"].study.projects["value"].sum()
    words = top(page(plans["select"]))
    assert f"{value - plans['allocate'].savings.baseline_cost:,.0f} EUR" in words
    assert "only the projects taken on" in words


def test_roadmap_size_and_support_give_dates_prices_and_what_helpers_save(page, plans):
    roadmap = plans["roadmap"]
    text = page(roadmap)
    dates = text[text.index("<h2>Dates") : text.index("<h2>Schedule")]
    assert all(
        str(roadmap.study.calendar.last_day(e)) in dates for e in roadmap.project_ends.values()
    )
    assert "at 19,000 EUR" in page(plans["size"])
    saved = curves.without_helpers(sample("support")).objective - plans["support"].objective
    assert f"Helpers save {saved:,.0f} EUR" in top(page(plans["support"]))


def test_a_plan_in_hours_shows_teams_shares_summaries_and_due_dates(page):
    text = page(hours_plan())
    assert "It misses 1 of 2 due dates: Shop, by 1 working day." in top(text)
    for cell in ("Ana, Bo", "Cy (25%)", "Server", "67%"):
        assert f">{cell}</td>" in text


def test_a_plan_that_outlasts_the_calendar_gets_day_numbers(page):
    rows = [{"activity": f"A{n}", "days": 90_000} for n in range(30)]
    study = wb.load({"settings": {"start_date": "2027-01-04"}, "activities": rows})
    placed = tuple(Assignment.solo(f"A{n}", 90_000 * n, 90_000 * (n + 1)) for n in range(30))
    plan = wb.Plan(study, "schedule", "makespan", "optimal", 2_700_000, placed=placed)
    assert "2,700,000 working days" in top(page(plan))
    assert plan.to_dict()["assignments"][-1]["end_date"] is None


def test_a_file_of_the_users_own_is_copied_before_it_is_replaced(tmp_path):
    (tmp_path / "mine.html").write_text("my page")
    with pytest.warns(UserWarning, match="copy of the earlier mine.html"):
        wb.report(hours_plan(), tmp_path / "mine.html")
    assert [path.read_text() for path in tmp_path.glob("*/*/mine.html")] == ["my page"]


def test_a_schedule_leads_with_the_date_that_the_replays_give(page, plans):
    text = page(plans["schedule"])
    assert (
        top(text).split(":")[0].strip()
        == f"80% by {wb.risk(plans['schedule']).finish_dates['p80']}"
    )
    assert all(words in text for words in ("Chance of being finished", "drives the finish"))


def test_a_promise_and_a_users_own_figure_get_sections(page):
    rows = [{"activity": key, "skill": "Go", "hours": 40} for key in "AB"]
    study = wb.load({"activities": rows, "skills": [{"person": "Ana", "skill": "Go"}]})
    plan = wb.solve(study, "schedule", engine="list")
    promise = wb.whatif.promise(plan, due=9, most=1, engine="list")
    text = unescape(page(plan, promise=promise, sections={"Mine": [go.Figure(go.Bar(y=[1]))]}))
    assert titles(text)[:2] == ["Mine", "Promise"]
    assert all(words in text for words in (promise.summary(), promise.steps["action"].iloc[0]))


def test_levelling_names_who_was_overbooked_and_what_moved(page):
    rows = [
        {"activity": "A", "person": "Ana", "start": 1, "days": 5},
        {"activity": "B", "person": "Ana", "start": 3, "days": 3},
    ]
    study = wb.load({"settings": {"timing": "hours"}, "activities": rows})
    text = page(wb.solve(study, "schedule", goal="least_change", engine="list"))
    assert "delay 1 of 2 activities. The finish moves to day 8, 3 working days later" in top(text)
    assert "Ana (200%)" in top(text)
    assert "Delays" in titles(text)


def test_due_dates_that_had_passed_are_not_blamed_on_the_plan(page):
    rows = [{"activity": "A", "person": "Ana", "hours": 8, "due": "2020-01-06"}]
    study = wb.load({"settings": {"start_date": "2027-01-04"}, "activities": rows})
    words = top(page(wb.solve(study, "schedule", goal="lateness", engine="list")))
    assert "1 due date had passed before the plan begins" in words
    assert "misses" not in words


def test_cash_is_apart_from_hours_and_the_first_moves_and_the_idle_are_named(page):
    sizes = {"Big": (1, 40), "Small": (6, 2), "Tiny": (11, 1)}
    rows = [
        {"activity": key, "skill": "Go", "person": "Dear", "start": day, "days": 5, "hours": hours}
        for key, (day, hours) in sizes.items()
    ]
    people = [{"person": "Dear", "rate": 100}, {"person": "Staff", "rate": 60, "salaried": True}]
    skills = [{"person": row["person"], "skill": "Go"} for row in people]
    text = page(wb.solve({"activities": rows, "people": people, "skills": skills}, "allocate"))
    words = " ".join(top(text).split())
    assert "cash saving of 4,300" in words
    assert "More salaried hours 43" in words
    assert "One move gives 93% of the saving" in words
    assert words.count("Dear") == 1
    assert "Saving against the number of reassignments" in text


def test_a_sweep_in_hours_draws_part_days_and_whole_teams(page):
    rows = [{"activity": "A", "person": "Ana, Bo", "hours": 8}]
    study = wb.load({"activities": rows, "people": [{"person": "Ana"}, {"person": "Bo"}]})
    swept = sweeps.sweep(study, {"rate:Ana": [1]}, "schedule", engine="list", processes=1)
    text = page(wb.solve(study, "schedule", engine="list"), sweep=swept)
    (points,) = re.findall(r'</figure>\s*<script type="application/json">(.*?)</script>', text)
    assert json.loads(points)["0"]["figure"]["data"][0]["x"] == [0.5, 0.5]
