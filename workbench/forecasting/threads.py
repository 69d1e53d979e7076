"""One BLAS thread for the many small fits: more threads gain nothing, and stall on busy cores."""

from __future__ import annotations

import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np

_LOCK = threading.Lock()
_limits: list[Any] = []
_users = 0


@cache
def _libraries(with_scipy: bool) -> Any:
    """SciPy brings a BLAS of its own, so the search is made again once it is loaded."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


@contextmanager
def one_thread() -> Iterator[None]:
    """The limit is the whole process's, so only the last user to leave lifts it."""
    global _users
    with _LOCK:
        _users += 1
        libraries = _libraries("scipy.linalg" in sys.modules).select(user_api="blas")
        if any(library["num_threads"] > 1 for library in libraries.info()):
            _limits.append(libraries.limit(limits=1))
    try:
        yield
    finally:
        with _LOCK:
            _users -= 1
            while _limits and not _users:
                _limits.pop().restore_original_limits()


@contextmanager
def quietly() -> Iterator[None]:
    """For statsmodels, which warns on short or constant series. They are normal here."""
    import scipy.linalg  # noqa: F401  # Its threads can be limited only once it is loaded.

    with one_thread(), warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        yield
