"""Delays pass along a plan as arithmetic and closed forms say."""

import math
from statistics import NormalDist

import numpy as np
import pytest

import workbench as wb
from tests.hours.small_studies import mixed
from tests.odds.plans import laid_out, link, study_of, task
from workbench.analysis.replay.passes import Replay
from workbench.analysis.replay.steps import steps_of
from workbench.model.plan import Assignment, Plan
from workbench.model.study import Study
from workbench.questions.answering import answer
from workbench.questions.posing import Request

BELL = NormalDist()


def ends(plan, **factors):
    """Each activity's end when the named ones take so many times their hours."""
    steps = steps_of(plan)
    drawn = np.array([[factors.get(s.activity.id, 1.0)] for s in steps for _ in s.parts])
    found = Replay(plan, steps).forward(drawn).ends[:, 0]
    return {step.activity.id: round(end, 6) for step, end in zip(steps, found, strict=True)}


def test_parallel_tasks_end_at_the_largest_of_their_log_normals():
    study = study_of([task(f"t{n}", f"P{n}", 80) for n in range(5)])
    plan = laid_out(study, dict.fromkeys(study.facts.activities, 0))
    found = wb.risk(plan, draws=40_000, spread=0.4, correlation=0)
    for name, finish in found.finish.items():
        score = BELL.inv_cdf((int(name[1:]) / 100) ** (1 / 5))
        assert finish == pytest.approx(10 * math.exp(0.4 * score - 0.08), rel=0.01)
    assert found.activities["criticality"].tolist() == pytest.approx([0.2] * 5, abs=0.01)


@pytest.mark.parametrize("by_links", [True, False])
def test_a_chain_has_the_mean_and_variance_of_a_sum(by_links):
    tasks = [task(f"t{n}", f"P{n * by_links}", 16) for n in range(10)]
    links = [link(f"t{n}", f"t{n + 1}") for n in range(9 * by_links)]
    plan = laid_out(study_of(tasks, links=links), {f"t{n}": 2 * n for n in range(10)})
    found = wb.risk(plan, draws=40_000, spread=0.3, correlation=0)
    assert found.finishes.mean() == pytest.approx(20, rel=0.003)
    assert found.finishes.var() == pytest.approx(10 * 4 * math.expm1(0.09), rel=0.03)
    assert set(found.activities["criticality"]) == {1}
    together = wb.risk(plan, draws=40_000, spread=0.3, correlation=1).finish["p90"]
    assert together == pytest.approx(20 * math.exp(0.3 * BELL.inv_cdf(0.9) - 0.045), rel=0.01)


def test_criticality_is_the_chance_of_being_the_longer():
    plan = laid_out(study_of([task("a", "A", 80), task("b", "B", 64)]), {"a": 0, "b": 0})
    found = wb.risk(plan, draws=20_000, spread=0.3, correlation=0).activities["criticality"]
    longer = BELL.cdf(math.log(80 / 64) / (0.3 * math.sqrt(2)))
    assert found.tolist() == pytest.approx([longer, 1 - longer], abs=0.01)


def test_low_and_high_hours_are_the_outer_deciles():
    plan = laid_out(study_of([task("a", "A", 40, hours_low=32, hours_high=80)]), {"a": 0})
    finish = wb.risk(plan, draws=40_000).finish
    assert [finish[p] for p in ("p10", "p50", "p90")] == pytest.approx([4, 5, 10], rel=0.015)


@pytest.mark.parametrize(
    ("kind", "lag", "start", "late", "early"),
    [("FS", 1, 5, 11, 5), ("SS", 1, 1, 3, 3), ("FF", 1, 3, 9, 3), ("FS", -1, 3, 9, 3)],
)
def test_each_kind_of_link(kind, lag, start, late, early):
    study = study_of([task("a", "A", 32), task("b", "B", 16)], links=[link("a", "b", kind, lag)])
    plan = laid_out(study, {"a": 0, "b": start})
    assert (ends(plan, a=2)["b"], ends(plan, a=0.5)["b"]) == (late, early)


def test_a_delay_runs_into_an_absence_and_pauses_the_whole_team():
    study = study_of(
        [task("a", "Ana", 16), task("b", "Ana, Bo", 32), task("c", "Bo", 8)],
        people=[{"person": "Ana"}, {"person": "Bo"}],
        absences=[{"person": "Ana", "start": 5, "end": 7}],
    )
    plan = laid_out(study, {"a": 0, "b": 2, "c": 4})
    assert ends(plan) == {"a": 2, "b": 4, "c": 5}
    assert ends(plan, a=1.5) == {"a": 3, "b": 8, "c": 9}


