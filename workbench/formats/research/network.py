"""The tables that every research format fills."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from workbench.formats.research.lines import Lines

Tables = dict[str, list[dict[str, Any]]]


class Network:
    """Collects activities, modes and links, and checks them against the lines they came from."""

    def __init__(self, lines: Lines) -> None:
        self._lines = lines
        self._tables: Tables = defaultdict(list)
        self._known: set[str] = set()
        self._links: dict[tuple[str, str, str], tuple[int, int]] = {}
        self._demands: list[tuple[dict[str, Any], Sequence[int]]] = []

    def add_activity(self, activity: object, **columns: Any) -> None:
        if str(activity) in self._known:
            raise self._lines.error(f"activity {activity} is listed twice")
        self._known.add(str(activity))
        self._tables["activities"].append({"activity": str(activity), **columns})

    def add_mode(self, activity: object, mode: int, days: int, demands: Sequence[int]) -> None:
        row = {"activity": str(activity), "mode": str(mode), "days": days}
        self._demands.append((row, demands))

    def take_modes(self, activity: int, count: int, resources: int) -> list[int]:
        """Read one activity's lines of ``[activity] mode days demands``; returns their days."""
        if count < 1:
            raise self._lines.error(f"activity {activity} has no modes")
        durations = []
        for mode in range(1, count + 1):
            what = f"mode {mode} of activity {activity}"
            numbers = self._lines.wholes(what)
            label = numbers[: -resources - 1]
            if label != [activity, mode] and (mode == 1 or label != [mode]):
                raise self._lines.error(f"expected {what}, with its days and {resources} demands")
            days, *demands = numbers[len(label) :]
            self.add_mode(activity, mode, days, demands)
            durations.append(days)
        return durations

    def add_link(
        self, predecessor: object, successor: object, kind: str = "FS", lag: int = 0, line: int = 0
    ) -> None:
        key = (str(predecessor), str(successor), kind)
        # Some published files repeat an arc; the longest lag implies the others.
        entry = (lag, line or self._lines.number)
        self._links[key] = max(entry, self._links.get(key, entry))

    def add_resources(self, capacities: Sequence[int], kinds: Sequence[str] = ()) -> None:
        """Resources named R1, R2, N1 ...; a kind is R for renewable or N for non-renewable."""
        counts = {"R": 0, "N": 0}
        for capacity, kind in zip(capacities, kinds or "R" * len(capacities), strict=True):
            counts[kind] += 1
            name = f"{kind}{counts[kind]}"
            row = {"resource": name, "capacity": capacity, "renewable": kind == "R"}
            self._tables["resources"].append(row)

    def tables(self) -> Tables:
        tables = dict(self._tables)
        names = [row["resource"] for row in tables.get("resources", ())]
        tables["modes"] = [row | dict(zip(names, d, strict=True)) for row, d in self._demands]
        tables["links"] = []
        for (before, after, kind), (lag, line) in self._links.items():
            if unknown := sorted({before, after} - self._known):
                raise self._lines.error(f"there is no activity {unknown[0]}", line=line)
            row = {"predecessor": before, "successor": after, "type": kind, "min_lag": lag}
            tables["links"].append(row)
        tables.setdefault("activities", [])
        return tables
