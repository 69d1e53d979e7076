"""A command's time and peak memory, in a fresh process."""

from __future__ import annotations

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from workbench.formats import limits


@dataclass(frozen=True)
class Run:
    status: int
    out: str
    err: str
    seconds: float
    cpu_seconds: float
    megabytes: float


def run_command(*arguments: object, checkout: Path | None = None) -> Run:
    command = [sys.executable, "-m", "workbench", *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        began = time.perf_counter()
        child = subprocess.Popen(command, stdout=out, stderr=err, cwd=checkout)
        watched, peak, cpu = psutil.Process(child.pid), 0, 0.0
        while child.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, watched.memory_info().rss)
                cpu = sum(watched.cpu_times()[:2])
            time.sleep(0.01)
        seconds = time.perf_counter() - began
        out.seek(0)
        err.seek(0)
        return Run(child.returncode, out.read(), err.read(), seconds, cpu, peak / limits.MEGABYTE)
