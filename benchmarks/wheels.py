"""Whether every supported platform has wheels of the tested versions. Needs uv; installs nothing.

python -m benchmarks.wheels
"""

from __future__ import annotations

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
EVERY_PYTHON = ("3.11", "3.14")
PLATFORMS = (
    ("x86_64-manylinux_2_28", "", EVERY_PYTHON),
    ("aarch64-manylinux_2_28", "", EVERY_PYTHON),
    ("x86_64-pc-windows-msvc", "", EVERY_PYTHON),
    ("aarch64-apple-darwin", "15.0", EVERY_PYTHON),
    ("aarch64-apple-darwin", "13.0", EVERY_PYTHON),
    ("x86_64-apple-darwin", "15.0", ("3.11", "3.13")),
    ("x86_64-apple-darwin", "13.0", ("3.11", "3.13")),
)
SHOWN = ("mip==", "cbcbox==", "numba==")


def main() -> int:
    failures = 0
    for target, macos, pythons in PLATFORMS:
        for python in pythons:
            line = ["uv", "pip", "compile", "pyproject.toml", "--extra=app", "--extra=mpp"]
            line += ["--constraint=constraints.txt", "--only-binary=:all:", "--no-annotate"]
            line += [f"--python-platform={target}", f"--python-version={python}"]
            env = os.environ | ({"MACOSX_DEPLOYMENT_TARGET": macos} if macos else {})
            ran = subprocess.run(line, cwd=ROOT, env=env, capture_output=True, text=True)
            chosen = [pin for pin in ran.stdout.splitlines() if pin.startswith(SHOWN)]
            outcome = f"FAILS\n{ran.stderr}" if ran.returncode else " ".join(chosen)
            print(f"{target} {macos}, Python {python}: {outcome}")
            failures += bool(ran.returncode)
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
