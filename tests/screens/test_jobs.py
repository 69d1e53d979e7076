import threading

import pytest

from workbench.widgets.jobs import Jobs

PATIENCE = 30


@pytest.fixture
def shown():
    return []


def jobs_for(shown, delay=0.0):
    return Jobs(shown.append, lambda busy: None, delay=delay)


def start_slow(jobs, shown):
    """A job that runs until it is cancelled, and then still tries to show its result."""
    running = threading.Event()

    def work(job):
        running.set()
        assert job.cancel.wait(PATIENCE)
        job.publish(shown.append, "progress")
        return "old"

    jobs.submit(work, shown.append)
    assert running.wait(PATIENCE)


def test_a_new_job_cancels_the_old_whose_result_is_never_shown(shown):
    jobs = jobs_for(shown)
    start_slow(jobs, shown)
    jobs.submit(lambda job: "new", shown.append)
    assert jobs.wait(PATIENCE)
    assert shown == ["new"]


def test_cancel_shows_what_was_found_so_far(shown):
    jobs = jobs_for(shown)
    start_slow(jobs, shown)
    jobs.cancel()
    assert jobs.wait(PATIENCE)
    assert shown == ["progress", "old"]


def test_a_burst_runs_only_its_last_job(shown):
    jobs, ran = jobs_for(shown, delay=PATIENCE), []
    # The first job waits for nothing; those that interrupt it do.
    start_slow(jobs, shown)
    for number in range(20):
        jobs.submit(lambda job, number=number: ran.append(number), shown.append)
    jobs.cancel()
    assert jobs.wait(PATIENCE)
    assert ran == [19]


def test_an_error_in_showing_is_not_hidden_by_work_that_the_showing_dropped(shown):
    jobs = jobs_for(shown)
    jobs.submit(lambda job: 0, lambda result: (jobs.drop(), 1 / result))
    assert jobs.wait(PATIENCE)
    assert isinstance(shown[0], ZeroDivisionError)


def test_an_error_reaches_the_screen_and_the_next_job_runs(shown):
    jobs = jobs_for(shown)
    jobs.submit(lambda job: 1 / 0, shown.append)
    assert jobs.wait(PATIENCE)
    jobs.submit(lambda job: "next", shown.append)
    assert jobs.wait(PATIENCE)
    assert isinstance(shown[0], ZeroDivisionError)
    assert shown[1:] == ["next"]
