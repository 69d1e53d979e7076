"""From a fresh clone to report.html, side by side with an earlier commit.

python -m benchmarks.first_run --against COMMIT

Each run has empty download caches, and must fetch uv itself unless --uv-on-path is given.
"""

from __future__ import annotations

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]


def first_run(commit: str, uv_on_path: bool) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        clone = Path(scratch, "clone")
        subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=clone, check=True)
        caches = ("PIP_CACHE_DIR", "UV_CACHE_DIR", "XDG_CACHE_HOME")
        env = os.environ | {name: str(Path(scratch, name)) for name in caches}
        if not uv_on_path:
            folders = env["PATH"].split(os.pathsep)
            env["PATH"] = os.pathsep.join(f for f in folders if not shutil.which("uv", path=f))
        # The machine's own Python, as a newcomer would have it.
        python = getattr(sys, "_base_executable", sys.executable)
        began = time.monotonic()
        ran = subprocess.run([python, "run.py", "demo"], cwd=clone, env=env, capture_output=True)
        seconds = time.monotonic() - began
        if ran.returncode or not (clone / "report.html").is_file():
            sys.exit(f"{commit} wrote no report:\n{ran.stderr.decode()}")
        return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", help="a commit; without it, only HEAD is timed")
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--uv-on-path", action="store_true")
    options = parser.parse_args()
    times: dict[str, list[float]] = {commit: [] for commit in ("HEAD", options.against) if commit}
    for _ in range(options.repeats):
        for commit, taken in times.items():
            taken.append(first_run(commit, options.uv_on_path))
            print(f"{commit}: {taken[-1]:.0f} s", flush=True)
    if options.against:
        now, then = map(statistics.median, times.values())
        print(f"HEAD takes {now / then:.2f} of the time.")


if __name__ == "__main__":
    main()
