"""Which family of engines answers a question."""

import pytest

import workbench as wb
from workbench.questions.dispatch import as_posed, beyond_whole_days

PLAIN = wb.Study(
    {
        "people": [{"person": "Ana"}, {"person": "Bo"}],
        "activities": [{"activity": "a", "person": "Ana", "start": 1, "days": 2}],
    }
)
IN_HOURS = PLAIN.with_settings(timing="hours")
AWAY = [{"person": "Ana", "start": 2, "end": 2}]
TEAM = PLAIN.with_settings(timing="days").with_tables(
    activities=[{"activity": "a", "person": "Ana, Bo", "start": 1, "days": 2}]
)


@pytest.mark.parametrize(
    ("study", "goal", "rules"),
    [
        (PLAIN, "makespan", ()),
        (PLAIN.with_tables(absences=AWAY), "cost", ()),
        (PLAIN, "lateness", ("the goal lateness",)),
        (PLAIN.with_settings(max_changes=0), "cost", ("max_changes",)),
        (TEAM, "makespan", ("teams",)),
        (IN_HOURS, "makespan", ("part days",)),
        (IN_HOURS.with_tables(absences=AWAY), "makespan", ("pauses",)),
    ],
)
def test_what_the_engines_for_whole_days_cannot_take(study, goal, rules):
    assert beyond_whole_days(study, goal) == rules


def test_only_questions_on_whole_days_get_a_stand_in():
    assert as_posed(PLAIN, "roadmap") is PLAIN
    assert as_posed(TEAM, "allocate") is TEAM
    assert list(as_posed(TEAM, "roadmap").facts.activities) == ["a", "a (seat 2)"]


def test_the_timing_reads_as_its_setting():
    assert (PLAIN.timing, repr(IN_HOURS.timing)) == ("days", "'hours'")
