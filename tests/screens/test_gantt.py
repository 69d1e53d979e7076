import datetime as dt

import plotly.graph_objects as go
import pytest

import workbench as wb
from tests.screens.in_hours import hours_plan
from workbench.charts.gantt_chart import gantt_spec
from workbench.charts.gantt_rows import fitting_depth
from workbench.charts.timeline import beginnings, offset_at

DAY, MONDAY = 86_400_000, (dt.date(2027, 1, 4) - dt.date(1970, 1, 1)).days


@pytest.fixture(scope="module")
def plan():
    return hours_plan()


def spans(trace):
    """In calendar days from the first Monday."""
    ends = zip(trace["base"], trace["x"], strict=True)
    return [(left / DAY - MONDAY, (left + length) / DAY - MONDAY) for left, length in ends]


def bars(spec, kind="work"):
    traces = [trace for trace in spec["data"] if trace.get("meta") == kind]
    return {
        tuple(data[:2]): (span, y, text)
        for t in traces
        for data, span, y, text in zip(
            t["customdata"], spans(t), t["y"], t.get("text", t["y"]), strict=True
        )
    }


def layer(spec, name):
    return next(trace for trace in spec["data"] if trace["name"] == name)


def rows(spec):
    return [row[0] for row in spec["layout"]["meta"]["rows"]]


def test_every_person_of_a_team_has_its_bar_and_part_days_show(plan):
    found = bars(gantt_spec(plan))
    assert found["pair", "Ana"][0] == found["pair", "b"][0] == (3, 4.5)
    assert found["fix", "b"][0] == (4.5, 5)
    assert found["fix", "b"][1] == found["pair", "b"][1]


def test_shares_lie_side_by_side_under_their_names(plan):
    found = bars(gantt_spec(plan))
    assert found["docs", "Cy"][1] != found["watch", "Cy"][1]
    assert (found["docs", "Cy"][2], found["api", "Ana"][2]) == ("Manual (50%)", "Order API")


def test_pauses_progress_days_off_and_the_status_date(plan):
    spec = gantt_spec(plan)
    assert spans(layer(spec, "Paused")) == [(3, 4), (3, 4)]
    assert spans(layer(spec, "Done")) == [(0, 2)]
    assert spans(layer(spec, "Away")) == [(2, 3), (3, 4)]
    assert [(s["name"], s["x0"] / DAY - MONDAY) for s in spec["layout"]["shapes"]] == [
        ("Status date", 2)
    ]


def test_summaries_span_their_work_at_every_depth_and_fold(plan):
    whole = gantt_spec(plan, "activity")
    assert rows(whole) == ["all", "back", "api", "pair", "fix", "docs", "watch"]
    assert [bar[0] for bar in bars(whole, "summary").values()] == [(0, 5), (0, 4.5)]
    assert rows(gantt_spec(plan, folded=["back"])) == ["all", "back", "fix", "docs", "watch"]
    assert rows(gantt_spec(plan, depth=1)) == ["all", "docs", "watch"]
    assert [fitting_depth(plan.study, most) for most in (2, 3, 6, 7)] == [0, 1, 2, 3]


@pytest.mark.parametrize(
    ("choice", "shown"),
    [
        ({"people": ["Bo"]}, {("pair", "b"), ("fix", "b")}),
        ({"people": "b", "text": "PAIR"}, {("pair", "b")}),
        ({"projects": ["Help"]}, {("docs", "Cy"), ("watch", "Cy")}),
        ({"text": "server"}, {("api", "Ana"), ("pair", "Ana"), ("pair", "b")}),
    ],
)
def test_filters(plan, choice, shown):
    assert bars(gantt_spec(plan, **choice)).keys() == shown


def test_a_filter_that_finds_nothing_or_names_nobody_says_so(plan):
    assert "matches" in wb.charts.gantt(plan, text="zzz").layout.annotations[0].text
    with pytest.raises(wb.InputError, match='Did you mean "Ana"'):
        wb.charts.gantt(plan, people=["Anna"])


@pytest.mark.parametrize("by", ["person", "project", "activity"])
def test_the_plain_values_are_a_valid_figure(plan, by):
    assert go.Figure(gantt_spec(plan, by, True, ["api"], "x", window=(2, 4))).data


def test_a_place_on_the_axis_leads_back_to_its_moment(plan):
    calendar, moments = plan.study.calendar, [0, 0.25, 4.5, 5, 17.75]
    assert [offset_at(calendar, x) for x in beginnings(calendar, moments)] == moments
    assert offset_at(calendar, (MONDAY + 5.5) * DAY) == 5


def test_captions_that_do_not_fit_can_be_left_out(plan):
    kept, bare = (bars(gantt_spec(plan, width=160, hidden_captions=on)) for on in (True, False))
    assert (kept["fix", "b"][2], bare["fix", "b"][2]) == ("Fix; then, ship", "")


def test_the_legend_can_stay_the_same_whether_or_not_anything_is_highlighted(plan):
    some, none = (gantt_spec(plan, "person", False, k, "New", keep_key=True) for k in (["api"], []))
    assert [trace["name"] for trace in some["data"]] == [trace["name"] for trace in none["data"]]
    assert (some["layout"], layer(none, "New")["y"]) == (none["layout"], [None])


def test_rows_beyond_a_limit_are_left_out_and_the_title_says_so(plan):
    cut, whole = (gantt_spec(plan, "activity", most_rows=most) for most in (3, 7))
    assert rows(cut) == ["all", "back", "api"]
    assert {activity for activity, _ in bars(cut)} == {"api"}
    assert "3 of 7 rows" in cut["layout"]["title"]["text"]
    assert "rows" not in whole["layout"]["title"]["text"]
