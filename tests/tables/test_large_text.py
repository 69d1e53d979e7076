"""Large files take another path, which must agree with the careful one."""

import pytest

import workbench as wb
from tests.tables.test_files import CLEAN, FORMS, damaged
from workbench.formats.sheets import large_text, text_files


def outcome(path):
    try:
        read = wb.ingest(path)
    except wb.InputError as error:
        return str(error)
    return read.table.to_csv(), read.skipped.to_csv()


def both_ways(path, monkeypatch):
    careful = outcome(path)
    with monkeypatch.context() as small:
        small.setattr(text_files, "LARGE_LINES", 0)
        return outcome(path), careful


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_both_paths_read_each_form_alike(write, monkeypatch, encoding):
    quoted = [
        CLEAN.replace("NA", cell) for cell in ('"a, b"', ' "a, b"', '"a\nb"', '"a\nRui,1,"b"')
    ]
    for text in [*FORMS.values(), *quoted]:
        quick, careful = both_ways(write(text, encoding=encoding), monkeypatch)
        assert quick == careful


def test_both_paths_treat_damage_alike(tmp_path, monkeypatch):
    path = tmp_path / "t.csv"
    for seed in range(40):
        path.write_bytes(damaged((CLEAN + 'Rui,1,"a, b"\n\nEva,2,c\n' * 3).encode(), seed))
        quick, careful = both_ways(path, monkeypatch)
        assert quick == careful


def test_title_and_blank_rows_stay_on_the_quick_path(write):
    columns, widths = large_text.read_columns(write("Title\n\na,b\nc,d\nEnd"), "utf8", ",", 2)
    assert columns[0].values().tolist() == ["Title", "", "a", "c", "End"]
    assert widths[2:].tolist() == [2, 2, 1]
