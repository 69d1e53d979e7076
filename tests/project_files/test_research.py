import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.notes import codes
from tests.project_files.helpers import contents, damaged, links
from tests.project_files.research_samples import ALL, DEF, MM, RCMP, SCH, SCH_MODES, SM
from workbench.forecasting.work import Work
from workbench.formats.research import read_research
from workbench.model.errors import InputError


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("research")

    def reader(name, text):
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_research(folder / name)

    return reader


def modes(study, activity):
    return [(m.name, m.days, m.demands) for m in study.facts.activities[activity].modes]


def resources(study):
    return [(r.name, r.capacity, r.renewable) for r in study.facts.resources.values()]


@pytest.mark.parametrize("name", ["a.sm", "a.rcp"])
def test_single_mode_files_keep_their_numbers_and_dummies(read, name):
    study = read(name.upper(), ALL[name])
    assert list(study.facts.activities) == ["1", "2", "3", "4"]
    assert modes(study, "2") == [("1", 3, {"R1": 4, "R2": 1})]
    assert resources(study) == [("R1", 5, True), ("R2", 11, True)]
    assert links(study) == {(a, b, "FS", 0) for a, b in ("12", "13", "24", "34")}


@pytest.mark.parametrize("layout", ["PSPLIB", "MMLIB"])
def test_modes_and_non_renewable_resources(read, layout):
    text = MM
    if layout == "MMLIB":
        text = MM[MM.index("jobs") :].replace("RESOURCEAV", "\n RESOURCE AV").replace("  ", "\t")
    study = read("a.mm", text)
    assert modes(study, "2") == [("1", 3, {"R1": 4, "N1": 1}), ("2", 6, {"R1": 1, "N1": 7})]
    assert resources(study) == [("R1", 5, True), ("N1", 11, False)]


def test_a_psplib_release_date_holds(read):
    study = read("a.sm", SM.replace("2      0       12", "2      5       12"))
    assert {a.release for a in study.facts.activities.values()} == {5}


def test_rcpsp_max_arcs_tie_starts(read):
    study = read("a.sch", SCH)
    assert list(study.facts.activities) == ["0", "1", "2", "3"]
    assert {("1", "2", "SS", 1), ("2", "1", "SS", -4), ("2", "3", "SS", 5)} < links(study)


def test_lags_that_follow_the_modes_become_the_link_type_that_fits(read):
    study = read("a.sch", SCH_MODES)
    assert {("1", "2", "SS", 1), ("1", "3", "FS", 0), ("2", "1", "SF", -4)} < links(study)
    assert resources(study) == [("R1", 10, True), ("N1", 9, False)]


def test_mplib_projects_have_releases(read):
    study = read("a.rcmp", RCMP)
    found = {a.id: (a.project, a.release) for a in study.facts.activities.values()}
    assert found == {"1:1": ("1", 0), "1:2": ("1", 0), "2:1": ("2", 7), "2:2": ("2", 7)}


def test_imopse_costs_salary_times_duration(read):
    study = read("a.def", DEF)
    activities = study.facts.activities
    assert [study.facts.eligible(a) for a in activities.values()] == [("1",), ("2",), ("1", "2")]
    assert Work.of(study).efforts.of(activities["3"], "1").cost == 20.5 * 6
    assert links(study) == {("1", "3", "FS", 0), ("2", "3", "FS", 0)}


