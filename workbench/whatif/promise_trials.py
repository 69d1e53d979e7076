"""Trying changes against a due date: each is solved and replayed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workbench.analysis.replay.luck import Luck
from workbench.analysis.replay.outcomes import Outcomes
from workbench.analysis.replay.steps import steps_of
from workbench.analysis.risk_tables import quantiles
from workbench.model.errors import InputError
from workbench.model.plan import Plan
from workbench.whatif.changes import Hire
from workbench.whatif.remedies import Remedies, Remedy
from workbench.whatif.resolving import Resolver
from workbench.whatif.scenarios import Scenario

_LEAST_GAIN = 0.01
"""In chance, or as a part of the finish. Less is within the noise of the draws."""


class Outlook(NamedTuple):
    plan: Plan
    chance: float
    finish: float
    criticality: Mapping[str, float]
    remedies: tuple[Remedy, ...]

    def beats(self, other: Outlook) -> bool:
        sooner = self.chance >= other.chance and self.finish < other.finish * (1 - _LEAST_GAIN)
        return sooner or self.chance >= other.chance + _LEAST_GAIN


@dataclass
class Trials:
    """Solves and replays changed plans, all with the same luck."""

    resolve: Resolver
    due: int
    confidence: float
    project: str | None
    draws: int
    spread: float | None
    correlation: float | None
    tried: int = 0

    def outlook(self, plan: Plan, remedies: tuple[Remedy, ...] = ()) -> Outlook:
        hires = (c for remedy in remedies for c in remedy.changes if isinstance(c, Hire))
        like: dict[str, str] = {}
        for hire in hires:
            like[hire.person] = like.get(hire.like or "", hire.like or "")
        steps = steps_of(plan)
        luck = Luck(plan.study, steps, self.spread, self.correlation, like)
        seed, steady = self.resolve.request.seed, self.spread is not None
        found = Outcomes(plan, steps, luck, self.draws, seed, self.project, steady=steady)
        draws = found.projects[self.project] if self.project else found.finishes
        driving = dict(zip((a.activity for a in plan.placed), found.driving.tolist(), strict=True))
        finish = float(quantiles(draws, [self.confidence])[0])
        return Outlook(plan, float(np.mean(draws <= self.due)), finish, driving, remedies)

    def better(self, now: Outlook, each: int) -> list[Outlook]:
        """What one more change can do, the best first."""
        found = []
        for remedy in self.resolve.each(Remedies(now.plan, now.criticality).best(each)):
            try:
                plan = self.resolve(Scenario("", remedy.changes).apply(now.plan.study))
            except InputError:
                # The study's own rules forbid it.
                continue
            self.tried += 1
            # Dropping a project would look like an early finish.
            if plan.found and plan.left_out.keys() <= now.plan.left_out.keys():
                found.append(self.outlook(plan, (*now.remedies, remedy)))
        helpful = (outlook for outlook in found if outlook.beats(now))
        return sorted(helpful, key=lambda outlook: (-round(outlook.chance, 2), outlook.finish))

    def next_step(self, choices: Sequence[Outlook]) -> Outlook:
        """Of those that are enough, one that cuts no work and hires nobody comes first."""
        enough = [outlook for outlook in choices if outlook.chance >= self.confidence]
        mild = (outlook for outlook in enough if outlook.remedies[-1].kind == "reassign")
        return next(mild, choices[0])
