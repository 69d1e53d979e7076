"""The worker process: runs one engine at a time, and exits when its parent goes away."""

from __future__ import annotations

import contextlib
import importlib
import os
import pickle
import queue
import signal
import threading
import time
import traceback
from typing import Any, BinaryIO

from workbench.engines.workers.context import Context


class _Server:
    def __init__(self, requests: BinaryIO, replies: BinaryIO) -> None:
        self._requests = requests
        self._replies = replies
        self._sending = threading.Lock()
        self._jobs: queue.SimpleQueue[tuple[str, object, Context | None]] = queue.SimpleQueue()

    def _send(self, kind: str, payload: Any) -> None:
        with self._sending:
            try:
                pickle.dump((kind, payload), self._replies, pickle.HIGHEST_PROTOCOL)
                self._replies.flush()
            except OSError:
                os._exit(0)

    def listen(self) -> None:
        """Runs beside the engine, so that a closed pipe ends even a solver that never returns."""
        context = Context(0)
        try:
            while True:
                kind, payload = pickle.load(self._requests)
                if kind == "run":
                    entry, problem, ends, arguments = payload
                    context = Context(ends - time.time(), send=self._send, **arguments)
                    self._jobs.put((entry, problem, context))
                elif kind == "load":
                    self._jobs.put((payload, None, None))
                elif kind == "stop":
                    context.stop_requested.set()
                else:
                    context.take(kind, payload)
        finally:
            os._exit(0)

    def serve(self) -> None:
        while True:
            entry, problem, context = self._jobs.get()
            module, _, function = entry.partition(":")
            if context is None:
                # A fault here comes up again, and is reported, when the engine runs.
                with contextlib.suppress(Exception):
                    importlib.import_module(module)
                continue
            try:
                engine = getattr(importlib.import_module(module), function)
                if start := context.options.pop("start", None):
                    context.take("plan", start)
                engine(problem, context)
            except Exception:
                self._send("failed", traceback.format_exc())
            self._send("done", None)


def main() -> None:
    # The parent handles Ctrl-C, and Jupyter interrupts a kernel's whole process group.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Solvers print from C, so the pipes move off the standard descriptors.
    server = _Server(os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"))
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    threading.Thread(target=server.listen, daemon=True).start()
    server.serve()


if __name__ == "__main__":
    main()
