"""Panels work in the background and show their errors; under nbval they must wait, and raise."""

import os

import pytest


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup():
    os.environ["WORKBENCH_FOREGROUND"] = "1"


def pytest_runtest_teardown():
    os.environ.pop("WORKBENCH_FOREGROUND", None)
