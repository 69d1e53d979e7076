import copy
import gc
import pickle
import weakref

import pytest

from tests.forecasting.histories import history
from workbench.forecasting import views
from workbench.forecasting.efforts import Efforts
from workbench.forecasting.work import Work
from workbench.model.errors import InputError
from workbench.model.study import Study
from workbench.whatif import ScaleRate

TABLES = {
    "people": [{"person": "A", "rate": 10, "hours_per_day": 6, "hours_factor": 2}, {"person": "B"}],
    "skills": [{"person": "A", "skill": "Code"}, {"person": "A", "skill": "Other"}],
    "activities": [
        {"activity": "sized", "skill": "Code", "hours": 10, "days": 3, "person": "B"},
        {"activity": "given", "skill": "Code", "hours": 10},
        {"activity": "long", "skill": "Other", "days": 3},
        {"activity": "vague", "skill": "Other"},
        {"activity": "free", "skill": "Code", "hours": 0, "days": 3},
        {"activity": "milestone", "skill": "Code", "days": 0},
    ],
    "estimates": [{"activity": "given", "person": "A", "hours": 4, "rate": 7}],
}


@pytest.fixture
def study():
    return Study({**TABLES, "timesheets": history({"A": 0.5, "B": 2})})


def effort(study, activity, person="A", days=None):
    return Work.of(study).efforts.of(study.facts.activities[activity], person, days)


def test_hours_without_timesheets():
    study = Study(TABLES)
    assert effort(study, "given") == (8, 8, 7, "estimate")
    assert effort(study, "sized").cost == 200
    assert effort(study, "sized", None) == (10, 10, 0, "planner")
    assert effort(study, "long") == (18, 18, 10, "days")
    assert effort(study, "long", days=5).hours == 30
    assert effort(study, "vague") is None
    assert all(view(study).empty for view in (views.speeds, views.pieces))
    assert views.trend(study, "A", "Code").empty


def test_a_forecast_outranks_the_planner_and_yields_to_an_estimate(study):
    assert effort(study, "sized").hours == pytest.approx(10 * 0.5 * 2, rel=0.1)
    assert effort(study, "sized", "B").hours == pytest.approx(20, rel=0.1)
    assert effort(study, "given", "B").hours == pytest.approx(20, rel=0.1)
    assert [effort(study, name).source for name in ("given", "long")] == ["estimate", "days"]
    assert [effort(study, name).hours for name in ("free", "milestone")] == [0, 0]


def test_caution_sets_time_aside_and_leaves_the_price(study):
    plain, careful = effort(study, "sized"), effort(study.with_settings(caution=0.9), "sized")
    assert careful.hours == plain.hours == plain.fit_hours
    assert careful.fit_hours == pytest.approx(10 * 1.29, rel=0.1)


def test_a_study_has_one_work_which_no_copy_inherits():
    study = Study(TABLES)
    work = Work.of(study)
    assert Work.of(study) is work
    doubled = ScaleRate(2).apply(study)
    for other in (doubled, copy.copy(study), pickle.loads(pickle.dumps(study))):
        assert Work.of(other).study is other


def test_a_fit_is_shared_by_content_and_keeps_no_study_alive():
    study = Study({**TABLES, "timesheets": history({"A": 1})})
    fit = Work.of(study).efforts.fitted
    assert Work.of(study.with_settings(currency="EUR")).efforts.fitted is fit
    assert Work.of(study.with_tables(timesheets=history({"A": 1.01}))).efforts.fitted is not fit
    reference = weakref.ref(study)
    del study
    gc.collect()
    assert reference() is None


def test_an_unknown_forecaster_is_refused_at_its_row():
    with pytest.raises(InputError, match=r'settings, row 2.*Did you mean "holt"'):
        Efforts(Study(TABLES).with_settings(forecaster="hollt"))


def test_views(study):
    speeds = views.speeds(study).query("skill == 'Code'").set_index("person")
    assert speeds["factor"].tolist() == pytest.approx([0.4, 1.6], rel=0.1)
    assert (speeds["low"] < speeds["factor"]).all() and (speeds["factor"] < speeds["high"]).all()
    assert views.pieces(study)["date"].tolist() == study.timesheets["date"].tolist()
    table = views.activity_forecasts(study).set_index("activity")
    assert table["p50"].dropna().to_dict() == {"sized": pytest.approx(10, rel=0.1)}
    trend = views.trend(study, "B", "Code")
    assert (trend["forecast"] / trend["estimate"]).tolist() == pytest.approx([2] * 30, rel=0.15)


def test_hours_taken_as_the_planner_gave_them_need_no_note():
    work = [{"activity": "a", "skill": "Code", "hours": 10}]
    study = Study({"activities": work, "timesheets": history({"A": 2})})
    assert Work.of(study).efforts.notes
    assert not Work.of(study.with_settings(forecaster="planner")).efforts.notes
