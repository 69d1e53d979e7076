"""Where a sweep's points are solved: in local processes, or on a Dask cluster."""

from __future__ import annotations

import queue
import threading
import time
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Any

from workbench.engines.workers.pool import POOL
from workbench.engines.workers.runner import call
from workbench.model.errors import InputError, Issue, SolverError
from workbench.whatif.sweep_points import Point, SweepTask, Values, solve_point

_FAMILY = "sweep"
_TRIES = 3
_CONNECT_SECONDS = 10
_SECONDS_WITHOUT_WORKERS = 20.0
_SECONDS_BETWEEN_LOOKS = 0.2


def on_this_machine(
    task: SweepTask, todo: Sequence[Values], processes: int
) -> Generator[Point, None, None]:
    if processes == 1:
        yield from (solve_point(task, values) for values in todo)
        return
    stopping = False

    def solved(values: Values, tries: int = _TRIES) -> Point:
        try:
            point: Point = call(
                _FAMILY, "workbench.whatif.sweep_points:solve_in_worker", (task, values)
            )
        except SolverError:
            if tries == 1 or stopping:
                raise
            return solved(values, tries - 1)
        return point

    threads = ThreadPoolExecutor(processes)
    try:
        yield from (
            done.result() for done in as_completed([threads.submit(solved, v) for v in todo])
        )
    finally:
        stopping = True
        threads.shutdown(wait=False, cancel_futures=True)
        POOL.close(_FAMILY)


def on_cluster(
    task: SweepTask, todo: Sequence[Values], address: str, cancel: threading.Event | None
) -> Generator[Point, None, None]:
    try:
        import distributed
    except ImportError as error:
        mend = 'Install the extra: pip install ".[dask]" in the Workbench folder.'
        raise InputError(Issue("Dask is not installed", mend)) from error
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        mend = "Start one with `dask scheduler`, and check its address."
        raise InputError(Issue(f"No Dask scheduler answers at {address}", mend)) from error
    with client:
        # Scattered data dies with its worker, whereas a task's result is simply made again.
        shared = client.submit(_itself, task, pure=False)
        futures = [
            client.submit(solve_point, shared, v, retries=_TRIES - 1, pure=False) for v in todo
        ]
        yield from _results(client, futures, cancel)


def _results(client: Any, futures: list[Any], cancel: threading.Event | None) -> Iterator[Point]:
    """As they come, until a cancel or until the cluster has long been without workers."""
    done: queue.SimpleQueue[Any] = queue.SimpleQueue()
    for future in futures:
        future.add_done_callback(done.put)
    left, staffed = len(futures), time.monotonic()
    while left and not (cancel and cancel.is_set()):
        try:
            future = done.get(timeout=_SECONDS_BETWEEN_LOOKS)
        except queue.Empty:
            if client.status == "running" and client.nthreads():
                staffed = time.monotonic()
            elif time.monotonic() - staffed > _SECONDS_WITHOUT_WORKERS:
                fix = "Start one with `dask worker ADDRESS`, then run the sweep again."
                raise InputError(Issue("The Dask scheduler has no workers", fix)) from None
        else:
            left, staffed = left - 1, time.monotonic()
            yield future.result()


def _itself(task: SweepTask) -> SweepTask:
    return task
