"""Teams whose times are chosen before their people, against CP-SAT on the whole model."""

import random

import pytest

import workbench as wb


def teams(seed):
    draw = random.Random(seed)
    return wb.Study(
        {
            "people": [{"person": f"P{p}"} for p in range(6)],
            "skills": [
                {"person": f"P{p}", "skill": "xyz"[s % 3]}
                for p in range(6)
                for s in (p, p + 1)[: 1 + p // 3]
            ],
            "activities": [{"activity": f"a{n}", "days": draw.randint(1, 5)} for n in range(7)],
            "roles": [
                {"activity": f"a{n}", "skill": skill, "count": draw.choice([1, 1, 2])}
                for n in range(7)
                for skill in draw.sample("xyz", draw.randint(1, 2))
            ],
            "links": [
                {"predecessor": f"a{draw.randrange(n)}", "successor": f"a{n}"} for n in (3, 6)
            ],
        }
    )


@pytest.mark.parametrize("seed", range(6))
def test_both_ways_prove_the_same_finish(seed):
    plans = [
        wb.solve(teams(seed), "schedule", engine=engine, time_limit=120)
        for engine in ("auto", "cpsat")
    ]
    assert [plan.status for plan in plans] == ["optimal"] * 2
    assert plans[0].objective == plans[1].objective
