"""A slice of ``benchmarks.soak``: no engine that is cut short says anything false."""

from dataclasses import replace

import pytest

from benchmarks import soak


@pytest.mark.sweep
def test_solves_that_are_cut_short_say_nothing_false():
    ended, faults = soak.soak(list(soak.cases(1)), 120, 1)
    assert faults == []
    assert ended["feasible"] > 0


def test_the_soak_sees_a_false_bound_and_a_false_proof():
    case = next(case for case in soak.cases(0) if case.question == "roadmap")
    plan = case.solve("auto", 120)
    assert list(soak.faults(replace(case, optimum=plan.objective), plan)) == []
    assert len(list(soak.faults(replace(case, optimum=plan.objective - 1), plan))) == 2
