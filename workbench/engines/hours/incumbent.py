"""The best plan and bound of one solve, shared by its threads."""

from __future__ import annotations

import math
import threading

from workbench.engines.hours.problem import Booking
from workbench.engines.solution import PROOF_GAP, is_proven
from workbench.engines.workers.context import Context


class Incumbent:
    """A proof ends the solve at once, so it is held back until ties have been broken."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.best = context.best if isinstance(context.best, Booking) else None
        self.bound = -math.inf
        self._lock = threading.Lock()

    def offer(self, plan: Booking | None, finder: str) -> bool:
        with self._lock:
            best = self.best
            if plan is None or (
                best and (plan.objective, plan.ties) >= (best.objective, best.ties)
            ):
                return False
            self.best = plan
            if best and plan.objective == best.objective:
                self.context.refine(plan)
            else:
                self.context.report(plan, finder)
            return True

    def raise_bound(self, bound: float) -> None:
        with self._lock:
            self.bound = max(self.bound, bound)
        if 0 < bound < math.inf:
            self.context.report_bound(bound * (1 - 2 * PROOF_GAP) - 1e-8)

    @property
    def proven(self) -> bool:
        best = self.best
        return self.bound == math.inf or (
            best is not None and is_proven(best.objective, self.bound)
        )

    def out_of_time(self) -> bool:
        return self.context.stop_requested.is_set() or self.context.remaining() == 0

    def should_stop(self) -> bool:
        return self.proven or self.out_of_time()

    def close(self) -> None:
        self.context.report_bound(self.bound)
