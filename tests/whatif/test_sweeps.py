import threading

import numpy as np
import pandas as pd
import psutil
import pytest

import workbench as wb
from tests.whatif.team import STUDY
from workbench import whatif as w
from workbench.engines.workers.pool import POOL
from workbench.whatif import sweep_runners

GRID = {"rate:Ana": np.linspace(0.5, 3, 20), "rate:Cy": np.linspace(0.5, 2, 10)}
BY_HAND = [
    min(160 * ana + 160, 80 * ana + 320) + 240 * cy
    for ana in GRID["rate:Ana"]
    for cy in GRID["rate:Cy"]
]


def objectives(**options):
    return w.sweep(STUDY, GRID, "allocate", time_limit=120, **options).table["objective"].tolist()


def once_at(count, action):
    return lambda done, total: action() if done == count else None


def test_200_points_on_local_processes_even_if_one_is_killed():
    def kill_one():
        workers = map(psutil.Process, POOL.process_ids())
        next(worker for worker in workers if "workbench-sweep" in worker.cmdline()).kill()

    assert objectives(processes=2, progress=once_at(60, kill_one)) == pytest.approx(BY_HAND)


@pytest.mark.sweep
def test_200_points_on_a_dask_cluster_even_if_a_worker_is_killed():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(host="127.0.0.1", **options) as cluster:
        victim = psutil.Process(cluster.workers[0].pid)
        found = objectives(scheduler=cluster.scheduler_address, progress=once_at(60, victim.kill))
        assert not victim.is_running()
    assert found == pytest.approx(BY_HAND)


def test_a_cluster_without_workers_can_be_cancelled_and_then_says_so(monkeypatch):
    distributed = pytest.importorskip("distributed")
    cancel, vary = threading.Event(), {"rate": [1, 2]}
    options = {"n_workers": 0, "processes": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(host="127.0.0.1", protocol="tcp", **options) as cluster:
        address = cluster.scheduler_address
        threading.Timer(0.5, cancel.set).start()
        assert w.sweep(STUDY, vary, "allocate", scheduler=address, cancel=cancel).points == ()
        with monkeypatch.context() as hurried, pytest.raises(wb.InputError, match="no workers"):
            hurried.setattr(sweep_runners, "_SECONDS_WITHOUT_WORKERS", 0.3)
            w.sweep(STUDY, vary, "allocate", scheduler=address)
        cluster.scale(1)
        swept = w.sweep(STUDY, vary, "allocate", scheduler=address, time_limit=120)
    assert swept.table["objective"].tolist() == [560, 1120]


def test_an_interrupted_sweep_resumes_without_solving_points_again(tmp_path):
    journal, cancel, counts = tmp_path / "journal", threading.Event(), []
    assert (
        len(
            objectives(
                processes=1, journal=journal, cancel=cancel, progress=once_at(150, cancel.set)
            )
        )
        == 150
    )
    journal.write_text(journal.read_text()[:-20])
    resumed = objectives(processes=1, journal=journal, progress=lambda done, _: counts.append(done))
    assert (counts[0], resumed) == (149, pytest.approx(BY_HAND))
    with pytest.raises(wb.InputError, match="another sweep"):
        w.sweep(w.ScaleRate(2).apply(STUDY), GRID, "allocate", time_limit=120, journal=journal)


def test_the_command_writes_one_row_a_point(cli, tmp_path):
    study, out = wb.save(STUDY, tmp_path / "study"), tmp_path / "sweep.csv"
    ranges = ["--vary", "rate=1:2:2", "--vary", "deadline=6,7"]
    ran = cli("sweep", study, "--question", "allocate", *ranges, "--out", out, "--processes", 1)
    assert (ran.status, "4 of 4" in ran.err) == (0, True)
    table = pd.read_csv(out)
    assert table["status"].tolist() == ["infeasible", "optimal"] * 2
    assert table["objective"].dropna().tolist() == [560, 1120]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["study", "sweep.csv"]


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ("rate", "not a range"),
        ("rat=1,2", 'Did you mean "rate"'),
        ("rate:Zed=1", "no person"),
        ("delay=1", "needs a project"),
        ("deadline=1.5", "whole"),
        ("rate=-1,1", "negative"),
    ],
)
def test_a_bad_range_is_refused_before_any_solve(cli, tmp_path, vary, words):
    ran = cli(
        "sweep", wb.save(STUDY, tmp_path / "study"), "--vary", vary, "--out", tmp_path / "s.csv"
    )
    assert (ran.status, words in ran.err) == (2, True)


def test_a_deadline_sets_the_same_goal_as_it_does_for_solve(cli, tmp_path):
    options = ["--question", "schedule", "--deadline", 6, "--vary", "rate=1", "--processes", 1]
    cli("sweep", wb.save(STUDY, tmp_path / "study"), *options, "--out", tmp_path / "s.csv")
    assert pd.read_csv(tmp_path / "s.csv")["objective"].tolist() == [480]
