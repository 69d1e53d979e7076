"""The pooled forecaster: one model of the whole team, in which recent work counts for more."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from workbench.forecasting.drift import drift, up_to_date
from workbench.forecasting.effects import USUAL_NOISE, Codes, Effects, encode, look_up
from workbench.forecasting.speeds import Speeds
from workbench.forecasting.spread import EXACT, Spread
from workbench.forecasting.totals import Totals, lasting

_ENOUGH_ESTIMATES = 30
_WORTH_OF_TEAM = 6
_LEAST_CHANCE_PADDED = 0.5


class _Scale:
    """Hours over estimate, or plain hours: the effects, their drift, and the errors about them."""

    def __init__(self, pieces: pd.DataFrame, *, sized: bool) -> None:
        past = encode(pieces, pieces)
        anchor = past.size if sized else np.zeros(len(pieces))
        logs = np.log(pieces["credible"].to_numpy()) - anchor
        exact = (np.abs(logs) < EXACT) & sized
        trusted = pieces["weight"].to_numpy()
        logs, weight, trial = up_to_date(past, logs, trusted, sized=sized)
        self.past, self.weight = past, weight
        self.lasting = lasting(trial, anchor, pieces["credible"].to_numpy(), trusted)
        self.effects = Effects(past, logs, weight, sized=sized)
        errors = self.effects.residuals
        self._drift = drift(errors, weight)
        self._exact_team = float(weight @ exact / (weight.sum() + 1))
        self._exact = (
            np.bincount(past.person, weight * exact) + _WORTH_OF_TEAM * self._exact_team
        ) / (np.bincount(past.person, weight) + _WORTH_OF_TEAM)
        self._spread = Spread(errors[~exact], weight[~exact], self.effects.noise)
        self._unsure_level = self.effects.noise / max(weight.sum(), 1)
        mean, variance = self.speed(past)
        self.totals = Totals(
            past,
            np.exp(anchor + self.effects.team(past) + mean + variance / 2),
            np.exp(anchor + logs),
            weight,
            noise=self.effects.noise,
            # Drift already follows the latest work.
            fading=not self._drift,
            sized=sized,
        )

    def speed(self, tasks: Codes, speeds: Speeds | None = None) -> tuple[np.ndarray, np.ndarray]:
        """The mean and variance of each person's log effect on coming work."""
        mean, variance = self.effects.speed(tasks, speeds)
        return self.lasting * mean, variance

    def centre(self, tasks: Codes) -> np.ndarray:
        """The log hours that are typical of the team."""
        anchor = tasks.size if self.effects.sized else 0
        return np.asarray(anchor + self.effects.team(tasks) + self._drift)

    def team_hours(self, tasks: Codes) -> np.ndarray:
        return np.asarray(np.exp(self.centre(tasks)) * self.totals.of_team(tasks))

    def log_quantiles(
        self, tasks: Codes, mean: np.ndarray, variance: np.ndarray, levels: np.ndarray
    ) -> np.ndarray:
        """``mean`` and ``variance`` are of each task's speed effect."""
        anchor = tasks.size if self.effects.sized else np.zeros(len(mean))
        # Past errors are smaller by what the speeds absorbed, and coming ones larger by as much.
        widen = np.sqrt(1 + (2 * variance + self._unsure_level) / self.effects.noise)
        lump = look_up(self._exact, tasks.person, self._exact_team)
        centre = self.centre(tasks) + mean - anchor
        return np.asarray(anchor[:, None] + self._spread.around(centre, widen, lump, levels))


