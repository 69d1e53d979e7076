"""Results that a higher layer works out from an immutable object, held by that object."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Self, TypeVar, cast

T = TypeVar("T")


class HoldsDerived:
    """They live as long as the object does, and no copy inherits them, so none can be stale."""

    def derived(self, build: Callable[[Self], T]) -> T:
        """``build(self)``, worked out once. ``build`` is the key, so give a named function."""
        held = vars(self).setdefault("_derived", {})
        if build not in held:
            held.setdefault(build, build(self))
        return cast(T, held[build])

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_derived"}
