"""How much of a saving the first few reassignments give."""

from __future__ import annotations

from functools import partial

from workbench.model.plan import Plan
from workbench.reporting.answers import first_moves
from workbench.whatif.moves import MovesCurve, saving_by_moves
from workbench.widgets.controls import Blocks
from workbench.widgets.panel import Part


class FirstMoves(Part):
    def __init__(self) -> None:
        super().__init__()
        self.curve: MovesCurve | None = None
        self._shown = Blocks()
        self.arrange(self.pulse, self.messages, self._shown)

    def forget(self) -> None:
        self.jobs.drop()
        self.curve = None
        self._shown.show()

    def show(self, plan: Plan) -> None:
        curve = partial(saving_by_moves, plan)
        self.jobs.submit(lambda job: curve(cancel=job.cancel), self._draw)

    def _draw(self, curve: MovesCurve) -> None:
        self.curve = curve
        self._shown.show(*(first_moves(curve) if len(curve.table) > 1 else ()))
