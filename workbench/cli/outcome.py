"""Printing a plan, and ending with the status that it calls for."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING

import typer

if TYPE_CHECKING:
    from workbench.model.plan import Plan

_ROWS_SHOWN = 40


def finish(plan: Plan, *, as_json: bool, with_table: bool) -> None:
    if as_json:
        typer.echo(json.dumps(plan.to_dict(), indent=2, allow_nan=False))
    else:
        from workbench.model.naming import named_plan

        typer.echo("\n".join(_lines(named_plan(plan), with_table)))
    if not plan.found:
        raise typer.Exit(1)


def _lines(plan: Plan, with_table: bool) -> list[str]:
    lines = [f"{plan.summary()} Engine: {plan.engine}, {plan.seconds:.2f} s."]
    if plan.savings:
        lines.append(plan.savings.verdict)
    if plan.capacities:
        lines.append("Team: " + ", ".join(f"{r} {units}" for r, units in plan.capacities.items()))
    lines += [f"Left out: {project}. {why}" for project, why in plan.left_out.items()]
    for conflict in plan.conflicts if not plan.found else ():
        lines += [conflict.message, *(f"  - {mend}" for mend in conflict.suggestions)]
    if plan.status == "unknown":
        lines.append("Allow more time with --time-limit, or try --engine auto.")
    lines += [f"Note: {note}" for note in plan.notes]
    if with_table and plan.placed:
        table = plan.flat_assignments().dropna(axis="columns", how="all").round(2)
        lines += ["", table.head(_ROWS_SHOWN).to_string(index=False, na_rep="")]
        if len(table) > _ROWS_SHOWN:
            lines.append(f"and {len(table) - _ROWS_SHOWN} more; --out or --json gives them all.")
    return lines
