"""Runs engines in workers: owns the clock, keeps the best plan, and passes plans and bounds on."""

from __future__ import annotations

import math
import queue
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from workbench.engines.solution import PROOF_GAP, Solution, is_proven
from workbench.engines.workers.pool import POOL, Inbox, Worker
from workbench.model.errors import SolverError
from workbench.model.notes import Note, Noted

_POLL_SECONDS = 0.02


@dataclass(frozen=True)
class Job:
    """One engine in one worker.

    Attributes
    ----------
    engine
        The name that plans from this job are credited to.
    family
        Jobs of one family may reuse a process, so their libraries must not clash.
    entry
        ``module:function`` of the engine, imported only in the worker.
    patient
        Never kill it for being slow to stop, since it may be compiling.
    """

    engine: str
    family: str
    entry: str
    threads: int = 1
    options: Mapping[str, Any] = field(default_factory=dict)
    patient: bool = False


@dataclass(frozen=True)
class Outcome(Noted):
    """What is known so far. An infinite ``bound`` proves that there is no plan.

    ``bounds`` are all that were reported, to fall back on if a plan refutes the highest.
    """

    best: Solution | None = None
    bound: float = -math.inf
    engine: str = ""
    trace: tuple[tuple[float, float | None, float | None], ...] = ()
    remarks: tuple[Note, ...] = ()
    failures: tuple[str, ...] = ()
    bounds: tuple[float, ...] = ()

    @property
    def infeasible(self) -> bool:
        return self.best is None and self.bound == math.inf

    @property
    def optimal(self) -> bool:
        return self.best is not None and is_proven(self.best.objective, self.bound)


def run(
    problem: object,
    jobs: Sequence[Job],
    seconds: float,
    *,
    seed: int = 0,
    start: Solution | None = None,
    on_change: Callable[[Outcome], None] | None = None,
    cancel: threading.Event | None = None,
) -> Outcome:
    """Run jobs side by side until a proof, the time limit, a cancel, or all have returned.

    ``start`` is a valid plan that every engine sees as ``context.best`` from the outset.
    """
    began = time.monotonic()
    # Engines aim a little short of the limit, so that their last plan still arrives.
    ends = time.time() + seconds - min(0.05 * seconds, 0.1)
    inbox: Inbox = queue.SimpleQueue()
    running: dict[Worker, Job] = {}
    outcome = Outcome(start, engine=jobs[0].engine)
    try:
        for job in jobs:
            worker = POOL.acquire(job.family, inbox)
            worker.patient = job.patient
            running[worker] = job
            options = {**job.options, "start": start}
            arguments = {"threads": job.threads, "seed": seed, "options": options}
            worker.send("run", (job.entry, problem, ends, arguments))
        while running and not (outcome.infeasible or outcome.optimal):
            left = began + seconds - time.monotonic()
            if (left <= 0 and inbox.empty()) or (cancel and cancel.is_set()):
                break
            try:
                worker, kind, payload = inbox.get(timeout=min(max(left, 0), _POLL_SECONDS))
            except queue.Empty:
                continue
            if worker not in running:
                continue
            if kind == "credit":
                running[worker] = replace(running[worker], engine=payload)
                continue
            before = outcome
            outcome = _updated(outcome, running[worker], kind, payload, time.monotonic() - began)
            if kind in ("done", "died"):
                del running[worker]
                POOL.release(worker)
            elif outcome is not before and (kind == "plan" or outcome.bound > before.bound):
                for other in running.keys() - {worker}:
                    other.send(kind, payload)
            if on_change and outcome is not before and left > 0:
                on_change(outcome)
    finally:
        for worker in running:
            POOL.release(worker)
    return outcome


def call(family: str, entry: str, argument: object) -> Any:
    """Run ``entry(argument, context)`` in a worker, and wait for its ``context.reply``."""
    inbox: Inbox = queue.SimpleQueue()
    worker = POOL.acquire(family, inbox)
    try:
        worker.send("run", (entry, argument, math.inf, {}))
        kind, payload = "", None
        while kind not in ("reply", "failed", "died"):
            _, kind, payload = inbox.get()
        if kind != "reply":
            raise SolverError(_failure(family, kind, payload))
        inbox.get()
        return payload
    finally:
        POOL.release(worker)


def _failure(engine: str, kind: str, payload: Any) -> str:
    cause = f"was ended (exit code {payload})" if kind == "died" else f"failed:\n{payload}"
    return f"The {engine} worker process {cause}"


def _updated(outcome: Outcome, job: Job, kind: str, payload: Any, elapsed: float) -> Outcome:
    if kind == "refined":
        return replace(outcome, best=payload, engine=job.engine)
    if kind == "note":
        return replace(outcome, remarks=(*outcome.remarks, payload))
    if kind in ("died", "failed"):
        return replace(outcome, failures=(*outcome.failures, _failure(job.engine, kind, payload)))
    if kind == "plan" and (outcome.best is None or payload.objective < outcome.best.objective):
        outcome = replace(outcome, best=payload, engine=job.engine)
    elif kind == "bound" and payload > outcome.bound:
        engine = outcome.engine if outcome.best else job.engine
        outcome = replace(outcome, bound=payload, engine=engine, bounds=(*outcome.bounds, payload))
    else:
        return outcome
    outcome = _without_refuted_bounds(outcome)
    objective = outcome.best.objective if outcome.best else None
    bound = outcome.bound if math.isfinite(outcome.bound) else None
    return replace(outcome, trace=(*outcome.trace, (elapsed, objective, bound)))


def _without_refuted_bounds(outcome: Outcome) -> Outcome:
    """A plan is checked by the verifier and a bound is not, so the plan wins."""
    if outcome.best is None:
        return outcome
    value = outcome.best.objective

    def holds(bound: float) -> bool:
        return bound - value <= PROOF_GAP * abs(value) + 1e-9

    if holds(outcome.bound):
        return outcome
    bounds = tuple(filter(holds, outcome.bounds))
    trace = tuple((s, o, b if b is None or holds(b) else None) for s, o, b in outcome.trace)
    return replace(outcome, bound=max(bounds, default=-math.inf), bounds=bounds, trace=trace)
