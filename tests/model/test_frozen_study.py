"""A study never changes, so what is worked out from it stays true."""

import copy
import pickle

import pytest

import workbench as wb
from workbench.model.notes import Note

TABLES = {"activities": [{"activity": "a", "hours": 8, "person": "Ana"}]}


@pytest.mark.parametrize("name", ["name", "notes", "remarks", "settings", "facts", "people", "x"])
def test_no_attribute_can_be_set_or_deleted(name):
    study = wb.Study(TABLES)
    for each in (study, copy.copy(study), pickle.loads(pickle.dumps(study)), study.with_settings()):
        with pytest.raises(AttributeError, match="with_name"):
            setattr(each, name, "Other")
        with pytest.raises(AttributeError, match="with_name"):
            delattr(each, name)


def test_another_name_or_note_makes_another_study():
    study = wb.Study(TABLES, name="First", notes=["One."])
    other = study.with_name("Second").noting(Note("given", "Two.")).with_settings(currency="EUR")
    assert (other.name, other.notes) == ("Second", ("One.", "Two."))
    assert (study.name, study.notes, study.settings.currency) == ("First", ("One.",), "")
