"""The team's own order, and how far it is followed."""

from random import Random

import numpy as np
import pytest

import workbench as wb
from tests.flow.exports import AS_OF, odds, solved, steady, weeks, written
from workbench.model.order import in_order
from workbench.questions.hours.urgency import urgency


def test_numbers_order_a_series_and_ranks_order_code_names():
    assert in_order(["2.10", "v2.9", "", "10.0"], [1, 2, 3, 4]) == ["v2.9", "2.10", "10.0"]
    assert in_order(["Apollo", "Zeus", "Apollo"], [5, 1, 6]) == ["Zeus", "Apollo"]


def test_begun_work_then_sprint_version_rank_and_priority(tmp_path):
    ahead = [
        {"Status": "In Progress", "Rank": 9},
        {"Sprint": "Sprint 30", "Version": "3.0", "Rank": 8},
        {"Version": "2.0", "Rank": 7},
        {"Version": "3.0", "Rank": 1, "Priority": "Low"},
        {"Version": "3.0", "Rank": 2, "Priority": "High"},
        {"Priority": "High"},
        {"Priority": "Low"},
    ]
    rows = steady(left=7, people=("Ana",))
    rows[96:] = [row | cells for row, cells in zip(rows[96:], reversed(ahead), strict=True)]
    placed = solved(wb.load(written(tmp_path, rows), as_of=AS_OF)).assignments
    assert placed.sort_values("end_at")["activity"].tolist() == [f"K-{103 - n}" for n in range(7)]


@pytest.mark.parametrize(("follows", "expected"), [(True, 2), (False, 12 * 8 / 9)])
def test_the_top_of_the_backlog_comes_first_only_if_it_has_before(tmp_path, follows, expected):
    """In a random order, the last of 8 among 48 comes about 8/9 of the way through."""
    rows = steady()
    ranks = list(range(len(rows))) if follows else Random(0).sample(range(len(rows)), len(rows))
    rows = [row | {"Rank": rank} for row, rank in zip(rows, ranks, strict=True)]
    for row in sorted(rows[96:], key=lambda row: row["Rank"])[:8]:
        row["Epic Link"] = "Top"
    (epic,) = odds(written(tmp_path, rows)).epics.to_dict("records")
    assert weeks(epic["date_p50"]) == pytest.approx(expected, rel=0.15, abs=0.6)


def test_among_many_ranks_begun_work_outweighs_the_next_version_and_that_the_last(tmp_path):
    rows = steady(left=60)
    for number, row in enumerate(rows[96:]):
        row.update(Rank=number, Version="2.0" if number < 30 else "3.0")
    rows[96]["Status"] = "In Progress"
    work = wb.load(written(tmp_path, rows), as_of=AS_OF).facts.activities
    weights = urgency([work[f"K-{97 + n}"] for n in range(60)], np.ones(60))
    assert (np.diff(weights) < 0).all()
    assert weights[0] > 1.5 * weights[1]
    assert weights[29] > 1.5 * weights[30]


@pytest.mark.parametrize(("weeks_idle", "expected"), [(12, ["2.0"]), (4, ["1.0", "2.0"])])
def test_a_ticket_left_on_a_shipped_version_does_not_lead(tmp_path, weeks_idle, expected):
    rows = steady(left=9, Version="2.0")
    for row in [*rows[: 96 - 4 * weeks_idle], rows[-1]]:
        row["Version"] = "1.0"
    study = wb.load(written(tmp_path, rows), as_of=AS_OF)
    assert odds(study).versions["version"].tolist() == expected
    assert len(study.facts.activities) == 9
    assert any("version 1.0" in note for note in study.notes) == (len(expected) == 1)
