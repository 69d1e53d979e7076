"""What was found about speed and padding, in plain words."""

from __future__ import annotations

from collections.abc import Iterator

from workbench.forecasting.pooled import Pooled
from workbench.model.notes import Note

_SURE = 0.8


def speed_notes(pooled: Pooled) -> Iterator[Note]:
    if pooled.pieces["person"].nunique() < 2:
        return
    if pooled.uses_estimates:
        yield Note("who-estimates", _who_estimates(pooled), padded=bool(pooled.padded))
    elif pooled.estimates_by == "assignee":
        text = "The setting estimates_by has no effect: padding shows only in past estimates."
        yield Note("no-past-estimates", text)
    if pooled.lasting < 1:
        yield Note(
            "lasting-speed",
            f"In this history, only {pooled.lasting:.0%} of a difference between people showed "
            "again in their later work, so forecasts count that much of it.",
        )


def _who_estimates(pooled: Pooled) -> str:
    if pooled.estimates_by == "planner":
        return "Estimates are a planner's (estimates_by), so hours over estimate count as speed."
    if not pooled.padded:
        return (
            "The estimates show no sign of padding by person, so hours over estimate count as "
            "speed. If people estimate their own work, set estimates_by to assignee."
        )
    padding = pooled.padding(pooled.pieces).groupby(pooled.pieces["person"]).mean()
    spread = f"from {padding.min():.2f} to {padding.max():.2f} times the team's"
    if pooled.estimates_by == "assignee":
        found = "People estimate their own work (estimates_by)"
    elif pooled.speeds.chance_padded >= _SURE:
        found = "People seem to estimate their own work, and some pad more than others"
    else:
        found = "The history cannot rule out that some people pad their own estimates more"
    other = "" if pooled.estimates_by else " If one planner estimates, set estimates_by to planner."
    speed = "Without it, they seem equally fast." if pooled.chance_alike > 0.5 else ""
    return " ".join(
        f"{found}: for the same work, their estimates run {spread}. Padding is not counted as "
        f"speed. {speed}{other}".split()
    )
