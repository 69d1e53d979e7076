"""Installs Workbench into .venv beside this file, then runs it. Needs only Python 3.11 or later.

python run.py            open JupyterLab on the notebooks, in the folder "lab"
python run.py demo       write report.html from the sample data
python run.py test       run the tests and validate the notebooks
python run.py check      run ruff, mypy and the import rules
python run.py COMMAND    any workbench command, such as: solve sample_data/factory
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def module(name: str, *arguments: str, cwd: Path | None = None) -> int:
    process = subprocess.Popen([str(PYTHON), "-m", name, *arguments], cwd=cwd)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            # The child got the same Ctrl-C, and may want to ask before it stops.
            continue


def install(extras: str) -> None:
    """Does nothing if these extras were installed from the present project files."""
    sources = (ROOT / "pyproject.toml").read_bytes() + (ROOT / "constraints.txt").read_bytes()
    digest = hashlib.sha256(sources + bytes(ROOT)).hexdigest()
    stamps = [VENV / f"installed-{extra}" for extra in extras.split(",")]
    if PYTHON.exists() and all(s.exists() and s.read_text() == digest for s in stamps):
        return
    print("Installing Workbench into .venv; the first time takes a few minutes.", flush=True)
    if not PYTHON.exists() or module("pip", "--version"):
        try:
            venv.create(VENV, with_pip=True, clear=True)
        except (subprocess.CalledProcessError, SystemExit):
            sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv first.")
    wanted = ("install", "--quiet", "--editable", f".[{extras}]")
    if module("pip", *wanted, "--constraint", "constraints.txt", cwd=ROOT):
        print("The tested versions cannot be installed here; trying the newest.", flush=True)
        if module("pip", *wanted, cwd=ROOT):
            sys.exit("The install failed; pip's message above says why.")
    for stamp in stamps:
        stamp.write_text(digest)


def main(arguments: list[str]) -> int:
    command, *rest = arguments or ["lab"]
    if command in ("-h", "--help"):
        print(__doc__)
        return 0
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Workbench needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if command.startswith("-"):
        command, rest = "lab", arguments
    install({"test": "test", "check": "test,dev"}.get(command, "app"))
    if command == "test":
        compiled = module("workbench.engines.search.compiling")
        return compiled or module("pytest", "--numprocesses=2", "--dist=loadfile", *rest, cwd=ROOT)
    if command == "check":
        layers = [str(PYTHON.with_name("lint-imports"))]
        checks = (("ruff", "check", "."), ("ruff", "format", "--check", "."), ("mypy",))
        return max(subprocess.call(layers, cwd=ROOT), *(module(*c, cwd=ROOT) for c in checks))
    if command == "demo":
        sample = str(ROOT / "sample_data" / "factory")
        return module("workbench", "report", sample, "--question", "allocate", *rest)
    return module("workbench", command, *rest)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
