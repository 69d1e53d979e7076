"""Warm worker processes, kept apart by family because solver libraries clash in one process."""

from __future__ import annotations

import atexit
import contextlib
import math
import os
import pickle
import queue
import subprocess
import threading
from typing import Any

from workbench.engines.workers.launching import main_command

Inbox = queue.SimpleQueue[tuple["Worker", str, Any]]

STOP_GRACE_SECONDS = 0.5
"""How long a stopped engine may take to return before its worker is killed."""

_WAIT_FOR_STOPPING_SECONDS = 0.15
_IDLE_PER_FAMILY = 2
_RUNS_BEFORE_RENEWAL = {"cbc": 100}
"""CBC leaks a little memory on every solve."""


class Worker:
    """One process. Its messages go to the inbox of the solve that holds it."""

    def __init__(self, family: str) -> None:
        self.family = family
        self.inbox: Inbox | None = None
        self.idle = threading.Event()
        self.idle.set()
        self.patient = False
        self.entry = ""
        self.runs = 0
        self.process = subprocess.Popen(
            [*main_command("workbench.engines.workers.worker"), f"workbench-{family}"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            # Idle BLAS threads would spin on the cores that the engines need.
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        )
        self._outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        threading.Thread(target=self._read, daemon=True).start()
        threading.Thread(target=self._write, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self.process.poll() is None

    def send(self, kind: str, payload: Any = None) -> None:
        """Never blocks, even if the process hangs with a full pipe."""
        if kind == "run":
            self.idle.clear()
            self.entry, self.runs = payload[0], self.runs + 1
        self._outbox.put(pickle.dumps((kind, payload), pickle.HIGHEST_PROTOCOL))

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def _write(self) -> None:
        assert self.process.stdin
        with contextlib.suppress(OSError), self.process.stdin as pipe:
            while message := self._outbox.get():
                pipe.write(message)
                pipe.flush()

    def _read(self) -> None:
        assert self.process.stdout
        cut_off = contextlib.suppress(EOFError, OSError, pickle.UnpicklingError)
        with cut_off, self.process.stdout as pipe:
            while True:
                kind, payload = pickle.load(pipe)
                inbox = self.inbox
                if kind == "done":
                    self.idle.set()
                if inbox:
                    inbox.put((self, kind, payload))
        self.kill()
        self._outbox.put(None)
        self.idle.set()
        if inbox := self.inbox:
            inbox.put((self, "died", self.process.returncode))


class Pool:
    """Hands out workers; safe to use from several threads."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._all: list[Worker] = []
        self._free: list[Worker] = []

    def acquire(self, family: str, inbox: Inbox) -> Worker:
        with self._lock:
            self._all = [worker for worker in self._all if worker.alive]
            self._free = [worker for worker in self._free if worker.alive]
            free = [worker for worker in self._free if worker.family == family]
            worker = max(free, key=lambda worker: worker.idle.is_set(), default=None)
            if worker:
                self._free.remove(worker)
        if worker and not self._became_idle(worker):
            worker = None
        if worker is None or not worker.alive:
            worker = Worker(family)
            with self._lock:
                self._all.append(worker)
        worker.inbox = inbox
        return worker

    def prepare(self, family: str, entry: str) -> None:
        """Have a worker load an engine ahead of its first solve. Does not wait."""
        with self._lock:
            if not any(worker.family == family and worker.alive for worker in self._all):
                worker = Worker(family)
                worker.send("load", entry)
                self._all.append(worker)
                self._free.append(worker)

    def _became_idle(self, worker: Worker) -> bool:
        if worker.idle.wait(_WAIT_FOR_STOPPING_SECONDS):
            return True
        if worker.patient:
            with self._lock:
                self._free.append(worker)
        else:
            worker.kill()
        return False

    def release(self, worker: Worker) -> None:
        """Take a worker back. One that is still busy is asked to stop, then killed."""
        worker.inbox = None
        busy = not worker.idle.is_set()
        if worker.runs >= _RUNS_BEFORE_RENEWAL.get(worker.family, math.inf):
            worker.kill()
            self.prepare(worker.family, worker.entry)
            return
        with self._lock:
            spare = sum(other.family == worker.family and other.alive for other in self._free)
            if spare < _IDLE_PER_FAMILY:
                self._free.append(worker)
        if spare >= _IDLE_PER_FAMILY:
            worker.kill()
        elif busy:
            worker.send("stop")
            if not worker.patient:
                threading.Thread(target=self._reap, args=(worker,), daemon=True).start()

    def _reap(self, worker: Worker) -> None:
        if not worker.idle.wait(STOP_GRACE_SECONDS):
            with self._lock:
                if worker not in self._free or worker.idle.is_set():
                    return
                worker.kill()
            self.prepare(worker.family, worker.entry)

    def process_ids(self) -> list[int]:
        with self._lock:
            return [worker.process.pid for worker in self._all if worker.alive]

    def close(self, family: str | None = None) -> None:
        """End the workers of one family, or all."""
        with self._lock:
            workers = [worker for worker in self._all if family in (None, worker.family)]
        for worker in workers:
            worker.kill()


POOL = Pool()
atexit.register(POOL.close)
