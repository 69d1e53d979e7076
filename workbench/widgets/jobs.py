"""Background work where only the latest request counts."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from typing import Any, TypeVar

Result = TypeVar("Result")


def in_foreground() -> bool:
    """Set ``WORKBENCH_FOREGROUND=1`` to run notebooks unattended: panels wait, and raise."""
    return os.environ.get("WORKBENCH_FOREGROUND") == "1"


class Job:
    """What running work holds: its ``cancel`` event, and the only way to the screen."""

    def __init__(self, screen: threading.RLock) -> None:
        self.cancel = threading.Event()
        self.stale = False
        self._screen = screen

    def publish(self, show: Callable[..., None], *values: Any) -> None:
        """Call ``show``, unless newer work has been asked for."""
        with self._screen:
            if not self.stale:
                show(*values)


class Jobs:
    """Runs one job at a time. A new one cancels the old, whose results are never shown.

    A job that interrupts another waits ``delay`` seconds, so that a burst costs two runs at most.
    """

    def __init__(
        self,
        on_error: Callable[[Exception], None],
        on_busy: Callable[[bool], None],
        *,
        delay: float = 0.0,
    ) -> None:
        self._on_error, self._on_busy, self._delay = on_error, on_busy, delay
        self._screen = threading.RLock()
        self._turn = threading.Lock()
        self._latest = Job(self._screen)
        self._idle = threading.Event()
        self._idle.set()

    def submit(self, work: Callable[[Job], Result], show: Callable[[Result], None]) -> None:
        with self._screen:
            delay = 0.0 if self._idle.is_set() else self._delay
            self._retire()
            job = self._latest = Job(self._screen)
            self._set_busy(True)
        if in_foreground():
            self._run(job, work, show)
        else:
            turn = (job, delay, work, show)
            threading.Thread(target=self._in_turn, args=turn, daemon=True).start()

    def cancel(self) -> None:
        """Ask the running job to finish now; what it has so far is still shown."""
        self._latest.cancel.set()

    def drop(self) -> None:
        """Cancel the running job, and show nothing more of it."""
        with self._screen:
            self._retire()
            self._set_busy(False)

    def _retire(self) -> None:
        self._latest.stale = True
        self.cancel()

    def wait(self, timeout: float | None = None) -> bool:
        """Whether the latest job ended within the time."""
        ended = self._idle.wait(timeout)
        with self._screen:
            return ended

    def _set_busy(self, busy: bool) -> None:
        if busy == self._idle.is_set():
            self._on_busy(busy)
            self._idle.clear() if busy else self._idle.set()

    def _in_turn(
        self, job: Job, delay: float, work: Callable[[Job], Any], show: Callable[[Any], None]
    ) -> None:
        job.cancel.wait(delay)
        with self._turn:
            if not job.stale:
                self._run(job, work, show)

    def _run(self, job: Job, work: Callable[[Job], Any], show: Callable[[Any], None]) -> None:
        try:
            result = work(job)
        except Exception as error:
            job.publish(self._on_error, error)
        else:
            job.publish(self._show, show, result)
        finally:
            job.publish(self._set_busy, False)

    def _show(self, show: Callable[[Any], None], result: Any) -> None:
        # Showing may itself start newer work, which must not hide an error here.
        try:
            show(result)
        except Exception as error:
            self._on_error(error)
