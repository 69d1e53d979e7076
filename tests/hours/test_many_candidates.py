"""Studies with too many candidates to keep them all."""

import pytest

import workbench as wb
from tests.notes import codes
from workbench.questions import answering
from workbench.questions.hours import choices, posing

PEOPLE = [f"P{number}" for number in range(60)]


def backlog(**extra):
    """Two days of work for each person."""
    settings = {"timing": "hours", "anyone_can_do_anything": True}
    return wb.Study(
        {
            "settings": [{"key": key, "value": value} for key, value in settings.items()],
            "people": [{"person": name} for name in PEOPLE],
            "activities": [{"activity": f"T{n}", "hours": 4, **extra} for n in range(240)],
        }
    )


def test_everyone_stays_in_use_and_nothing_is_called_proven(monkeypatch):
    monkeypatch.setattr(choices, "_MOST_CANDIDATES", 240 * 25)
    plan = wb.solve(backlog(), "schedule", engine="list", time_limit=60)
    assert {placed.person for placed in plan.placed} == set(PEOPLE)
    assert 2 <= plan.objective <= 2.5
    assert (plan.status, plan.bound) == ("feasible", None)
    assert "not-exhaustive" in codes(plan)


def test_whoever_has_the_work_remains_a_candidate(monkeypatch):
    monkeypatch.setattr(choices, "_MOST_CANDIDATES", 240 * 25)
    study = backlog(person="P7").with_settings(max_changes=0)
    plan = wb.solve(study, "schedule", engine="list", goal="makespan", time_limit=60)
    assert {placed.person for placed in plan.placed} == {"P7"}


def test_a_large_study_is_left_to_the_worker_however_short_the_limit(monkeypatch):
    monkeypatch.setattr(posing, "LARGE", 1000)
    given = []

    def run(problem, jobs, seconds, **_):
        given.append(seconds)
        raise KeyboardInterrupt

    monkeypatch.setattr(answering.runner, "run", run)
    with pytest.raises(KeyboardInterrupt):
        wb.solve(backlog(), "schedule", time_limit=0.01)
    assert given[0] >= 2
