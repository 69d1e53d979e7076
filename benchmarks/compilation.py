"""A first install: one-second solves, each in a new process, until the search is compiled.

python -m benchmarks.compilation --data FOLDER
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

_PAUSE_SECONDS = 4
_MOST_SOLVES = 40


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    file = parser.parse_args().data / "psplib" / "j120" / "j12011_1.sm"
    command = [sys.executable, "-m", "workbench", "solve", str(file), "--time-limit", "1", "--json"]
    with tempfile.TemporaryDirectory() as cache:
        began, environment = time.monotonic(), {**os.environ, "NUMBA_CACHE_DIR": cache}
        for _ in range(_MOST_SOLVES):
            compiled = any(Path(cache).glob("*/*.ready"))
            ran = subprocess.run(
                command, env=environment, capture_output=True, text=True, check=True
            )
            plan, told = json.loads(ran.stdout), "Compiling" in ran.stdout + ran.stderr
            print(
                f"at {time.monotonic() - began:3.0f} s: compiled {compiled}, message {told}, "
                f"makespan {plan['objective']} by {plan['engine']} in {plan['seconds']:.2f} s"
            )
            if compiled:
                return
            time.sleep(_PAUSE_SECONDS)
    sys.exit("The compilation did not finish.")


if __name__ == "__main__":
    main()
