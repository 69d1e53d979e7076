"""Walk-forward trials: fit on what had ended by a cut, and forecast what began after it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from workbench.forecasting.history import weigh
from workbench.forecasting.methods import build, predict
from workbench.forecasting.pooled import Pooled
from workbench.forecasting.threads import one_thread

FEWEST_TO_FIT = 3
_COLUMNS = (
    "person", "skill", "task", "estimate", "actual", "hours", "p10", "p50", "p90", "method", "cut",
)  # fmt: skip


def even_cuts(pieces: pd.DataFrame, parts: int, share: float = 0.5) -> list[float]:
    """The times that divide the last ``share`` of the history into equal parts, and its end."""
    ended = pieces["ended"].to_numpy()
    positions = np.linspace(len(ended) * (1 - share), len(ended), parts + 1)[:-1].astype(int)
    return [*np.unique(ended[positions]).tolist(), np.inf]


@one_thread()
def walk(
    pieces: pd.DataFrame,
    cuts: Sequence[float],
    methods: Sequence[str],
    most_pairs: int | None = None,
) -> pd.DataFrame:
    """Each method's forecast of each finished piece that began between two cuts.

    ``pieces`` are not yet weighed. ``most_pairs`` limits the people and skills that are tried
    at each cut, evenly for all methods.
    """
    trials = []
    for cut, following in pairwise(cuts):
        past = weigh(pieces[pieces["ended"] < cut])
        past = past[past["weight"] > 0]
        coming = _to_score(pieces, cut, following)
        if most_pairs:
            pair = coming.groupby(["person", "skill"], sort=False).ngroup()
            coming = coming[pair % (pair.nunique() // most_pairs + 1) == 0]
        if len(past) < FEWEST_TO_FIT or coming.empty:
            continue
        pooled = Pooled(past)
        known = coming[["person", "skill", "task", "estimate"]].assign(actual=coming["hours"])
        trials += [
            known.join(predict(build(method, pooled), coming)).assign(method=method, cut=cut)
            for method in methods
        ]
    return pd.concat(trials) if trials else pd.DataFrame(columns=_COLUMNS, dtype=float)


def _to_score(pieces: pd.DataFrame, cut: float, following: float) -> pd.DataFrame:
    """Shared tasks are left out: how their estimate divides is known only from their hours."""
    coming = pieces[(pieces["began"] >= cut) & (pieces["began"] < following)]
    alone = ~pieces["job"][pieces["began"] < following].duplicated(keep=False)[coming.index]
    return coming[coming["finished"] & (coming["hours"] > 0) & ~coming["booking"] & alone]


def misses(trials: pd.DataFrame, forecast: str = "p50") -> pd.Series:
    """The log distance of each forecast from the hours that the work took."""
    return (trials[forecast] / trials["actual"]).apply(np.log).abs()


def scores(trials: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """Error, error over the planner's on the same pieces, bias and coverage, for each group."""
    error, planner = misses(trials), misses(trials, "estimate")
    sums = (
        trials[[*by, "hours", "actual"]]
        .astype(dict.fromkeys(by, object))
        .assign(
            pieces=1,
            error=error,
            compared=error.where(planner.notna()),
            planner=planner,
            covered=trials["actual"].between(trials["p10"], trials["p90"]),
        )
        .groupby(list(by), sort=False)
        .sum()
    )
    return pd.DataFrame(
        {
            "pieces": sums["pieces"],
            "error": sums["error"] / sums["pieces"],
            "error_vs_planner": sums["compared"] / sums["planner"].where(sums["planner"] > 0),
            "bias": sums["hours"] / sums["actual"] - 1,
            "coverage": sums["covered"] / sums["pieces"],
        }
    ).reset_index()
