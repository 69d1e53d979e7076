"""How long CP-SAT keeps its cores in ``auto``."""

from __future__ import annotations

import math
import time

from workbench.engines.workers import compiling
from workbench.engines.workers.context import Context


class Turn:
    """Decides when CP-SAT starts again, and when it hands its cores to the search."""

    def __init__(
        self, context: Context, solve_began: float, seconds: float, patience: float | None
    ) -> None:
        self._context, self._solve_began, self._patience = context, solve_began, patience
        self._gained = self._began = time.monotonic()
        self._ends = self._began + seconds
        self._bound, self._given = context.bound, context.best
        self.relaxing, self._relaxes_until = True, math.inf
        self.persists = False

    def disregard_bound(self) -> None:
        """The latest gain was not CP-SAT's, so it earns no more patience."""
        self._bound = self._context.bound

    def relax_for(self, seconds: float) -> None:
        self._relaxes_until = time.monotonic() + seconds

    def begin(self) -> None:
        self._began, self._given = time.monotonic(), self._context.best
        self.relaxing = self._began < self._relaxes_until

    def is_over(self) -> bool:
        context, now = self._context, time.monotonic()
        if context.bound > self._bound or context.credit == "cpsat" or context.best is None:
            self._bound, self._gained = context.bound, now
        waited = self._patience is not None and now - self._gained > self._patience
        return (now >= self._ends or waited) and compiling.is_compiled()

    def should_end(self) -> bool:
        """Starting again forgets all that was learnt, so runs get longer as the solve goes on."""
        context, now = self._context, time.monotonic()
        overtaken = context.best is not self._given and context.credit != "cpsat"
        overtaken &= not self.persists
        age, least_age = now - self._began, 0.1 + (self._began - self._solve_began) / 2
        switches = self.relaxing and now >= self._relaxes_until
        return self.is_over() or switches or (overtaken and least_age < age < self._ends - now)
