"""A part whose work is many solves."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from workbench.reporting.blocks import Text
from workbench.whatif.resolving import SECONDS_FOR_EACH
from workbench.widgets.controls import Blocks
from workbench.widgets.jobs import Job
from workbench.widgets.panel import Part

Result = TypeVar("Result")


class Counted(Part):
    def __init__(self) -> None:
        super().__init__()
        self.count = Blocks()

    def count_through(
        self, solves: Callable[..., Result], show: Callable[[Result], None], seconds: float
    ) -> None:
        """Run a function that takes ``progress``, ``cancel`` and ``time_limit``."""

        def work(job: Job) -> Result:
            def tell(done: int, total: int) -> None:
                job.publish(self.count.show, Text(f"Solved {done:,} of {total:,}…"))

            limit = min(seconds, SECONDS_FOR_EACH)
            result = solves(progress=tell, cancel=job.cancel, time_limit=limit)
            if job.cancel.is_set():
                job.publish(
                    self.messages.show, Text("Cancelled: this is only a part.", tone="warning")
                )
            return result

        self.messages.show()
        self.jobs.submit(work, show)

    def _set_busy(self, busy: bool) -> None:
        super()._set_busy(busy)
        self.count.show(*[Text("Solving…")] * busy)
