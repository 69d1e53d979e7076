import pytest

import workbench as wb
from tests.questions import exhaustive, small_studies
from tests.seeds import batches
from workbench.analysis import conflicts
from workbench.analysis.feasibility import Checker
from workbench.analysis.fixes import working_fixes
from workbench.model.editing import only_activities
from workbench.model.frames import is_blank
from workbench.questions.posing import Request


def raw(study):
    return {
        name: [
            {
                k: int(v) if isinstance(v, float) and v.is_integer() else v
                for k, v in row.items()
                if not is_blank(v)
            }
            for row in frame.to_dict("records")
        ]
        for name, frame in study.tables.items()
    }


def has_plan(study, question):
    """By exhaustive search."""
    tables = raw(study)
    if question == "allocate":
        return exhaustive.allocate(tables) is not None
    return exhaustive.any_schedule(tables)


@pytest.mark.parametrize(
    ("question", "make"),
    [("allocate", small_studies.on_fixed_dates), ("schedule", small_studies.schedule)],
)
@pytest.mark.parametrize("seeds", batches(6, 45))
def test_conflicts_are_minimal_and_their_fixes_work(monkeypatch, question, make, seeds):
    monkeypatch.setattr(conflicts, "_SECONDS_FOR_THE_FIRST", 300)
    monkeypatch.setattr(conflicts, "_SECONDS_FOR_THE_REST", 300)
    sizes = []
    for study in (wb.Study(make(seed)) for seed in seeds):
        if has_plan(study, question):
            continue
        plan = wb.solve(study, question, time_limit=600)
        assert plan.conflicts
        for conflict in plan.conflicts:
            names = set(conflict.activities)
            sizes.append(len(names))
            assert not has_plan(only_activities(study, names), question)
            for spared in names if len(names) > 1 else ():
                assert has_plan(only_activities(study, names - {spared}), question)
        first = plan.conflicts[0]
        fixes = working_fixes(plan, study, first, Checker(question, Request(time_limit=600)))
        assert [fix.words for fix in fixes] == list(first.suggestions)
        assert fixes
        for fix in (fix for fix in fixes if fix.clears_all or not fix.removes_work):
            scope = only_activities(study, first.activities) if not fix.clears_all else study
            assert has_plan(fix.apply(scope), question), fix.words
    assert max(sizes) > 1 or len(seeds) < 45
    assert len(sizes) >= len(seeds) * 10 / 45


def crowded(**project):
    return wb.Study(
        {
            "skills": [{"person": name, "skill": "x"} for name in ("Ana", "Bo")],
            "absences": [{"person": "Bo", "start": 2, "end": 2}],
            "projects": [{"project": "P", **project}],
            "activities": [
                {"activity": name, "project": "P", "skill": "x", "start": start, "days": days}
                for name, start, days in (("early", 1, 2), ("long", 2, 3), ("late", 9, 1))
            ],
        }
    )


@pytest.mark.parametrize("question", ["allocate", "select"])
def test_a_conflict_names_the_activities_people_and_days(question):
    plan = wb.solve(crowded(mandatory=True), question)
    (conflict,) = plan.conflicts
    assert (conflict.activities, conflict.people) == (("early", "long"), ("Ana", "Bo"))
    assert "They all run on day 2. Only Ana could take any of them" in conflict.message
    assert "Have Bo at work on day 2." in conflict.suggestions
    assert 'Start "long" 1 working day later.' in conflict.suggestions
    assert len(plan.partial.placed) == 2


def test_a_roadmap_deadline_is_moved_just_far_enough():
    plan = wb.solve(crowded(deadline=9), "roadmap")
    assert set(plan.conflicts[0].activities) == {"early", "long", "late"}
    assert 'Move the deadline of "P" to day 10.' in plan.conflicts[0].suggestions


def test_a_missing_skill_names_the_closest_person():
    study = wb.Study(
        {
            "skills": [{"person": "Ana", "skill": "DBA", "level": 2}],
            "activities": [{"activity": "a", "skill": "DBA", "level": 3, "start": 1, "days": 1}],
        }
    )
    conflict = wb.solve(study, "allocate").conflicts[0]
    assert 'nobody has skill "DBA" at level 3. Closest: Ana (level 2).' in conflict.message
    assert conflict.suggestions == ('Train Ana in "DBA" to level 3.',)
