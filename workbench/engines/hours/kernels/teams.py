"""The first moment at which a team can be found, and who is in it. No team is ever listed."""

from __future__ import annotations

from workbench.engines.hours.kernels.layout import NEVER, Bench, Draft, Lines, Recipe, Tables
from workbench.engines.hours.kernels.timeline import earliest

_LAST_RESORT = 1e15


def scramble(value: int) -> int:
    """A number below 2**31 that looks random. No product overflows 64 bits."""
    value = ((value ^ (value >> 15)) * 1_664_525 + 1_013_904_223) & 0x7FFFFFFF
    value = ((value ^ (value >> 13)) * 1_103_515_245 + 12_345) & 0x7FFFFFFF
    return value ^ (value >> 16)


def over_budget(tables: Tables, draft: Draft, candidate: int) -> bool:
    person = tables.person[candidate]
    return bool(
        draft.hours[person] + tables.hours[candidate] > tables.most_hours[person]
        or draft.levels[person] + tables.level[candidate] > tables.most_levels[person]
    )


def gather(
    tables: Tables, recipe: Recipe, draft: Draft, bench: Bench, task: int, keep_people: bool
) -> int:
    """Put all candidates on the bench, and give their count. The lightest are the most welcome."""
    mode, salt = recipe.mode[task], recipe.salt[task]
    first, seats = tables.seat_first[mode], tables.seat_first[mode + 1] - tables.seat_first[mode]
    count = 0
    for seat in range(seats):
        for c in range(
            tables.candidate_first[first + seat], tables.candidate_first[first + seat + 1]
        ):
            person = tables.person[c]
            if keep_people and tables.is_change[c]:
                continue
            if bench.place[person] < 0:
                bench.place[person], bench.person[count], bench.sample[count] = count, person, c
                noise = scramble(salt * 131 + person) / 2**31 if salt else 0.0
                weight = tables.length[c] * (1 + tables.scarcity[person] + noise * (salt & 3) / 2)
                if tables.has_budgets and over_budget(tables, draft, c):
                    weight += _LAST_RESORT
                bench.weight[count], bench.free[count] = weight + recipe.bias[c], -1
                for other in range(seats):
                    bench.fits[count * seats + other] = -1
                count += 1
            bench.fits[bench.place[person] * seats + seat] = c
    for place in range(count):
        bench.place[bench.person[place]] = -1
    return count


def rank_by_weight(bench: Bench, count: int) -> None:
    for place in range(count):
        at = place
        while at and bench.weight[bench.rank[at - 1]] > bench.weight[place]:
            bench.rank[at] = bench.rank[at - 1]
            at -= 1
        bench.rank[at] = place


def seat_one_more(bench: Bench, seats: int, newcomer: int) -> bool:
    """Seat a person, moving others along if need be: an augmenting path of a matching."""
    for seat in range(seats):
        bench.reached_by[seat] = -1
    bench.queue[0], bench.seat[newcomer] = newcomer, -1
    head, tail = 0, 1
    while head < tail:
        place = bench.queue[head]
        head += 1
        for seat in range(seats):
            if bench.reached_by[seat] >= 0 or bench.fits[place * seats + seat] < 0:
                continue
            bench.reached_by[seat] = place
            if bench.sitter[seat] >= 0:
                bench.queue[tail] = bench.sitter[seat]
                tail += 1
                continue
            while seat >= 0:
                mover = bench.reached_by[seat]
                vacated = bench.seat[mover]
                bench.sitter[seat], bench.seat[mover] = mover, seat
                seat = vacated
            return True
    return False


def fill_seats(bench: Bench, count: int, seats: int, at: int) -> int:
    """Seat the most welcome of those free by ``at``, then others as they come free.

    Gives the moment at which the last of them does, or ``NEVER``.
    """
    for seat in range(seats):
        bench.sitter[seat] = -1
    seated, before = 0, -1
    while at < NEVER:
        later = NEVER
        for k in range(count):
            place = bench.rank[k]
            if bench.free[place] > at:
                later = min(later, bench.free[place])
            elif bench.free[place] > before and seat_one_more(bench, seats, place):
                seated += 1
                if seated == seats:
                    return at
        before, at = at, later
    return at


def find_team(
    tables: Tables,
    lines: Lines,
    recipe: Recipe,
    draft: Draft,
    bench: Bench,
    task: int,
    at: int,
    keep_people: bool,
) -> bool:
    """Fill ``draft.holder`` for the task's seats, judging each person's time on its own."""
    mode = recipe.mode[task]
    first, seats = tables.seat_first[mode], tables.seat_first[mode + 1] - tables.seat_first[mode]
    count = gather(tables, recipe, draft, bench, task, keep_people)
    rank_by_weight(bench, count)
    tried = -1
    while tried < at < NEVER:
        for place in range(count):
            if bench.free[place] < at:
                c = bench.sample[place]
                lines.held[0], lines.units[0] = tables.person[c], tables.load[c]
                length = max(tables.length[c], tables.shortest_mode[mode])
                bench.free[place] = earliest(lines, 1, at, length, 0, -1, NEVER)[0]
        tried, at = at, fill_seats(bench, count, seats, at)
    for seat in range(seats if at < NEVER else 0):
        draft.holder[first + seat] = bench.fits[bench.sitter[seat] * seats + seat]
    return at < NEVER
