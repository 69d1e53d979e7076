"""What an engine can see and say while it runs."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Mapping
from typing import Any

from workbench.engines.solution import Solution, is_proven
from workbench.model.notes import Note, Weight


class Context:
    """An engine is a function ``(problem, context) -> None`` that reports as it goes.

    ``best`` and ``bound`` also take in what other engines of the same solve report, from another
    thread. Call :meth:`prove_optimal` or :meth:`prove_infeasible` only on a proof about the whole
    problem.
    """

    def __init__(
        self,
        seconds: float,
        *,
        threads: int = 1,
        seed: int = 0,
        options: Mapping[str, Any] | None = None,
        send: Callable[[str, Any], None] = lambda kind, payload: None,
    ) -> None:
        self.threads = threads
        self.seed = seed
        self.options = dict(options or {})
        self.best: Solution | None = None
        self.credit = ""
        self.bound = -math.inf
        self.stop_requested = threading.Event()
        self._ends = time.monotonic() + seconds
        self._send = send
        self._lock = threading.Lock()
        self._reporting = threading.Lock()

    def remaining(self) -> float:
        return max(self._ends - time.monotonic(), 0.0)

    def is_proven(self) -> bool:
        """Whether the best plan is known to be optimal, or none to exist."""
        return self.bound == math.inf or (
            self.best is not None and is_proven(self.best.objective, self.bound)
        )

    def should_stop(self) -> bool:
        """Whether time is up, the solve was cancelled, or the answer is proven."""
        return self.is_proven() or self.stop_requested.is_set() or self.remaining() == 0

    def take(self, kind: str, payload: Any) -> bool:
        """Keep a plan or a bound if it is better than the one held."""
        with self._lock:
            if kind == "plan" and (self.best is None or payload.objective < self.best.objective):
                self.best = payload
            elif kind == "bound" and payload > self.bound:
                self.bound = payload
            else:
                return False
            return True

    def report(self, solution: Solution, credit: str = "") -> None:
        """Offer a valid plan. A job that runs several engines names the finder in ``credit``."""
        with self._reporting:
            if self.take("plan", solution):
                if credit and credit != self.credit:
                    self.credit = credit
                    self._send("credit", credit)
                self._send("plan", solution)

    def refine(self, solution: Solution) -> None:
        """Replace the best plan by one that is as good and wins a tie."""
        self.best = solution
        self._send("refined", solution)

    def report_bound(self, bound: float) -> None:
        """State that no plan has an objective below ``bound``."""
        if self.take("bound", float(bound)):
            self._send("bound", float(bound))

    def prove_optimal(self, solution: Solution) -> None:
        self.report(solution)
        self.report_bound(solution.objective)

    def prove_infeasible(self) -> None:
        self.report_bound(math.inf)

    def reply(self, result: object) -> None:
        """Give the result of work that was started by ``runner.call``."""
        self._send("reply", result)

    def note(self, code: str, text: str) -> None:
        """Tell the user something now, such as that compilation has begun."""
        self._send("note", Note(code, text, weight=Weight.SOLVER))
