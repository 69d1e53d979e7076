"""The rules of the interval model, one function each."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from ortools.sat.python.cp_model import Domain, IntervalVar, LinearExpr

from workbench.engines.scheduling.cpsat.variables import Variables


def add_rules(variables: Variables) -> None:
    one_option_each(variables)
    options_keep_their_windows(variables)
    lags_hold(variables)
    budgets_hold(variables)
    closures: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for resource, start, end in variables.problem.closed.reshape(-1, 3).tolist():
        if start < end:
            closures[resource].append((start, end))
    for resource in variables.holders:
        if resource in variables.peak:
            closures_are_avoided(variables, resource, closures[resource])
            capacity_holds(variables, resource, [])
        elif variables.problem.capacity[resource] == 1:
            one_activity_at_a_time(variables, resource, closures[resource])
        else:
            capacity_holds(variables, resource, closures[resource])
        work_fits(variables, resource)
    makespan_covers_every_end(variables)


def one_option_each(variables: Variables) -> None:
    for options in variables.choices:
        if len(options) > 1:
            variables.model.add_exactly_one(variables.chosen[option] for option in options)


def options_keep_their_windows(variables: Variables) -> None:
    """Releases and deadlines are in the variables' ranges; this only helps to propagate."""
    earliest = variables.windows.earliest.tolist()
    for activity, options in enumerate(variables.choices):
        first = variables.first_start[activity]
        for option in options:
            if earliest[option] > first:
                later = variables.model.add(variables.start[activity] >= earliest[option])
                later.only_enforce_if(variables.chosen[option])


def lags_hold(variables: Variables) -> None:
    moments = (variables.start, variables.end)
    for before, after, from_end, to_end, lag in variables.problem.lags.reshape(-1, 5).tolist():
        variables.model.add(moments[from_end][before] + lag <= moments[to_end][after])


def budgets_hold(variables: Variables) -> None:
    for resource, spenders in variables.spenders.items():
        units = {option: n for needs in spenders.values() for option, n in needs.items()}
        variables.model.add(variables.total(units) <= int(variables.problem.capacity[resource]))


def one_activity_at_a_time(
    variables: Variables, resource: int, closures: list[tuple[int, int]]
) -> None:
    holders = variables.holders[resource].items()
    intervals = [_while_held(variables, activity, needs) for activity, needs in holders]
    variables.model.add_no_overlap(intervals + _fixed(variables, closures))


def capacity_holds(variables: Variables, resource: int, closures: list[tuple[int, int]]) -> None:
    capacity = int(variables.problem.capacity[resource])
    holders = variables.holders[resource]
    intervals = [variables.interval[activity] for activity in holders]
    units = [variables.by_option(activity, needs) for activity, needs in holders.items()]
    variables.model.add_cumulative(
        intervals + _fixed(variables, closures),
        units + [capacity] * len(closures),
        variables.peak.get(resource, capacity),
    )


def closures_are_avoided(
    variables: Variables, resource: int, closures: list[tuple[int, int]]
) -> None:
    """For a priced resource, where a closure that filled the capacity would count as use."""
    for activity, needs in variables.holders[resource].items() if closures else ():
        for option in needs:
            days = variables.duration[option]
            clashing = Domain.from_intervals([[a - days + 1, b - 1] for a, b in closures])
            open_days = clashing.complement().intersection_with(
                Domain(0, variables.problem.horizon)
            )
            rule = variables.model.add_linear_expression_in_domain(
                variables.start[activity], open_days
            )
            rule.only_enforce_if(variables.chosen[option])


def work_fits(variables: Variables, resource: int) -> None:
    """Implied by the capacity, but as a linear row it steers the choice of options."""
    holders = variables.holders[resource]
    if all(len(variables.choices[activity]) == 1 for activity in holders):
        return
    work = {
        option: units * variables.duration[option]
        for needs in holders.values()
        for option, units in needs.items()
    }
    capacity = int(variables.problem.capacity[resource])
    if capacity >= sum(max(needs.values()) for needs in holders.values()) > 1:
        capacity = 0
    opens = int(variables.first_start[list(holders)].min())
    opens = min(opens, int(variables.first_end.max()))
    if capacity:
        variables.model.add(variables.total(work) <= capacity * (variables.makespan - opens))
    if resource in variables.peak:
        days = int(variables.last_end[list(holders)].max()) - opens
        variables.model.add(variables.total(work) <= days * variables.peak[resource])


def makespan_covers_every_end(variables: Variables) -> None:
    for end in variables.end:
        variables.model.add(end <= variables.makespan)


def _while_held(variables: Variables, activity: int, needs: Mapping[int, int]) -> IntervalVar:
    """The activity's interval, present if the chosen option is one of ``needs``."""
    if len(needs) == len(variables.choices[activity]):
        return variables.interval[activity]
    model, start = variables.model, variables.start[activity]
    literals = [variables.chosen[option] for option in needs]
    present = literals[0]
    if len(literals) > 1:
        present = model.new_bool_var("")
        model.add(present == LinearExpr.sum(literals))
    durations = {variables.duration[option] for option in needs}
    if len(durations) == 1:
        return model.new_optional_fixed_size_interval_var(start, durations.pop(), present, "")
    days, end = variables.days[activity], variables.end[activity]
    return model.new_optional_interval_var(start, days, end, present, "")


def _fixed(variables: Variables, closures: list[tuple[int, int]]) -> list[IntervalVar]:
    model = variables.model
    return [model.new_fixed_size_interval_var(start, end - start, "") for start, end in closures]
