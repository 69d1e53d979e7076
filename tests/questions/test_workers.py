import contextlib
import subprocess
import sys
import threading

import psutil
import pytest

import workbench as wb
from benchmarks import generated
from tests.conftest import ROOT
from tests.notes import codes
from workbench.engines.workers.pool import POOL
from workbench.engines.workers.runner import Job, Outcome, call, run

SMALL = wb.Study({"activities": [{"activity": "a", "start": 1, "days": 1, "person": "Ana"}]})
HARD = wb.Study(generated.staffing(600, 30, "busy", seed=0))


def job(name, **options):
    return Job(name, "test", f"tests.questions.engines:{name}", options=options)


def kill_workers():
    for pid in POOL.process_ids():
        # One that was killed a moment ago may still be listed.
        with contextlib.suppress(psutil.NoSuchProcess):
            psutil.Process(pid).kill()


def test_an_engine_that_overruns_is_ended_and_its_plan_kept():
    run(None, [job("fail")], 60)
    outcome = run(None, [job("hang", plan=True)], 3)
    assert outcome.best.objective == 7
    assert not outcome.optimal
    worker = [psutil.Process(pid) for pid in map(int, outcome.notes) if psutil.pid_exists(pid)]
    assert psutil.wait_procs(worker, timeout=60)[1] == []


@pytest.mark.parametrize("question", ["allocate", "roadmap", "schedule"])
def test_a_limit_too_short_for_any_worker_still_gives_a_plan(question):
    assert wb.solve(SMALL, question, time_limit=1e-6).found


@pytest.mark.parametrize("question", ["allocate", "roadmap", "schedule"])
def test_a_limit_that_falls_after_the_first_bound_still_gives_a_plan(monkeypatch, question):
    only_a_bound = Outcome(bound=0.0, trace=((0.0, None, 0.0),))
    monkeypatch.setattr(
        "workbench.engines.workers.runner.run", lambda *given, **options: only_a_bound
    )
    assert wb.solve(SMALL, question, time_limit=0.5).found


def test_a_cbc_worker_is_renewed_before_its_leak_adds_up():
    POOL.close()
    wb.solve(SMALL, "allocate", engine="cbc")
    first = POOL.process_ids()
    assert all(wb.solve(SMALL, "allocate", engine="cbc").status == "optimal" for _ in range(100))
    assert len(POOL.process_ids()) == 1
    assert POOL.process_ids() != first


def test_plans_pass_between_workers():
    outcome = run(None, [job("hang", plan=True), job("echo")], 300)
    assert (outcome.optimal, outcome.engine) == (True, "hang")


def test_a_fault_in_an_engine_is_reported():
    assert "ZeroDivisionError" in run(None, [job("fail")], 300).failures[0]


def test_a_worker_killed_before_any_plan_gives_a_clear_error_and_the_next_solve_works(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("workbench.questions.assignment._JOB", job("hang"))
        with pytest.raises(wb.SolverError, match=r"worker process was ended.*solve again"):
            wb.solve(
                SMALL, "allocate", engine="cbc", time_limit=300, progress=lambda _: kill_workers()
            )
    assert wb.solve(SMALL, "allocate").status == "optimal"


def test_cbc_killed_in_mid_solve_leaves_its_best_plan_and_a_message():
    def kill_once_there_is_a_plan(progress):
        if progress.objective is not None:
            kill_workers()

    plan = wb.solve(
        HARD.with_settings(multitasking=True),
        "allocate",
        engine="cbc",
        time_limit=300,
        progress=kill_once_there_is_a_plan,
    )
    assert plan.status == "feasible"
    assert codes(plan)[0] == "worker-failed"
    assert wb.solve(SMALL, "allocate").status == "optimal"


def test_cancel_returns_the_plan_that_progress_showed():
    cancel, shown = threading.Event(), []

    def stop_at_the_first_plan(progress):
        if plan := progress.plan():
            shown.append(plan.objective)
            cancel.set()

    plan = wb.solve(
        HARD.with_settings(multitasking=True),
        "allocate",
        time_limit=300,
        progress=stop_at_the_first_plan,
        cancel=cancel,
    )
    assert (plan.status, [plan.objective]) == ("feasible", shown)
    assert codes(plan)[0] == "cancelled"


def test_a_script_needs_no_main_guard_loads_no_solver_and_leaves_no_orphan(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import sys, workbench as wb\n"
        "from workbench.engines.workers.runner import Job, run\n"
        "study = wb.Study({'activities': [{'activity': 'a', 'start': 1, 'days': 1}]})\n"
        "assert wb.solve(study, 'allocate').found and wb.solve(study, 'schedule').found\n"
        "assert not {'mip', 'ortools', 'highspy', 'numba'} & sys.modules.keys()\n"
        "job = Job('hang', 'test', 'tests.questions.engines:hang')\n"
        "run(None, [job], 600, on_change=lambda _: print('busy', flush=True))\n"
    )
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE, cwd=ROOT) as parent:
        assert parent.stdout.readline().strip() == b"busy"
        children = psutil.Process(parent.pid).children()
        parent.kill()
    assert len(children) >= 3
    _, alive = psutil.wait_procs(children, timeout=5)
    assert [child for child in alive if child.status() != psutil.STATUS_ZOMBIE] == []


def test_a_plan_refutes_a_false_bound_and_is_kept():
    outcome = run(None, [job("boast")], 60)
    assert (outcome.best.objective, outcome.bound, outcome.optimal) == (7, 3, False)
    assert all(bound is None or bound <= 7 for _, _, bound in outcome.trace)


def test_cbc_cut_short_gives_its_plan_but_no_bound_above_the_optimum():
    result = call("cbc", "tests.questions.engines:cut_cbc_short", None)
    assert result.values.tolist() == [0, 1]
    assert result.bound <= 5
