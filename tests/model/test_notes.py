import json
import pickle

from workbench.model.notes import Note, Option, Weight, sentences

NOTE = Note(
    "unit", "{Odd} --unit; give ", Option("date_order", "dmy"), ".", weight=Weight.ANSWER, row=4
)


def test_each_reader_words_the_option_and_leaves_the_rest_alone():
    assert str(NOTE) == "{Odd} --unit; give --date-order dmy."
    assert sentences([NOTE], lambda option: option.name) == ("{Odd} --unit; give date_order.",)


def test_a_note_keeps_its_code_and_data_within_its_place():
    placed = NOTE.within("a.csv: ", file="a.csv")
    assert str(placed) == "a.csv: {Odd} --unit; give --date-order dmy."
    assert (placed.code, placed.weight) == ("unit", Weight.ANSWER)
    assert placed.data == {"row": 4, "file": "a.csv"}


def test_a_note_survives_a_file_and_a_pipe():
    saved = Note.from_dict(json.loads(json.dumps(NOTE.to_dict())))
    for again in (saved, pickle.loads(pickle.dumps(NOTE))):
        assert ({again}, again.code, again.weight) == ({NOTE}, "unit", Weight.ANSWER)
        assert (again.data, again.options) == ({"row": 4}, (Option("date_order", "dmy"),))