@pytest.mark.parametrize("name", ALL)
def test_encodings_and_line_ends_change_nothing(read, name):
    expected = contents(read(name, ALL[name]))
    for encoding, end in (("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\r")):
        assert contents(read(name, ALL[name].replace("\n", end).encode(encoding))) == expected


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "cause"),
    [
        ("a.sm", "3       4    1", "3       4", 25, "mode 1 of activity 2"),
        ("a.sm", "2           2   3", "2           2", 16, "expected 2 successors"),
        ("a.sm", "2           2   3", "2           2   9", 16, "no activity 9"),
        ("a.sm", "):  4", "):  3", 19, "REQUESTS"),
        ("a.sm", "0   D", "1   D", 14, "doubly constrained"),
        ("a.rcp", "12 2", "1.5 2", 6, '"1.5"'),
        ("a.rcp", "4 2\n", "3 2\n", 7, "more data"),
        ("a.sch", "\t[-4]", "", 4, "lags in brackets"),
        ("modes.sch", "[1 1 1 1]", "[1 1 1 2]", 3, "depends on the modes"),
        ("a.def", "Tasks: 3", "Tasks: 4", 17, "ends before"),
        ("a.def", "2\t4\tQ1:\t2", "1\t4\tQ1:\t2", 16, "listed twice"),
        ("a.rcmp", "1 2:2", "1 3:2", 12, "no activity 3:2"),
    ],
)
def test_faults_are_named_with_their_line(read, name, old, new, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        read(name, ALL[name].replace(old, new))
    assert (raised.value.issues[0].file, raised.value.issues[0].row) == (name, line)


SOME_OR_ALL = pytest.mark.parametrize("step", [7, pytest.param(1, marks=pytest.mark.sweep)])


@SOME_OR_ALL
@pytest.mark.parametrize("name", ALL)
def test_a_file_cut_anywhere_is_never_quietly_smaller(read, name, step):
    whole = contents(read(name, ALL[name]))
    for size in range(0, len(ALL[name]), step):
        try:
            study = read(name, ALL[name][:size])
        except InputError:
            continue
        assert contents(study) == whole or "cut-short" in codes(study), size


@pytest.mark.parametrize("name", ALL)
@given(data=st.data())
def test_damage_gives_our_error_or_a_study_of_the_same_size(read, name, data):
    try:
        study = read(name, data.draw(damaged(ALL[name].encode())))
    except InputError as error:
        assert name in error.issues[0].file
    else:
        assert len(study.activities) == len(read(name, ALL[name]).activities)


def test_a_missing_file_is_our_error(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_research(tmp_path / "gone.sm")


@pytest.mark.outside_data
@pytest.mark.parametrize(
    ("pattern", "kind"),
    [("*.sm", "psplib"), ("*.mm", "psplib"), ("*.rcp", "patterson"), ("*.sch", "rcpsp_max"),
     ("*.rcmp", "mplib")],
)  # fmt: skip
def test_public_files_agree_with_the_psplib_package(outside_data, pattern, kind):
    psplib = pytest.importorskip("psplib")
    files = sorted(outside_data.rglob(pattern))[::8]
    assert files
    for file in files:
        study, theirs = read_research(file), psplib.parse(file, kind)
        ours, pools = list(study.facts.activities.values()), study.facts.resources
        assert [r[1:] for r in resources(study)] == [
            (r.capacity, r.renewable) for r in theirs.resources
        ]
        assert [
            [(m.days, [m.demands.get(r, 0) for r in pools]) for m in a.modes] for a in ours
        ] == [[(m.duration, m.demands) for m in a.modes] for a in theirs.activities]
        assert {(before, then, lag) for before, then, _, lag in links(study)} == {
            (own.id, ours[successor].id, a.delays[index] if a.delays else 0)
            for own, a in zip(ours, theirs.activities, strict=True)
            for index, successor in enumerate(a.successors)
        }


@pytest.mark.outside_data
@SOME_OR_ALL
def test_public_imopse_files_have_the_sizes_that_they_state(outside_data, step):
    files = sorted(outside_data.rglob("*.def"))[::step]
    assert files
    for file in files:
        study = read_research(file)
        stated = re.findall(r"^(?:Tasks|Resources|Precedence.*): (\d+)", file.read_text(), re.M)
        assert list(map(int, stated)) == [
            len(study.activities),
            len(study.people),
            len(study.links),
        ]
        assert not study.warnings