def test_shares_run_side_by_side_and_full_time_work_waits_for_both():
    halves = [task("a", "A", 16, share=0.5), task("b", "A", 8, share=0.5)]
    plan = laid_out(study_of([*halves, task("c", "A", 8)]), {"a": 0, "b": 0, "c": 4})
    assert ends(plan, b=1.5) == {"a": 4, "b": 3, "c": 5}
    assert ends(plan, b=3) == {"a": 4, "b": 6, "c": 7}


def test_hours_spread_over_given_days_use_the_spare_time_first():
    plan = laid_out(study_of([task("a", "A", 20, days=5)]), {"a": 0})
    assert [ends(plan, a=factor)["a"] for factor in (0.5, 2, 3)] == [5, 5, 7.5]
    both = study_of([task("a", "A", 20, days=5), task("b", "A", 20, days=5)])
    assert ends(laid_out(both, {"a": 0, "b": 0}), a=2) == {"a": 10, "b": 5}


def test_only_the_rest_of_begun_work_varies():
    study = study_of(
        [task("old", "A", 8, done=1, start=1), task("a", "A", 40, done=0.6, start=2)],
        settings={"status_date": 4},
        people=[{"person": "A", "rate": 1}],
    )
    plan = laid_out(study, {"old": 1, "a": 4})
    assert ends(plan, old=5, a=2) == {"old": 1, "a": 8}
    found = wb.risk(plan, draws=20_000, spread=0.3)
    assert found.p50 == pytest.approx(32 + 16 * math.exp(-0.045), rel=0.005)
    assert found.activities["criticality"].tolist() == [0, 1]


def test_fixed_dates_slip_but_never_come_early():
    study = study_of([task("a", "A", 16, start=1), task("b", "A", 16, start=3)])
    plan = laid_out(study, {"a": 0, "b": 2}, "allocate", "cost")
    assert (ends(plan, a=0.5)["b"], ends(plan, a=2)["b"]) == (4, 6)
    assert ends(laid_out(study, {"a": 0, "b": 2}), a=0.5)["b"] == 3


def test_a_pool_passes_a_delay_on_in_whole_days():
    modes = [{"activity": key, "mode": "1", "days": 2, "rig": 1} for key in "abc"]
    rig = [{"resource": "rig", "capacity": 2}]
    study = Study(
        {"activities": [{"activity": k} for k in "abc"], "modes": modes, "resources": rig}
    )
    spans = {"a": (0, 2), "b": (1, 3), "c": (2, 4)}
    placed = tuple(Assignment.solo(key, *span, mode="1") for key, span in spans.items())
    plan = Plan(study, "schedule", "makespan", "feasible", placed=placed)
    assert ends(plan, a=2.1) == {"a": 4, "b": 3, "c": 6}
    assert ends(plan, b=3) == {"a": 2, "b": 7, "c": 4}


def test_projects_and_summaries_have_their_own_odds():
    study = study_of(
        [
            {"activity": "epic", "project": "X", "due": 10},
            task("a", "A", 80, parent="epic"),
            task("b", "B", 8, project="Y"),
        ],
        projects=[{"project": "X", "due": 12}, {"project": "Y"}],
    )
    found = wb.risk(laid_out(study, {"a": 0, "b": 0}), draws=20_000, spread=0.4)
    chances = [BELL.cdf((math.log(due / 10) + 0.08) / 0.4) for due in (12, 10)]
    assert found.projects["on_time_chance"][0] == pytest.approx(chances[0], abs=0.01)
    assert found.summaries["on_time_chance"][0] == pytest.approx(chances[1], abs=0.01)
    assert found.to_dict()["projects"][1]["on_time_chance"] is None
    assert found.due is None


@pytest.mark.parametrize("sample", ["factory", "roadmap", "schedule", "size", "support"])
def test_without_spread_every_sample_plan_comes_back(sample):
    assert_comes_back(wb.solve(f"sample_data/{sample}", time_limit=2, threads=1))


def assert_comes_back(plan, seed=None):
    found = wb.risk(plan, draws=3, spread=0).activities.set_index("activity")["finish_p50"]
    planned = {placed.activity: placed.end_at for placed in plan.placed}
    assert planned and found.to_dict() == pytest.approx(planned, abs=1e-5), seed


@pytest.mark.parametrize("seeds", [range(8), pytest.param(range(8, 60), marks=pytest.mark.sweep)])
@pytest.mark.parametrize("goal", ["makespan", "least_change", "lateness", None])
def test_random_plans_in_hours_come_back_and_more_hours_never_end_sooner(goal, seeds):
    for seed in seeds:
        study = Study(mixed(seed, dated=goal in ("least_change", None), fixed=goal is None))
        plan = answer(
            study,
            "schedule" if goal else "allocate",
            Request("cpsat" if goal else "auto", 30, 1, goal=goal),
        )
        if plan.found:
            assert_comes_back(plan, seed)
            slower = ends(plan, **dict.fromkeys(list(study.facts.activities)[::2], 1.7))
            assert all(slower[key] >= end for key, end in ends(plan).items()), seed
