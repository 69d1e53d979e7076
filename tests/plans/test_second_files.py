import pytest

from tests.plans.second_files import OTHERS, SECOND, write
from workbench.formats.understanding import understand


@pytest.mark.parametrize("name", SECOND | OTHERS)
def test_a_second_file_of_each_kind(name, tmp_path):
    case = (SECOND | OTHERS)[name]
    read = understand(write(tmp_path, name, case.content), **case.options)
    assert read.error is None, str(read.error)
    assert read.study, read.summary()
    said = read.to_dict()
    counts = tuple(said[key] for key in ("activities", "links", "people", "hours"))
    assert counts == pytest.approx(case.counts), "\n".join(read.notes)
    study = read.study
    table = study.activities.set_index("activity")
    assert {place: table.loc[place] for place in case.cells} == case.cells
    assert study.timesheets["hours"].sum() == case.history
    links = study.links[["predecessor", "successor", "type", "min_lag"]]
    assert set(case.links) <= set(links.itertuples(index=False, name=None))
    assert study.timing == "hours"
