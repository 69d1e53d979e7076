"""Telling the user why the first use of a compiled engine is slow."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import TypeVar

from workbench.engines.workers.context import Context

Result = TypeVar("Result")

_LONGEST_LOAD_SECONDS = 1.5


def maybe_compiling(context: Context, brief_call: Callable[[], Result]) -> Result:
    """Make a call that is brief unless Numba must compile it first, and say so if it must."""
    message = "Compiling this engine, which happens once for each install."
    timer = threading.Timer(_LONGEST_LOAD_SECONDS, context.note, ["compiling", message])
    timer.start()
    try:
        return brief_call()
    finally:
        timer.cancel()
