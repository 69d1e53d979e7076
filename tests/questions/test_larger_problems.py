"""Problems too large for exhaustive search, against another solver or a published value."""

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import lil_array

import workbench as wb
from benchmarks import generated, known_optima
from tests.questions import small_studies
from workbench.engines.scheduling.cbc.time_grid import subset_sums
from workbench.engines.workers import runner
from workbench.forecasting.work import Work
from workbench.questions.scheduling import build_problem
from workbench.solving import export_model


def day_by_day_optimum(tables, question):
    """The plain model, with a row for each person and day, on SciPy's solver."""
    activities = {a["activity"]: a for a in tables["activities"]}
    people = {p["person"]: p for p in tables["people"]}
    pairs = [e for e in tables["estimates"] if e["hours"] <= 8 * activities[e["activity"]]["days"]]
    projects = {p["project"]: len(pairs) + n for n, p in enumerate(tables["projects"])}
    sharing = tables["settings"][0]["value"]
    entries, limits = {}, {}
    for column, pair in enumerate(pairs):
        activity, who = activities[pair["activity"]], pair["person"]
        entries[pair["activity"], column] = 1
        limits[pair["activity"]] = (0, 0) if question == "select" else (1, 1)
        if question == "select":
            entries[pair["activity"], projects[activity["project"]]] = -1
        entries[who, column], limits[who] = (
            pair["hours"],
            (0, people[who].get("available_hours", np.inf)),
        )
        for day in range(activity["start"], activity["start"] + activity["days"]):
            entries[(who, day), column] = pair["hours"] / activity["days"] / 8 if sharing else 1
            limits[who, day] = (0, 1)
    row = {key: number for number, key in enumerate(limits)}
    matrix = lil_array((len(row), len(pairs) + len(projects)))
    for (key, column), weight in entries.items():
        matrix[row[key], column] = weight
    cost = [e["hours"] * people[e["person"]]["rate"] for e in pairs] + [
        -p["value"] for p in tables["projects"]
    ]
    rows = LinearConstraint(matrix, *zip(*limits.values(), strict=True))
    return abs(
        milp(
            cost, integrality=1, bounds=Bounds(0, 1), constraints=rows, options={"mip_rel_gap": 0}
        ).fun
    )


@pytest.mark.parametrize("kind", generated.STAFFING_KINDS)
@pytest.mark.parametrize(
    ("question", "activities", "people", "projects"),
    [("allocate", 90, 10, 0), ("select", 50, 8, 8)],
)
def test_ruling_options_out_by_regret_keeps_the_optimum(
    kind, question, activities, people, projects
):
    tables = generated.staffing(activities, people, kind, 1, projects)
    expected = pytest.approx(day_by_day_optimum(tables, question), rel=1e-6)
    plan = wb.solve(wb.Study(tables), question, engine="cbc", time_limit=300)
    assert (plan.status, plan.objective) == ("optimal", expected)


@pytest.mark.parametrize(
    ("question", "projects", "kind"),
    [
        ("allocate", 0, "busy"),
        pytest.param("select", 8, "busy", marks=pytest.mark.sweep),
        ("select", 8, "multitasking"),
    ],
)
@pytest.mark.parametrize(
    ("family", "entry"),
    [
        ("highs", "workbench.engines.assignment.highs:solve_assignment"),
        ("cbc", "tests.questions.engines:mend_in_parts"),
    ],
)
def test_the_other_ways_to_a_staffing_reach_the_optimum_too(
    monkeypatch, question, projects, kind, family, entry
):
    monkeypatch.setattr("workbench.questions.assignment._JOB", runner.Job("other", family, entry))
    tables = generated.staffing(60, 8, kind, 2, projects)
    plan = wb.solve(wb.Study(tables), question, engine="cbc", time_limit=300)
    assert plan.objective == pytest.approx(day_by_day_optimum(tables, question), rel=1e-6)


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize(
    ("question", "tables"),
    [
        ("allocate", generated.staffing(20, 4, "skills", 0)),
        ("select", generated.staffing(20, 4, "skills", 0, 4)),
        ("roadmap", small_studies.roadmap(3)),
        ("schedule", small_studies.schedule(4)),
        ("support", small_studies.support(3)),
    ],
)
def test_another_solver_finds_the_same_optimum_in_an_exported_model(
    tmp_path, question, tables, suffix
):
    study = wb.Study(tables)
    path = export_model(study, question, tmp_path / f"model{suffix}")
    assert list(tmp_path.iterdir()) == [path]
    optimum = runner.call("highs", "tests.questions.engines:solve_file", str(path))
    assert (-optimum if question == "select" else optimum) == pytest.approx(
        wb.solve(study, question).objective
    )


def test_the_grid_holds_only_sums_of_durations_unless_a_lag_breaks_that():
    tables = {"activities": [{"activity": "a", "days": 4}, {"activity": "b", "days": 6}]}
    assert np.flatnonzero(
        subset_sums(build_problem(Work.of(wb.Study(tables))).problem)
    ).tolist() == [
        0,
        4,
        6,
        10,
    ]
    tables["links"] = [{"predecessor": "a", "successor": "b", "min_lag": 1}]
    assert subset_sums(build_problem(Work.of(wb.Study(tables))).problem).all()


@pytest.mark.parametrize("resource_factor", [0.5, pytest.param(1.0, marks=pytest.mark.sweep)])
def test_size_engines_agree_on_eight_activities(resource_factor):
    study = generated.team_size(8, resource_factor, 1.5, 1.2, seed=0)
    plans = [
        wb.solve(study, "size", engine=e, time_limit=300)
        for e in ("cpsat", "cbc", "branch-and-bound", "marginal")
    ]
    assert {(plan.status, round(plan.objective, 6)) for plan in plans} == {
        ("optimal", round(plans[0].objective, 6))
    }


def test_a_study_of_people_and_skills_is_sized_by_role():
    work = [("dev", 16), ("dev", 16), ("dev", 32), ("test", 8)]
    study = wb.Study(
        {
            "people": [{"person": "Ana", "rate": 40}, {"person": "Bo", "rate": 60}],
            "skills": [
                {"person": p, "skill": s}
                for p, s in (("Ana", "dev"), ("Bo", "dev"), ("Bo", "test"))
            ],
            "activities": [
                {"activity": n, "skill": s, "hours": h} for n, (s, h) in enumerate(work)
            ],
        }
    )
    plan = wb.solve(study, "size", deadline=4)
    assert (plan.capacities, plan.objective) == ({"dev": 2, "test": 1}, 2 * 400 + 480)
    assert wb.solve(study, "size", deadline=8).capacities == {"dev": 1, "test": 1}
    refused = wb.solve(study, "size", deadline=3)
    assert refused.status == "infeasible"
    assert "earliest possible finish is day 4" in refused.conflicts[0].message


@pytest.mark.outside_data
@pytest.mark.parametrize("engine", [pytest.param("cbc", marks=pytest.mark.sweep), "cpsat"])
@pytest.mark.parametrize("name", known_optima.IMOPSE)
def test_published_optima_of_the_small_multi_skill_files(outside_data, name, engine):
    plan = wb.solve(outside_data / "imopse" / f"{name}.def", engine=engine, time_limit=300)
    assert (plan.status, plan.objective) == ("optimal", known_optima.IMOPSE[name])