class Pooled:
    """Forecasts from weighed pieces of work, in time order, each with some weight.

    Speed is read from hours over estimate where there are estimates, since plain hours
    mostly show who was given the large tasks. ``hours`` and ``quantiles`` take each estimate as
    its own person's, with their padding; ``speed``, ``factor`` and ``draw`` are of speed alone.
    """

    def __init__(self, pieces: pd.DataFrame, estimates_by: str = "") -> None:
        self.pieces, self.estimates_by = pieces, estimates_by
        estimated = pieces["estimate"] > 0
        self.uses_estimates = bool(estimated.sum() >= min(_ENOUGH_ESTIMATES, len(pieces) / 3))
        self._main = _Scale(pieces[estimated], sized=True) if self.uses_estimates else self._plain

    @cached_property
    def _plain(self) -> _Scale:
        return _Scale(self.pieces, sized=False)

    @cached_property
    def speeds(self) -> Speeds:
        """Without padding, where there may be any."""
        main = self._main
        if self.uses_estimates and self.estimates_by != "planner":
            certain = self.estimates_by == "assignee"
            found = main.effects.without_padding(main.past, main.weight, certain=certain)
            if found.chance_padded >= _LEAST_CHANCE_PADDED:
                return found
        return main.effects.speeds

    @property
    def padded(self) -> bool:
        """Whether a forecast depends on who made the estimate."""
        return self.speeds.chance_padded > 0

    @property
    def lasting(self) -> float:
        """The part of a measured difference between people that is expected to last."""
        return self._main.lasting

    @property
    def chance_alike(self) -> float:
        """The probability that people do not differ in speed at all."""
        return self.speeds.chance_alike

    def _effect(self, codes: Codes) -> tuple[np.ndarray, np.ndarray]:
        mean, variance = self._main.speed(codes)
        # Where there is no estimate, nothing was padded.
        if (bare := np.isnan(codes.size)).any():
            mean[bare], variance[bare] = self._main.speed(codes.take(bare), self.speeds)
        return mean, variance

    def hours(self, tasks: pd.DataFrame) -> np.ndarray:
        """Expected hours."""
        codes = encode(tasks, self.pieces)
        team = self._main.team_hours(codes) if self.uses_estimates else np.exp(codes.size)
        team *= self._main.totals.of_person(codes)
        if (bare := np.isnan(codes.size)).any():
            team[bare] = self._plain.team_hours(codes.take(bare))
        mean, variance = self._effect(codes)
        return np.asarray(team * np.exp(mean + variance / 2))

    def quantiles(self, tasks: pd.DataFrame, levels: Sequence[float]) -> np.ndarray:
        """One row for each task and one column for each level."""
        codes, at = encode(tasks, self.pieces), np.asarray(levels)
        mean, variance = self._effect(codes)
        if self.uses_estimates:
            logs = self._main.log_quantiles(codes, mean, variance, at)
        else:
            # Nothing shows how good the estimates are: they are taken as right on average.
            noise = min(self._plain.effects.noise, USUAL_NOISE**2)
            bell = Spread(np.zeros(0), np.zeros(0), 1).at(at)
            logs = (codes.size + mean - noise / 2)[:, None]
            logs = logs + np.outer(np.sqrt(noise + variance), bell)
        if (bare := np.isnan(codes.size)).any():
            logs[bare] = self._plain.log_quantiles(codes.take(bare), mean[bare], variance[bare], at)
        return np.asarray(np.exp(logs))

    def speed(self, tasks: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
        """The mean and variance of each person's log hours, relative to the team's."""
        return self._main.speed(encode(tasks, self.pieces), self.speeds)

    def factor(self, tasks: pd.DataFrame) -> np.ndarray:
        """What each person's speed multiplies expected hours by."""
        codes = encode(tasks, self.pieces)
        mean, variance = self._main.speed(codes, self.speeds)
        return np.asarray(np.exp(mean + variance / 2) * self._main.totals.of_person(codes))

    def padding(self, tasks: pd.DataFrame) -> pd.Series:
        """Each person's estimates over those that the team would give for the same work."""
        codes, effects = encode(tasks, self.pieces), self._main.effects
        logs = effects.speed(codes, self.speeds)[0] - effects.speed(codes)[0]
        return pd.Series(np.exp(logs), tasks.index)

    def draw(
        self, tasks: pd.DataFrame, count: int, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        """Sets of true speeds that the history allows, as factors on expected hours.

        Returns one row for each draw and one column for each person and skill, and each
        task's column.
        """
        people = pd.factorize(tasks["person"])[0]
        pairs = pd.factorize(tasks["skill"])[0] * len(tasks) + people
        _, first, column = np.unique(pairs, return_index=True, return_inverse=True)
        codes, effects = encode(tasks, self.pieces).take(first), self._main.effects
        person, pair = effects.who(codes)
        person = np.where(person < 0, -1 - people[first], person)
        mean, variance = effects.speed(codes, self.speeds)
        return np.exp(self.speeds.draw(person, pair, count, rng) - mean - variance / 2), column
