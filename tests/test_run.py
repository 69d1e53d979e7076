"""run.py, with its installers replaced by a recorder."""

import shutil
import tomllib

import pytest

import run
from tests.conftest import ROOT

GLIBC = ("glibc", "2.36")


@pytest.mark.parametrize(
    ("python", "system", "machine", "libc", "words"),
    [
        ((3, 11), "linux-x86_64", "x86_64", GLIBC, ""),
        ((3, 14), "macosx-10.15-universal2", "arm64", ("", ""), ""),
        ((3, 13), "macosx-10.13-universal2", "x86_64", ("", ""), ""),
        ((3, 12), "win-amd64", "ARM64", ("", ""), ""),
        ((3, 10), "linux-x86_64", "x86_64", GLIBC, "this is 3.10"),
        ((3, 15), "linux-x86_64", "x86_64", GLIBC, "this is 3.15"),
        ((3, 12), "win-arm64", "ARM64", ("", ""), "also runs on ARM"),
        ((3, 14), "macosx-10.15-universal2", "x86_64", ("", ""), "Intel Mac"),
        ((3, 12), "linux-x86_64", "x86_64", ("", ""), "glibc"),
        ((3, 12), "linux-x86_64", "x86_64", ("glibc", "2.17"), "glibc"),
    ],
)
def test_a_platform_without_wheels_is_named(python, system, machine, libc, words):
    reason = run.unsupported(python, system, machine, libc)
    assert words in reason if words else not reason


@pytest.fixture
def calls(tmp_path, monkeypatch):
    """Each install and each module that run.py starts, as one line of text."""
    made = []
    (tmp_path / "python").touch()
    monkeypatch.setattr(run, "VENV", tmp_path)
    monkeypatch.setattr(run, "PYTHON", tmp_path / "python")
    monkeypatch.setattr(shutil, "which", lambda name, path=None: name)
    monkeypatch.setattr(run, "need_pip", lambda: None)
    monkeypatch.setattr(run, "environment_for_uv", dict)
    monkeypatch.setattr(run, "succeeds", lambda *line, env: not made.append(" ".join(line)))
    monkeypatch.setattr(run, "module", lambda *line, cwd=None: made.append(" ".join(line)) or 0)
    return made


def test_a_command_installs_only_what_it_lacks(calls):
    def installed_for(*arguments):
        calls.clear()
        run.main(list(arguments))
        names = ("pandas", "jupyterlab", "voila", "mpxj", "distributed")
        return [name for name in names if f" {name}>" in " ".join(calls)]

    assert installed_for("demo") == ["pandas"]
    assert installed_for("solve", "plan.xlsx") == []
    assert installed_for("solve", "Plan.MPP") == ["mpxj"]
    assert installed_for("install", "mpp") == []
    assert installed_for("sweep", "plan.xlsx", "--scheduler=mine") == ["distributed"]
    assert installed_for() == ["jupyterlab"]
    assert installed_for("app") == ["voila"]


def test_every_dependency_is_in_a_group():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    groups = run.requirements()
    assert {*groups["core"], *groups["lab"]} == {*project["dependencies"], "pip"}
    assert set(groups["mpp"]) < set(groups["test"])


def test_pip_takes_over_from_uv_and_then_drops_the_pins(calls, monkeypatch):
    tried = []

    def only_the_newest(*line, env):
        tried.append((line[0] == "uv", "constraints.txt" in line))
        return "constraints.txt" not in line

    monkeypatch.setattr(run, "succeeds", only_the_newest)
    run.main(["demo"])
    assert tried[:3] == [(True, True), (False, True), (False, False)]


def test_a_failed_install_is_tried_again_next_time(calls, monkeypatch, tmp_path):
    monkeypatch.setattr(run, "succeeds", lambda *line, env: False)
    with pytest.raises(SystemExit, match="install failed"):
        run.main(["demo"])
    assert (calls, list(tmp_path.glob("installed-*"))) == ([], [])


def test_uv_uses_the_index_that_pip_was_given(monkeypatch):
    monkeypatch.setenv("PIP_INDEX_URL", "file:///our/wheels")
    monkeypatch.delenv("UV_DEFAULT_INDEX", raising=False)
    assert run.environment_for_uv()["UV_DEFAULT_INDEX"] == "file:///our/wheels"
    assert run.environment_for_uv()["UV_INDEX_STRATEGY"] == "unsafe-best-match"


def test_sweeps_run_only_with_all(calls):
    run.main(["test", "-x"])
    assert calls[-1].endswith("-m not sweep -x")
    run.main(["test", "--all"])
    assert calls[-1].endswith("--dist=loadfile")
