"""Sliders and drops change a study by short cuts, which must give what a whole new study does."""

import math

import pytest

import workbench as wb
from tests.conftest import ROOT
from workbench.model import editing
from workbench.model.facts import AMOUNTS

FACTS = ("timing", "people", "unrated", "projects", "activities", "links", "resources", "status")


@pytest.fixture(scope="module")
def study():
    return wb.load(ROOT / "sample_data" / "software")


@pytest.mark.parametrize("value", [0.5, None])
@pytest.mark.parametrize("column", sorted(AMOUNTS))
def test_the_short_cut_gives_the_facts_of_a_study_built_afresh(study, column, value):
    before = {name: getattr(study.facts, name) for name in FACTS}
    changed = editing.with_cells(study, "people", {column: {"Diogo": value}})
    afresh = wb.Study(changed.tables)
    cell = changed.people.set_index("person").loc["Diogo", column]
    assert math.isnan(cell) if value is None else cell == value
    for name in FACTS:
        assert getattr(changed.facts, name) == getattr(afresh.facts, name), name
        assert getattr(study.facts, name) == before[name]


@pytest.mark.parametrize("value", [-1, math.inf])
def test_a_wrong_amount_is_still_refused_with_its_cell(study, value):
    with pytest.raises(wb.InputError, match='row 4, column "rate"'):
        editing.with_cells(study, "people", {"rate": {"Diogo": value}})


def test_the_digest_of_the_history_follows_the_timesheets(study):
    digest = study._history_digest
    assert study.with_settings(currency="USD")._history_digest == digest
    assert study.with_tables(timesheets=study.timesheets[1:])._history_digest != digest


@pytest.mark.parametrize("sample", ["factory", "software"])
def test_handing_work_over_gives_the_study_that_is_built_afresh(sample):
    study = wb.load(ROOT / "sample_data" / sample)
    alone = [a for a in study.facts.activities.values() if len(a.seats) == 1 and not a.begun]
    activity, before = alone[-1], study.activities
    person = next(name for name in study.facts.people if name != activity.person)
    changed = editing.with_team(study, activity.id, [person])
    afresh, handed = wb.Study(changed.tables), changed.facts.activities[activity.id]
    assert (handed.person, handed.pinned) == (person, True)
    assert changed.activities.equals(afresh.activities)
    assert study.activities.equals(before)
    for name in FACTS:
        assert getattr(changed.facts, name) == getattr(afresh.facts, name), name
