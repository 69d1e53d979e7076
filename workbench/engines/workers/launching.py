"""Starting a fresh Python process on this package."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path


def main_command(module: str) -> list[str]:
    """Runs a module's ``main`` from this very copy of the package, even if another is installed."""
    boot = (
        "import sys; sys.argv[1] in sys.path or sys.path.insert(0, sys.argv[1]); "
        f"from {module} import main; main()"
    )
    return [sys.executable, "-P", "-c", boot, str(Path(__file__).parents[3])]


def background_flags() -> int:
    """On Windows: no window, and deaf to Ctrl+C. Elsewhere, 0.

    A detached process has no console, so the Python that a venv's launcher starts would open one.
    """
    names = ("CREATE_NO_WINDOW", "CREATE_NEW_PROCESS_GROUP")
    return sum(getattr(subprocess, name, 0) for name in names)
