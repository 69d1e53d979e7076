"""What keeps forecasts quick: the cache, light imports, and one BLAS thread."""

import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import workbench as wb
from tests.forecasting.histories import history, tasks
from workbench.forecasting import boosted, cache, choice, correlation, pooled, series
from workbench.forecasting.weeks import smoothed
from workbench.model.frames import conform


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("WORKBENCH_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache" / "workbench-forecasts"


@pytest.fixture(scope="module")
def long_history():
    return history({"A": 0.8, "B": 1.2}, each=1050)


def refuse(*_, **__):
    raise AssertionError("it was worked out again")


def test_a_long_history_is_fitted_once(folder, long_history, monkeypatch):
    first = wb.forecast(long_history, tasks("A", "B"), method="boosted")
    choice._FITS.clear()
    monkeypatch.setattr(choice, "_fit", refuse)
    monkeypatch.setattr(boosted._Trees, "__init__", refuse)
    again = wb.forecast(long_history, tasks("A", "B"), method="boosted")
    pd.testing.assert_frame_equal(again, first)
    assert again.attrs == first.attrs
    with pytest.raises(AssertionError, match="again"):
        wb.forecast(long_history.iloc[1:], tasks("A"), method="boosted")


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[:-3], lambda b: b[:-9] + b"!" + b[-8:]]
)
def test_a_damaged_entry_is_made_again(folder, damage):
    key = cache.key_of("x")
    cache.store(key, "the first answer")
    (folder / key).write_bytes(damage((folder / key).read_bytes()))
    assert cache.remembered(key, lambda: "made again") == "made again" == cache.load(key)


def test_other_code_has_other_keys(monkeypatch):
    key = cache.key_of("x")
    monkeypatch.setattr(cache, "_code_version", lambda: b"newer")
    assert cache.key_of("x") != key


def test_a_cache_that_cannot_be_written_stops_nothing(folder):
    folder.parent.write_text("a file is in the way")
    assert cache.remembered("key", lambda: 7) == 7


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")
def test_a_folder_that_others_can_write_is_not_read(folder):
    cache.store("key", 7)
    folder.chmod(0o777)
    assert cache.load("key") is None


def test_only_the_latest_entries_stay(folder, monkeypatch):
    monkeypatch.setattr(cache, "_MOST_ENTRIES", 3)
    for number in range(6):
        cache.store(f"key{number}", number)
    assert len(list(folder.iterdir())) == 3


def test_the_command_repeats_its_answer_until_an_input_changes(
    folder, long_history, cli, tmp_path, monkeypatch, own_config_folder
):
    past, coming, out = (tmp_path / name for name in ("past.csv", "tasks.csv", "out.csv"))
    long_history.to_csv(past, index=False)
    tasks("A").to_csv(coming, index=False)
    command = ("forecast", past, coming, "--out", out, "--method", "pooled")
    first, written = cli(*command), out.read_bytes()
    out.unlink()
    monkeypatch.setattr("workbench.cli.forecast._forecast", refuse)
    assert (cli(*command), out.read_bytes()) == (first, written)
    tasks("B").to_csv(coming, index=False)
    with pytest.raises(AssertionError, match="again"):
        cli(*command)
    tasks("A").to_csv(coming, index=False)
    assert cli("ingest", past, "--map", "estimate=hours", "--map", "hours=estimate").status == 0
    with pytest.raises(AssertionError, match="again"):
        cli(*command)


def test_other_tasks_reuse_the_history_until_it_changes(
    folder, long_history, cli, tmp_path, monkeypatch
):
    past, coming, out = (tmp_path / name for name in ("past.csv", "tasks.csv", "out.csv"))
    long_history.to_csv(past, index=False)
    command = ("forecast", past, coming, "--out", out, "--method", "pooled")
    others = tasks("b", "Zoe")
    others.to_csv(coming, index=False)
    with monkeypatch.context() as patch:
        patch.setenv("WORKBENCH_CACHE", "Off")
        fresh = cli(*command), out.read_bytes()
    assert "no work for person Zoe" in fresh[0].err
    tasks("A").to_csv(coming, index=False)
    cli(*command)
    monkeypatch.setattr("workbench.formats.timesheets.ingest.ingest", refuse)
    others.to_csv(coming, index=False)
    again = cli(*command)
    assert (again.out, out.read_bytes()) == (fresh[0].out, fresh[1])
    assert again.err.endswith(fresh[0].err)
    with pytest.raises(AssertionError, match="again"):
        cli(*command, "--decimal", "comma")
    # Neither the size nor the time of the file shows this change.
    before = past.stat()
    past.write_bytes(past.read_bytes().replace(b"A,", b"C,", 1))
    os.utime(past, ns=(before.st_atime_ns, before.st_mtime_ns))
    with pytest.raises(AssertionError, match="again"):
        cli(*command)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")
def test_entries_are_private(folder):
    cache.store("key", 7)
    assert [path.stat().st_mode & 0o077 for path in (folder, folder / "key")] == [0, 0]


def test_the_correlation_is_learnt_once(folder, monkeypatch):
    past = conform("timesheets", history({"A": 0.7, "B": 1.3}, each=110))
    first = correlation.correlation(choice.fitted(past, "pooled"))
    choice._FITS.clear()
    monkeypatch.setattr(correlation, "_trials", refuse)
    assert correlation.correlation(choice.fitted(past, "pooled")) == first
    assert first.runs
    with pytest.raises(AssertionError, match="again"):
        correlation.correlation(choice.fitted(past.iloc[1:], "pooled"))


def test_a_week_counts_half_after_its_half_life():
    booked = np.array([[8, 0], [0, 4], [0, 0], [1, 0]])
    assert smoothed(booked, 1).tolist() == [[8, 0], [4, 4], [2, 2], [2, 1]]


def test_forecasts_import_no_heavy_library():
    script = (
        "import sys, workbench.cli.forecast; assert 'pandas' not in sys.modules\n"
        "import workbench as wb; from tests.forecasting.histories import history, tasks\n"
        "for method in ('auto', 'boosted'):\n"
        "    wb.forecast(history({'A': 1, 'B': 2}, each=200), tasks('A'), method=method)\n"
        "print({'scipy', 'sklearn', 'statsmodels'} & set(sys.modules))"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert ran.stdout.strip() == "set()"


def blas_threads():
    return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}


def test_a_backtest_fits_on_one_blas_thread_and_gives_the_rest_back(monkeypatch):
    import scipy.linalg  # noqa: F401

    seen, drift = [], pooled.drift
    monkeypatch.setitem(series.STEPS, "arima", lambda _: seen.append(blas_threads()) or 0.0)
    monkeypatch.setattr(pooled, "drift", lambda *a: seen.append(blas_threads()) or drift(*a))
    with threadpool_limits(2):
        if blas_threads() != {2}:
            pytest.skip("this BLAS has no threads to limit")
        wb.backtest(history({"A": 1.1}, each=20), methods=["arima"])
        assert blas_threads() == {2}
    assert set().union(*seen) == {1}
