"""What the first release saved and answered still holds. Later releases may only add to it."""

import json

import pytest

from tests.release import usage


def recorded(part):
    return json.loads((usage.FILES / f"{part}.json").read_text())


def assert_holds(then, now, where=""):
    """The same values, where mappings may have gained keys."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert key in now, f"{where}/{key} is gone"
            assert_holds(value, now[key], f"{where}/{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for index, pair in enumerate(zip(then, now, strict=True)):
            assert_holds(*pair, f"{where}/{index}")
    else:
        assert now == (pytest.approx(then) if isinstance(then, float) else then), where


def assert_same_types(then, now, where=""):
    if isinstance(then, dict):
        for key, value in then.items():
            assert key in now, f"{where}/{key} is gone"
            assert_same_types(value, now[key], f"{where}/{key}")
    elif isinstance(then, list):
        assert isinstance(now, list), where
        if then and now:
            assert_same_types(then[0], now[0], where)
    elif then is not None:
        assert isinstance(now, int | float if isinstance(then, float) else type(then)), where


@pytest.mark.parametrize("part", ["tables", "answers", "script"])
def test_values_are_those_of_the_release(part):
    assert_holds(recorded(part), getattr(usage, part)())


def test_fields_keep_their_names_and_types():
    assert_same_types(recorded("shapes"), usage.shapes())


def test_every_flag_remains():
    now = usage.flags()
    for command, flags in recorded("flags").items():
        assert set(flags) <= set(now[command]), command


def test_every_call_that_was_valid_still_is():
    now = usage.signatures()
    for name, then in recorded("signatures").items():
        ordered = [p[0] for p in then if p[1] == "POSITIONAL_OR_KEYWORD"]
        assert [p[0] for p in now[name][: len(ordered)]] == ordered, name
        assert {p[0] for p in then} <= {p[0] for p in now[name]}, name
        required = [
            {p[0] for p in each if not p[2] and "VAR" not in p[1]} for each in (then, now[name])
        ]
        assert required[1] <= required[0], name
