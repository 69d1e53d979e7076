"""Unique IDs for an export. Those of an imported file are kept, so that Project can merge."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import count

_UID = re.compile(r"([1-9][0-9]{0,5})(\.0)?")


class Numbering:
    def __init__(self, wished: Mapping[str, object]) -> None:
        self._numbers: dict[str, int] = {}
        taken = set()
        for name, wish in wished.items():
            found = _UID.fullmatch(str(wish))
            if found and int(found[1]) not in taken:
                self._numbers[name] = int(found[1])
                taken.add(int(found[1]))
        self._free = count(max(taken, default=0) + 1)

    def new(self) -> int:
        return next(self._free)

    def of(self, name: str) -> int:
        if name not in self._numbers:
            self._numbers[name] = self.new()
        return self._numbers[name]
