"""However the columns are combined, each question ends in a verified plan or a reason."""

import pytest

import workbench as wb
from tests.hours.wild_studies import wild
from tests.seeds import batches
from workbench.questions.answering import answer
from workbench.questions.posing import Request

GOALS = ("makespan", "cost", "least_change", "lateness")


@pytest.mark.parametrize("seeds", batches(6, 40))
@pytest.mark.parametrize(
    ("question", "engine"), [("schedule", "auto"), ("select", "cbc"), ("roadmap", "list")]
)
def test_plans_are_whole_and_survive_saving(question, engine, seeds, tmp_path):
    found = 0
    for seed in seeds:
        study, goal = wb.Study(wild(seed)), GOALS[seed % 4] if question == "schedule" else None
        try:
            plan = answer(study, question, Request(engine, 3, goal=goal))
        except wb.InputError as error:
            assert question != "schedule" and "break their" in str(error), seed
            continue
        if plan.found:
            found += 1
            wanted = {
                a.id for a in study.facts.activities.values() if a.project not in plan.left_out
            }
            assert {placed.activity for placed in plan.placed} == wanted, seed
            saved = wb.load_plan(wb.save(plan, tmp_path / f"{seed}.json"))
            assert saved.to_dict() == plan.to_dict(), seed
    assert found >= len(seeds) / 6
